// Puts the workbench together: the steps on the left, and the tabs for the cargo, the plan and the runs.
'use strict';

class Workbench {
  constructor() {
    this.options = {time: 5, seed: 1, stow: 'centre'};
    this.holds = new Holds(isNewKind => this.holdsChanged(isNewKind));
    this.rules = new Rules(() => this.forgetCommand());
    this.cargo = new Cargo(() => (this.holds.kind === 'hold' ? [] : this.holds.flags()), () => this.cargoChanged());
    this.result = new Result(() => this.showButtons());
    this.runs = new Runs(id => this.follow(id));
    this.tabs = {Cargo: this.cargo.node, Plan: this.result.node, Runs: this.runs.node};
    this.navigation = element('nav', {role: 'tablist'}, Object.keys(this.tabs).map(name => action(name, () => this.showTab(name), {role: 'tab'})));
    this.title = element('h1');
    this.summary = element('p', {class: 'note', id: 'cargo-summary'});
    this.buttons = element('div', {class: 'line'});
    this.command = element('div', {class: 'stack'});
    filled(document.getElementById('masthead'), {}, [element('span', {class: 'brand'}, 'trimpack'), this.title, this.navigation]);
    document.getElementById('bench').append(this.sidebar(), element('div', {}, Object.values(this.tabs)));
    this.listen();
    this.showButtons();
    this.showTab('Cargo');
  }

  /** @returns {HTMLElement} */
  sidebar() {
    const setter = key => value => {
      this.options[key] = value;
      this.forgetCommand();
    };
    return element('aside', {},
      card('1. Cargo', {}, element('div', {class: 'drop'}, 'Drop or paste a packing list, a problem or a plan', fileButton('Open…', file => this.open(file, true), 'file')), this.summary),
      this.holds.node, this.rules.node,
      card('4. Solve', {}, element('div', {class: 'line'}, field('Seconds', numberInput(this.options.time, setter('time'), {id: 'seconds', min: 0})),
        field('Seed', numberInput(this.options.seed, setter('seed'), {id: 'seed', min: 0, step: 1})),
        field('A part load goes', menu([['centre', 'in the centre'], ['front', 'to the front'], ['spread', 'end to end']], this.options.stow, setter('stow')), 'broad')), this.buttons),
      element('section', {}, element('div', {class: 'line'}, action('Save problem', () => this.saveProblem(), {id: 'save-problem'}),
        action('Copy command', () => this.copyCommand(), {id: 'copy-command'})), this.command));
  }

  listen() {
    const isTyping = event => event.target.matches?.('input, textarea');
    window.addEventListener('dragover', event => {
      event.preventDefault();
      document.body.classList.add('dropping');
    });
    window.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
    window.addEventListener('drop', guarded(async event => {
      event.preventDefault();
      document.body.classList.remove('dropping');
      for (const file of [...event.dataTransfer.files]) await this.open(file, true);
    }));
    window.addEventListener('paste', guarded(event => {
      const text = event.clipboardData.getData('text/plain');
      return !isTyping(event) && text.trim() !== '' && this.open(new File([text], 'pasted.tsv'), false);
    }));
    window.addEventListener('keydown', event => {
      const steps = (event.ctrlKey || event.metaKey) && !isTyping(event) && {z: event.shiftKey ? 1 : -1, y: 1}[event.key.toLowerCase()];
      if (steps) this.result.editor.travel(steps);
      // The browser searches only the rows that are there.
      if ((event.ctrlKey || event.metaKey) && event.key === 'f') finish('#plan-tab .scroll');
    });
  }

  /** @param {string} name */
  showTab(name) {
    Object.entries(this.tabs).forEach(([own, node], n) => {
      node.hidden = own !== name;
      this.navigation.children[n].setAttribute('aria-selected', String(own === name));
    });
    return name === 'Runs' && this.runs.refresh();
  }

  showButtons() {
    const {job, isRunning} = this.result;
    refill(this.buttons, isRunning ? action('Stop', () => ask('DELETE', `jobs/${job.id}`), {id: 'stop', class: 'primary'})
      : [action('Solve', () => this.solve(), {id: 'solve', class: 'primary'}), job?.state === 'done' && action('Go on for longer', () => this.goOn(), {id: 'go-on'})]);
  }

