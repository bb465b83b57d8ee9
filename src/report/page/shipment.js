// The view of a shipment: the whole of it, then the hold that is chosen, and on paper a sheet for each.
'use strict';

/** More pieces would make the page slow to open, so their sheets wait until it is printed. */
const MOST_EAGER_PIECES = 2000;

/** @returns {string} */
const holdWord = () => (data.problem.aircraft ? 'ULD' : 'Hold');

/** @typedef {Load & {number: number, name: string, gross: number}} NumberedLoad */

/** @param {Object} plan @returns {NumberedLoad[]} */
function loadsOf(plan) {
  return plan.loads.map((entry, index) => {
    const load = new Load({...data.problem, hold: data.problem.holds.find(type => type.id === entry.hold)}, entry);
    return Object.assign(load, {number: index + 1, name: `${index + 1}. ${entry.hold}`, gross: load.mass + (load.hold.tare ?? 0)});
  });
}

/** @param {NumberedLoad} load @returns {string} */
function titleOf({name, plan: {positions}}) {
  const route = positions?.filter((id, leg) => id !== positions[leg - 1]).join(', then ');
  return `${holdWord()} ${name}${positions ? ` on ${route}, for stop ${positions.length}` : ''}`;
}

/** @param {Object} plan @param {NumberedLoad[]} loads @returns {HTMLElement[]} */
function shipmentFigures(plan, loads) {
  const {items, holds, units} = data.problem, {lower_bound: bound, cost_together: together} = plan.search;
  const gross = loads.map(load => load.gross);
  const used = holds.map(type => [plan.loads.filter(load => load.hold === type.id).length, type.id]).filter(([count]) => count > 0);
  const fill = sum(loads, load => load.volume) / sum(loads, load => load.volume / load.holdShare);
  return [
    figure(`${holdWord()}s`, number(loads.length), used.map(([count, id]) => `${count} × ${id}`).join(', ')),
    figure('Cost', number(plan.cost, 9), bound === undefined ? 'lower is better' : `lower bound ${number(bound, 9)}`),
    figure('Pieces', `${number(sum(loads, load => load.pieces.length))} of ${number(piecesListed(data.problem))}`, `${number(100 * fill, 3)} % of the holds' volume`),
    items[0].mass !== undefined && figure('Mass', `${number(sum(loads, load => load.mass))} ${units.mass}`, 'of the cargo'),
    items.some(item => item.group) && figure('Splits', number(plan.splits),
      together === undefined ? 'of groups among holds' : `of groups; keeping them together costs ${number(together, 9)}`),
    data.problem.even_mass && items[0].mass !== undefined && loads.length > 0 && figure('Heaviest', `${number(Math.max(...gross))} ${units.mass}`,
      `the lightest has ${number(Math.min(...gross))} ${units.mass}`)];
}

/** @param {NumberedLoad[]} loads @param {function(number): void} choose @param {Object[]} legs @returns {HTMLElement} */
function holdsCard(loads, choose, legs = []) {
  const unit = data.problem.units.mass;
  const distinct = (load, key) => [...new Set(load.pieces.flatMap(piece => piece.item[key] ?? []))];
  const mass = load => (load.hold.max_mass ? gauge(load.mass / load.hold.max_mass, number(load.mass)) : number(load.mass));
  const has = key => data.problem.items.some(item => item[key] !== undefined);
  const columns = /** @type {[string, function(NumberedLoad, number): any][]} */ ([
    [holdWord(), (load, index) => button(load.name, () => choose(index), {class: 'link'})],
    ...legs.map((_, n) => [`Leg ${n + 1}`, load => load.plan.positions[n] ?? '']),
    ['#Pieces', load => number(load.pieces.length)],
    ['#Fill', load => gauge(load.holdShare, `${(100 * load.holdShare).toFixed(1)} %`)],
    has('mass') && [`#Cargo (${unit})`, mass],
    has('mass') && data.problem.holds.some(type => type.tare) && [`#Gross (${unit})`, load => number(load.gross)],
    ['#Cost', load => number(load.hold.cost)],
    has('stop') && legs.length === 0 && ['Stops', load => few(distinct(load, 'stop').sort((a, b) => a - b))],
    has('group') && ['Groups', load => few(distinct(load, 'group'))],
    has('codes') && ['Codes', load => few(distinct(load, 'codes'))]].filter(Boolean));
  return card(`${holdWord()}s`, {class: 'wide', id: 'holds'},
    table(columns.map(([header]) => header), loads, (load, index) => columns.map(([, cell]) => cell(load, index))));
}

