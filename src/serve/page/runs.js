// The list of the server's jobs, and the comparison of some of them.
'use strict';

class Runs {
  /** @param {function(string): any} open shows the job with an id */
  constructor(open) {
    this.open = open;
    this.ticked = new Set();
    this.list = part();
    this.comparison = part();
    this.node = element('main', {id: 'runs-tab'}, this.list, this.comparison);
  }

  /** @returns {Promise<Object[]>} the jobs, the latest first */
  async refresh() {
    const jobs = (await ask('GET', 'jobs')).reverse();
    const tick = job => checkbox(this.ticked.has(job.id), isTicked => this.ticked[isTicked ? 'add' : 'delete'](job.id), `Compare run ${job.id}`);
    const stop = job => action('Stop', () => ask('DELETE', `jobs/${job.id}`).then(() => this.refresh()), {class: 'link'});
    const cells = job => [tick(job), action(`Run ${job.id}`, () => this.open(job.id), {class: 'link'}), job.title, [`${job.state} `, job.state === 'running' && stop(job)],
      job.complete === undefined ? '' : job.complete ? 'all' : 'not all', number(job.objective), job.seconds.toFixed(1), number(job.starts, 12), number(job.distinct, 12)];
    refill(this.list, card('Runs', {class: 'wide', id: 'runs'},
      table(['', 'Run', 'Cargo', 'State', 'Loaded', '#Objective or cost', '#Seconds', '#Starts', '#Optima'], jobs, cells),
      element('p', {}, action('Compare the ticked runs', () => this.compare(jobs), {id: 'compare'}))));
    return jobs;
  }

  /** @param {Object[]} jobs */
  async compare(jobs) {
    const ids = jobs.map(job => job.id).filter(id => this.ticked.has(id)).reverse();
    if (ids.length < 2) throw new Error('Tick two runs or more.');
    refill(this.comparison, comparisonCards(await ask('GET', `compare?jobs=${ids.join()}`)));
  }
}
