// The cargo: the file that it comes from, how that is read, and the result.
'use strict';

/** The flags that say how to read a list: name, label, and the choices or a hint. @type {[string, string, string[] | string][]} */
const READING_FLAGS = [
  ['length-unit', 'Unit of length', ['mm', 'cm', 'm', 'in', 'ft']], ['mass-unit', 'Unit of mass', ['kg', 't', 'lb', 'g']],
  ['mass-per', 'A mass is of a', ['piece', 'line']], ['decimal', 'Decimal mark', ['point', 'comma']],
  ['rotation', 'Pieces may turn', ['upright', 'any', 'none']], ['merged-count', 'A merged count', ['shared', 'each']],
  ['repeated-rows', 'Repeated rows', ['load', 'skip']], ['sheet', 'Sheet', 'name or number'], ['header-row', 'Header row', 'number, or none'],
  ['encoding', 'Encoding', 'windows-1251']];

class Cargo {
  /** @param {function(): Flag[]} holdFlags some columns count only in a shipment @param {function(): void} changed */
  constructor(holdFlags, changed) {
    this.holdFlags = holdFlags;
    this.changed = changed;
    this.node = element('main', {id: 'cargo-tab'}, element('section', {class: 'wide welcome'}, element('h2', {}, 'Drop a packing list here'),
      element('p', {}, 'It may be an xlsx, xls, ods or CSV file, or a problem that you have saved. You can also copy cells in a spreadsheet, with their titles, and paste them anywhere on this page.'),
      element('p', {}, 'Nothing leaves this computer.')));
    /** @type {?File} */
    this.file = null;
    /** @type {Flag[]} */
    this.flags = [];
    /** What the server has made of the file. Its `cargo` is a problem that may lack a hold, and is missing while there are doubts. */
    this.reading = {};
    this.isEdited = false;
  }

  /** @param {File} file @param {boolean} isOnDisk */
  async open(file, isOnDisk) {
    // A copy can be read again after the file has changed on the disk.
    await this.read(new File([await file.arrayBuffer()], file.name), []);
    this.isOnDisk = isOnDisk;
  }

  /** @param {File} file @param {Flag[]} flags */
  async read(file = this.file, flags = this.flags) {
    if (this.isEdited && !window.confirm('This drops your changes to the rows. Go on?')) return this.show();
    const query = encodeURIComponent(JSON.stringify({name: file.name, flags: [...flags, ...this.holdFlags()]}));
    const asked = ask('POST', `read?how=${query}`, file).catch(error => ({columns: file === this.file ? this.reading.columns : [], readings: [], warnings: [], doubts: error.message}));
    this.asked = asked;
    this.flags = flags;
    const reading = await asked;
    if (this.asked !== asked) return undefined;
    Object.assign(this, {file, reading, isEdited: false});
    this.changed();
    return this.show();
  }

  /** @param {function(Flag): boolean} isReplaced @param {Flag[]} added */
  readWith(isReplaced, added) {
    return this.read(this.file, [...this.flags.filter(flag => !isReplaced(flag)), ...added]);
  }

  /** @returns {string} */
  summary() {
    const {cargo} = this.reading;
    if (!cargo) return 'Settle how the list is to be read.';
    const mass = sum(cargo.items, item => (item.mass ?? 0) * (item.count ?? 1));
    return `${counted(piecesListed(cargo), 'piece', 'pieces')} in ${counted(cargo.items.length, 'row', 'rows')}${mass > 0 ? `, ${number(mass)} ${cargo.units.mass}` : ''}`;
  }

  show() {
    const {cargo, doubts, warnings, columns} = this.reading;
    const edited = () => {
      this.isEdited = true;
      this.changed();
    };
    refill(this.node, doubts && this.doubtsCard(), warnings.map(warning), (columns.length > 0 || doubts) && this.columnsCard(), cargo && rowsCard(cargo, edited));
  }

  /** @returns {HTMLElement} */
  doubtsCard() {
    const {doubts, readings} = this.reading;
    const offer = ({flags, preview}) => element('div', {class: 'reading'},
      element('pre', {}, preview.replace(/^\n/, '')),
      action(`Read it so: ${flags.map(flag => flag.join(' ').trim()).join(', ')}`, () => this.readWith(() => false, flags)));
    return card('To settle first', {class: 'wide', id: 'doubts'}, warning(doubts), note('The menus below stand for the flags that this message names.'), ...readings.map(offer));
  }

  /** @param {Object} column @returns {HTMLSelectElement} */
  columnMenu(column) {
    const isUnique = column.title.trim() !== '' && this.reading.columns.filter(other => other.title === column.title).length === 1;
    const name = isUnique ? column.title : column.letters;
    const useIn = ([flag, value]) => {
      if (flag === 'ignore-column') return [column.title, column.letters].includes(value) ? 'ignore' : '';
      const [, use, header] = (flag === 'column' && value.match(/^([^=]*)=(.*)$/s)) || [];
      return [column.title, column.letters].includes(header) ? use : '';
    };
    const choose = use => this.readWith(flag => Boolean(useIn(flag)) || (flag[0] === 'column' && flag[1].startsWith(`${use}=`)),
      use === '' ? [] : [use === 'ignore' ? ['ignore-column', name] : ['column', `${use}=${name}`]]);
    const chosen = this.flags.map(useIn).find(Boolean) ?? '';
    return menu([['', chosen ? 'as found' : column.use], ['ignore', 'ignore it'], ...data.choices.fields], chosen, choose,
      {'aria-label': `Column ${column.letters}`, class: column.use === 'unclear' ? 'over' : ''});
  }

  /** @returns {HTMLElement} */
  columnsCard() {
    const {columns, sheet} = this.reading, valueOf = name => this.flags.findLast(flag => flag[0] === name)?.[1];
    const setter = name => value => this.readWith(flag => flag[0] === name, value ? [[name, value === true ? '' : value]] : []);
    const control = (name, choices) => (Array.isArray(choices) ? menu([['', 'as found'], ...choices], valueOf(name) ?? '', setter(name))
      : input(valueOf(name), setter(name), {placeholder: choices}));
    const line = (label, cellOf) => [label, ...columns.map(cellOf)];
    const depth = Math.max(0, ...columns.map(column => column.cells.length));
    return card(`How ${sheet || 'the list'} was read`, {class: 'wide', id: 'columns'},
      columns.length > 0 && table(line('', column => `${column.letters} · ${column.title}`),
        [line('Taken for', column => this.columnMenu(column)), ...upTo(depth).map(n => line('', column => column.cells[n]))]),
      element('div', {class: 'menus'}, READING_FLAGS.map(([name, label, choices]) => field(label, control(name, choices))),
        field('Rows without a size', menu([['', 'refuse'], 'skip'], valueOf('skip-incomplete') === undefined ? '' : 'skip', value => setter('skip-incomplete')(Boolean(value))))));
  }
}