/** @param {NumberedLoad} load @param {number} piecesInAll @returns {HTMLElement} */
function printedSheet(load, piecesInAll) {
  return element('div', {class: 'page'}, element('h2', {}, titleOf(load)), element('div', {class: 'figures'}, figures(load)),
    flatViews(load, 0.5), axlesCard(load), gapsCard(load), loadingSteps(load, piecesInAll, ` of ${holdWord()} ${load.name}`),
    loadSheet(load, load.plan.positions ? 'Build-up sheet' : 'Load sheet', {}));
}

class ShipmentView {
  /** @param {...Child} controls further ones for the stage */
  constructor(...controls) {
    this.chooser = element('select', {id: 'hold', 'aria-label': 'Hold'});
    this.chooser.addEventListener('change', () => this.showLoad(this.chooser.selectedIndex));
    this.stage = new Stage(this.chooser, ...controls);
    this.summary = part();
    this.search = part();
    this.sheets = part();
    this.heading = part('screen-only');
    this.cards = part('screen-only');
    this.node = filled(part(), {}, [this.summary, this.heading, this.stage.node, this.cards, this.search, this.sheets]);
  }

  /** Once it is on the page. @param {Object} plan @param {boolean} isBrief whether to leave out all but the figures and the stage */
  show(plan, isBrief = false) {
    const loads = loadsOf(plan), chosen = Math.max(0, Math.min(this.chooser.selectedIndex, loads.length - 1));
    this.loads = loads;
    this.isBrief = isBrief;
    this.summary.replaceChildren(...opening(plan, shipmentFigures(plan, loads)), ...(isBrief ? [] : this.overview(plan)));
    this.chooser.replaceChildren(...loads.map((load, index) => element('option', {value: index}, load.name)));
    for (const node of [this.sheets, this.heading, this.cards]) node.replaceChildren();
    if (!isBrief) this.sheets.append(this.printedSheets());
    this.stage.host.hidden = loads.length === 0;
    if (loads.length > 0) this.showLoad(chosen);
  }

  /** @param {Object} plan @returns {HTMLElement[]} */
  overview(plan) {
    const choose = index => {
      this.showLoad(index);
      this.heading.firstElementChild.scrollIntoView();
    };
    const {flight} = plan, {loads} = this;
    const cards = flight ? [instructionCard(flight, loads, choose), holdsCard(loads, choose, flight.legs), envelopeCard(flight), costCard(plan),
      legsCard(flight), aircraftLimitsCard(flight)] : [holdsCard(loads, choose)];
    return [...cards, ...leftOver(plan)];
  }

  /** @returns {HTMLElement} */
  printedSheets() {
    const {loads} = this, pieces = sum(loads, load => load.pieces.length), make = () => loads.map(load => printedSheet(load, pieces));
    return pieces + 20 * loads.length > MOST_EAGER_PIECES ? printout(make, {id: 'sheets'}) : element('div', {class: 'print-only', id: 'sheets'}, make());
  }

  /** @param {number} index */
  showLoad(index) {
    const load = this.loads[index];
    this.chooser.selectedIndex = index;
    this.heading.replaceChildren(element('h2', {class: 'wide', id: 'chosen'}, titleOf(load)), element('div', {class: 'figures wide'}, figures(load)));
    if (!this.isBrief) this.cards.replaceChildren(...details(load), loadSheet(load));
    this.stage.show(load);
  }
}
