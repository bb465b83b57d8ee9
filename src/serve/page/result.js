// The plan that is on show: it follows a job as that runs, and can then be edited and exported.
'use strict';

const EXPORTS = [['xlsx', 'Save workbook'], ['csv', 'CSV'], ['json', 'JSON'], ['html', 'Report']];

/** @param {Object} plan @returns {string | false} */
function gapText({objective, cost, search}) {
  const bound = search?.lower_bound, gap = Math.max(0, (objective ?? cost) - bound);
  if (search?.optimal) return 'proven optimal';
  return bound !== undefined && `gap ${bound > 0 ? `${(100 * gap / bound).toFixed(1)} %` : number(gap, 3)}`;
}

/** @param {number[][]} optima each its time, its pieces and its objective @param {number} seconds @returns {HTMLElement} */
function optimaCard(optima, seconds) {
  const most = Math.max(...optima.map(([, pieces]) => pieces)), byPieces = optima.filter(([, pieces]) => pieces === most).length < optima.length / 2;
  const dots = byPieces ? optima : optima.filter(([, pieces]) => pieces === most).map(([clock, , objective]) => [clock, objective]);
  const chart = new Chart([0, seconds, ...dots.map(dot => dot[0])], dots.map(dot => dot[1]), 'seconds', byPieces ? 'pieces loaded' : 'objective');
  for (const [clock, value] of dots) chart.dot(clock, value, seriesColour(0));
  return card('Optima found so far', {class: 'wide', id: 'optima-so-far'}, chart.svg);
}

class Result {
  /** @param {function(): void} changed is called when a job begins or ends */
  constructor(changed) {
    this.changed = changed;
    this.views = {one: new PlanView(), several: new ShipmentView()};
    this.editor = new Editor(this.views.one.stage, plan => this.showPlan(plan));
    this.status = element('span', {class: 'text', id: 'status'}, 'There is no plan yet.');
    this.exports = element('span', {class: 'bar'});
    this.warnings = part();
    this.place = part();
    this.node = element('main', {id: 'plan-tab'}, element('div', {class: 'bar wide'}, this.status, this.exports), this.warnings, this.place);
    this.title = '';
    /** The job on show, as the server last described it. */
    this.job = null;
  }

  /** @returns {boolean} */
  get isRunning() {
    return this.job?.state === 'running';
  }

  /** @returns {PlanView | ShipmentView} */
  get view() {
    return data.problem.holds ? this.views.several : this.views.one;
  }

  /** @param {Object} problem @param {string} title */
  setProblem(problem, title) {
    data.problem = problem;
    Object.assign(this, {title, plan: null});
    for (const node of [this.place, this.exports, this.view.search]) node.replaceChildren();
  }

  /** @param {Object} plan */
  showPlan(plan) {
    this.plan = plan;
    if (this.place.firstChild !== this.view.node) this.place.replaceChildren(this.view.node);
    this.view.show(plan, this.isRunning);
    this.showStatus();
  }

  showStatus() {
    const {job, plan} = this, isBroken = this.editor.isEnabled && this.editor.draft.faults.length > 0;
    const facts = [job && `${this.isRunning ? 'Searching: ' : ''}${job.seconds.toFixed(1)} s`, job && counted(job.starts, 'start', 'starts'),
      job && counted(job.distinct, 'optimum', 'optima'), plan && !isBroken && gapText(plan)];
    refill(this.status, plan && (isBroken ? element('span', {class: 'pill partial'}, 'Breaks a rule') : statusPill(plan)), ` ${facts.filter(Boolean).join(' · ')}`);
    const state = isBroken ? {disabled: '', title: 'A plan that breaks a rule cannot be exported.'} : {};
    refill(this.exports, plan && !this.isRunning && [...EXPORTS.map(([format, label]) => action(label,
      () => this.save(format), {id: `save-${format}`, ...state})), button('Print', () => window.print(), state)]);
    // The browser's own command would print a broken plan too.
    this.place.classList.toggle('screen-only', isBroken || this.isRunning);
  }

  /** @param {string} format */
  async save(format) {
    const response = await send('POST', `export/${format}`, {problem: data.problem, plan: barePlan(this.plan), title: this.title});
    download(`${stemOf(this.title)}-plan.${format}`, await response.blob());
  }

  /** @param {Object[]} pinned @param {boolean} keepsHistory */
  allowEdits(pinned, keepsHistory) {
    if (this.plan && !data.problem.holds && data.problem.model === 'load') this.editor.begin(this.plan, pinned, keepsHistory);
  }

  /** Shows a plan from a file. @param {Object} problem @param {Object} saved @param {string} title */
  async open(problem, saved, title) {
    const {plan, faults} = await ask('POST', 'check', {problem, plan: saved});
    if (!plan) throw new Error(`This is no valid plan for the cargo, holds and rules that are set:\n${faults.join('\n')}`);
    this.job = this.following = null;
    this.editor.disable();
    this.warnings.replaceChildren();
    this.setProblem(problem, title);
    this.showPlan(plan);
    this.allowEdits([], false);
    this.changed();
  }

  /** Shows a job until it ends, or until something else is shown. @param {string} id @param {string[]} warnings */
  async follow(id, warnings) {
    const turn = this.following = {}, earlier = this.editor.isEnabled && JSON.stringify(data.problem);
    this.editor.disable();
    for (let version = 0; ;) {
      const began = performance.now(), job = await ask('GET', `jobs/${id}/view?known=${version}`);
      if (this.following !== turn) return;
      this.update({...job, id}, warnings);
      if (!this.isRunning) break;
      version = job.version;
      // The page stays idle for most of the time, however large the plan is.
      await new Promise(resolve => setTimeout(resolve, Math.max(200, 2 * (performance.now() - began))));
    }
    const isSameProblem = earlier === JSON.stringify(data.problem);
    this.allowEdits(this.job.pinned, isSameProblem);
    // After a search that has failed, the user goes on with the plan that was there before.
    if (!this.plan && isSameProblem) this.editor.resume();
  }

  /** @param {Object} job @param {string[]} warnings */
  update(job, warnings) {
    const isNew = job.id !== this.job?.id || job.state !== this.job.state;
    this.job = job;
    if (job.problem) this.setProblem(job.problem, job.title || `job-${job.id}`);
    if (job.plan) this.showPlan(job.plan);
    else this.showStatus();
    refill(this.warnings, [...warnings, job.error].filter(Boolean).map(warning));
    refill(this.view.search, this.isRunning ? job.optima.length > 1 && optimaCard(job.optima, job.seconds) : searchCards(job.statistics),
      job.notes.map(text => element('p', {class: 'note wide screen-only'}, `Note: ${text}`)));
    if (isNew) this.changed();
  }
}