  /** @param {File} file a list, a problem or a plan @param {boolean} isOnDisk */
  async open(file, isOnDisk) {
    hush();
    const json = /\.json$/i.test(file.name) && await file.text().then(JSON.parse).catch(() => null);
    if (json?.placements || json?.loads) {
      const {problem} = await this.problem();
      this.showTab('Plan');
      return this.result.open(problem, json, this.cargo.file.name);
    }
    this.showTab('Cargo');
    await this.cargo.open(file, isOnDisk);
    return this.holds.suit(this.cargo.reading.cargo);
  }

  cargoChanged() {
    this.title.textContent = this.cargo.file.name;
    this.summary.textContent = this.cargo.summary();
    this.forgetCommand();
  }

  /** @param {boolean} isNewKind */
  holdsChanged(isNewKind) {
    this.forgetCommand();
    return isNewKind && this.cargo.file && !this.cargo.isEdited && this.cargo.read();
  }

  /** @param {Object[]} pinned @returns {Promise<{problem: Object, warnings: string[]}>} */
  problem(pinned = []) {
    const {cargo} = this.cargo.reading;
    if (!cargo) throw new Error(this.cargo.file ? 'Settle first how the list is to be read.' : 'Open a packing list or a problem first.');
    return ask('POST', 'problem', {cargo, flags: [...this.holds.flags(), ...this.rules.flags()], files: [...this.holds.files], pinned});
  }

  /** @returns {Object[]} the pins, which hold only for the cargo that they were set in */
  pinned() {
    return this.result.title === this.cargo.file?.name && ['hold', ''].includes(this.holds.kind) ? this.result.editor.pinned() : [];
  }

  async solve() {
    const {problem, warnings} = await this.problem(), pinned = this.pinned();
    const plan = pinned.length > 0 ? barePlan(this.result.plan) : undefined;
    const {id} = await ask('POST', 'jobs', {problem, pinned, plan, options: this.options, title: this.cargo.file.name});
    return this.follow(id, warnings);
  }

  async goOn() {
    const {id} = this.result.job;
    await ask('POST', `jobs/${id}/resume`, {time: this.options.time});
    return this.follow(id);
  }

  /** @param {string} id @param {string[]} warnings */
  follow(id, warnings = []) {
    this.showTab('Plan');
    return this.result.follow(id, warnings);
  }

  /** @returns {string} */
  problemName() {
    return `${stemOf(this.cargo.file.name)}-problem.json`;
  }

  async saveProblem() {
    const {problem} = await this.problem(this.pinned());
    download(this.problemName(), new Blob([`${JSON.stringify(problem, null, 1)}\n`]));
  }

  forgetCommand() {
    this.command.replaceChildren();
  }

  async copyCommand() {
    await this.problem();
    const {cargo} = this, needsProblem = cargo.isEdited || !cargo.isOnDisk || this.pinned().length > 0;
    const options = Object.entries(this.options).filter(([, value]) => value !== undefined && value !== 'centre').map(([name, value]) => [name, String(value)]);
    const flags = needsProblem ? options : [...cargo.flags, ...this.holds.flags(), ...this.rules.flags(''), ...options];
    const {line} = await ask('POST', 'command', {file: needsProblem ? this.problemName() : cargo.file.name, flags});
    const text = element('textarea', {id: 'command', readonly: '', rows: 3, 'aria-label': 'The command'}, line);
    refill(this.command, text, needsProblem && note('Pasted cells, edited rows and pins are in no file yet, so save the problem for this command.'));
    text.select();
    // Where the browser keeps its clipboard to itself, the text is still selected.
    await navigator.clipboard.writeText(line).catch(() => null);
  }

  /** A job outlives its tab, so a new tab shows the latest. */
  async rejoin() {
    const [latest] = await this.runs.refresh();
    if (latest) await this.follow(latest.id);
  }
}

data.rowsAtATime = 200;
const workbench = new Workbench();
guarded(() => workbench.rejoin())();
