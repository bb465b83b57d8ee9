// The holds and the rules that the user chooses. Each choice is a flag of the command.
'use strict';

const HOLD_KINDS = [['hold', 'One hold or truck'], ['holds', 'Several holds'], ['aircraft', 'An aircraft with ULDs'], ['', 'As the problem has it']];

/** @param {Object[]} list @param {Object} entry @param {function(): void} changed @returns {HTMLButtonElement} */
function removeButton(list, entry, changed) {
  return button('×', () => {
    list.splice(list.indexOf(entry), 1);
    changed();
  }, {'aria-label': 'Remove'});
}

class Holds {
  /** @param {function(boolean): any} changed is told whether the kind of problem has changed */
  constructor(changed) {
    this.changed = changed;
    this.node = element('section', {id: 'holds-setup'});
    this.kind = 'hold';
    this.one = {name: 'iso-20'};
    this.several = [{name: 'iso-40', count: '', cost: ''}];
    this.aircraft = {name: data.choices.aircraft[0].name};
    /** The user's own holds and aircraft, by the name of the file. @type {Map<string, string>} */
    this.files = new Map();
    this.show();
  }

  /** @returns {Flag[]} */
  flags() {
    const nameOf = choice => choice.name || (choice.size ?? '');
    const values = {hold: nameOf(this.one), aircraft: this.aircraft.name,
      holds: this.several.map(type => [nameOf(type), type.count, type.cost].join(':').replace(/:+$/, '')).join(',')};
    return this.kind ? [[this.kind, values[this.kind]]] : [];
  }

  /** Follows a problem that brings its own holds, or has none. @param {Object} cargo */
  suit(cargo) {
    this.kind = cargo?.hold || cargo?.holds ? '' : this.kind || 'hold';
    this.show();
  }

  /** @param {boolean} isNewKind */
  update(isNewKind = false) {
    this.show();
    return this.changed(isNewKind);
  }

  /** @param {Object} choice @param {Object[]} presets @param {string} label @returns {Child[]} */
  chooser(choice, presets, label) {
    const choose = name => {
      choice.name = name;
      return this.update();
    };
    const resize = size => {
      choice.size = size;
      return this.changed(false);
    };
    return [menu([...presets.map(({name, description}) => [name, `${name}: ${description}`]), ...this.files.keys(),
      ...(choice === this.aircraft ? [] : [['', 'My own size']])], choice.name, choose, {'aria-label': label}),
    choice.name === '' && input(choice.size, resize, {placeholder: '6x2.4x2.5m', 'aria-label': 'Length × width × height'})];
  }

  /** @returns {Child[]} */
  types() {
    const setter = (type, key) => value => {
      type[key] = value;
      return this.changed(false);
    };
    const add = () => {
      this.several.push({name: 'iso-20', count: '', cost: ''});
      return this.update();
    };
    return [...this.several.flatMap(type => [...this.chooser(type, data.choices.holds, 'Type of hold'), element('div', {class: 'line'},
      field('At most', input(type.count, setter(type, 'count'), {placeholder: 'any number'})),
      field('Cost of one', input(type.cost, setter(type, 'cost'))), removeButton(this.several, type, () => this.update()))]),
    action('Add a type', add)];
  }

  /** @param {File} file */
  async addFile(file) {
    // Commas and colons divide the types of a shipment.
    const name = file.name.replace(/[,:]/g, ' ');
    this.files.set(name, await file.text());
    if (this.kind === 'holds') this.several.push({name, count: '', cost: ''});
    else (this.kind === 'hold' ? this.one : this.aircraft).name = name;
    return this.update();
  }

  show() {
    const setKind = kind => {
      this.kind = kind;
      return this.update(true);
    };
    refill(this.node, element('h2', {}, '2. Holds'), menu(HOLD_KINDS, this.kind, setKind, {'aria-label': 'Kind of problem'}),
      this.kind === 'hold' && this.chooser(this.one, data.choices.holds, 'Preset'), this.kind === 'holds' && this.types(),
      this.kind === 'aircraft' && this.chooser(this.aircraft, data.choices.aircraft, 'Aircraft'),
      this.kind !== '' && fileButton('From my own file…', file => this.addFile(file), 'hold-file'));
  }
}

/** @param {{form: string}} rule @returns {boolean} whether its flag takes no value on the command line */
const isSwitch = rule => rule.form === 'true|false';

class Rules {
  /** @param {function(): any} changed */
  constructor(changed) {
    this.changed = changed;
    this.node = element('section', {id: 'rules-setup'});
    /** @type {{name: string, form: string, help: string, value: string}[]} */
    this.chosen = [];
    this.show();
  }

  /** @param {string} on the value of a switch @returns {Flag[]} */
  flags(on = 'true') {
    return this.chosen.filter(rule => rule.value !== '' || isSwitch(rule)).map(rule => [rule.name, isSwitch(rule) ? on : rule.value]);
  }

  update() {
    this.show();
    return this.changed();
  }

  /** @param {Object} rule @returns {HTMLElement} */
  row(rule) {
    const set = value => {
      rule.value = value.trim();
      return this.changed();
    };
    const words = /^[a-z_]+(\|[a-z_]+)+$/.test(rule.form) && rule.form.split('|'), label = {'aria-label': rule.name};
    const control = isSwitch(rule) ? element('b', {}, 'yes') : words ? menu(['', ...words], rule.value, set, label) : input(rule.value, set, {placeholder: rule.form, ...label});
    return element('div', {class: 'line'}, field(`${rule.name}: ${rule.help}`, control), removeButton(this.chosen, rule, () => this.update()));
  }

  show() {
    const {rules} = data.choices;
    const add = name => {
      this.chosen.push({...rules.find(rule => rule.name === name), value: ''});
      this.update();
      this.node.lastElementChild.previousElementSibling.querySelector('input')?.focus();
    };
    refill(this.node, element('h2', {}, '3. Rules'), this.chosen.map(rule => this.row(rule)),
      menu([['', 'Add a rule…'], ...rules.map(({name, help}) => [name, `${name}: ${help}`])], '', add, {'aria-label': 'Add a rule'}));
  }
}
