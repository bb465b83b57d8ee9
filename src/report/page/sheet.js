// The cards that describe one load, and the search.
'use strict';

const DISCLAIMER = 'This is a planning aid. It does not replace approved weight-and-balance data.';

/** @param {string} label @param {string} value @param {string} detail @returns {HTMLElement} */
function figure(label, value, detail) {
  return element('div', {}, element('span', {}, label), element('b', {}, value), element('span', {}, detail));
}

/** @param {Load} load @returns {HTMLElement[]} */
function figures(load) {
  const {plan, lengthUnit} = load;
  const offset = k => (load.gravity && load.target[k] !== null ? load.position(load.gravity[k] - load.target[k]) : '–');
  const bound = plan.search?.lower_bound;
  return [
    figure('Pieces', number(load.pieces.length) + (plan.hold ? '' : ` of ${number(piecesListed(data.problem))}`), `${number(100 * load.holdShare, 3)} % of the hold's volume`),
    figure('Mass', load.hasMasses ? `${number(load.mass)} ${load.massUnit}` : 'not given',
      load.hold.max_mass ? `of ${number(load.hold.max_mass)} ${load.massUnit} payload` : 'no payload limit'),
    figure(`Extent (${lengthUnit})`, (plan.extent ?? []).map(edge => number(edge, 4)).join(' × '),
      `hold ${load.hold.high.map((edge, k) => number(edge - load.hold.low[k], 4)).join(' × ')}`),
    figure(`Off target (${lengthUnit})`, `${offset(0)} / ${offset(1)}`, 'centre of gravity, along / across'),
    figure('Objective', number(plan.objective), plan.search?.optimal ? 'proven optimal' : bound === undefined ? 'lower is better' : `lower bound ${number(bound)}`)];
}

/** @param {{item: Object, remarks: string}} piece @returns {string} what the crew has to know of it */
function remarksOn({item, remarks}) {
  return [remarks, item.stop && `stop ${item.stop}`].filter(Boolean).join(', ');
}

/** @param {Load} load @param {string} title @param {Object} attributes @returns {HTMLElement} */
function loadSheet(load, title = 'Load sheet', attributes = {id: 'sheet'}) {
  const unit = load.lengthUnit, hasRound = load.pieces.some(piece => piece.round.length > 0);
  let total = 0;
  const totals = load.pieces.map(piece => total += piece.mass);
  const cellsOf = (piece, index) => [
    String(index + 1), piece.placement.id, ...piece.low.map(value => load.position(value)), sizeText(piece.item, piece.placement),
    ...[piece.mass, totals[index]].map(value => (load.hasMasses ? number(value) : '–')), remarksOn(piece), '☐'];
  return card(title, {class: 'wide', ...attributes}, note(`${DISCLAIMER} Positions are of the corner nearest to the origin${hasRound ? ', of the box around a round piece' : ''}.`),
    table(['#No.', 'Piece', `#x (${unit})`, `#y (${unit})`, `#z (${unit})`, `#As placed (${unit})`, `#Mass (${load.massUnit})`, '#Running total', 'Remarks', 'In'],
      load.pieces, cellsOf));
}

/** @param {Object[]} margins @returns {HTMLElement} */
function marginTable(margins) {
  if (margins.length === 0) return note('This problem sets no limits.');
  return table(['Rule', 'Closest at', '#Actual', '#Limit', '#Margin'],
    margins.map(({rule, where, actual, limit, spare, unit}) => [rule, where, ...[actual, limit, spare].map(value => `${number(value, 5)} ${unit}`)]));
}

/** @param {Load} load @returns {Node[]} */
function details(load) {
  const {margins} = load.plan, many = margins.length > 6;
  return [
    card('Views', {class: 'wide'}, flatViews(load)),
    card('Mass along the hold', {class: many ? 'wide' : ''}, massChart(load), legend([[GRAVITY_COLOUR, 'centre of gravity'], [TARGET_COLOUR, 'target and limits']])),
    card('Limits and margins', {id: 'margins', class: many ? 'wide' : ''}, marginTable(margins)),
    axlesCard(load), gapsCard(load),
  ].filter(Boolean);
}

/** @param {Object} plan @returns {HTMLElement[]} */
function leftOver(plan) {
  return plan.unplaced.length === 0 ? [] : [card('Left over', {class: 'wide', id: 'left-over'},
    table(['Piece', '#Count', 'Reason'], plan.unplaced.map(left => [left.id, String(left.count), left.reason])),
    plan.search?.cannot_all_fit && note('It is proven that the cargo does not all fit.'))];
}

/** @param {Object} plan @param {HTMLElement[]} shown @returns {HTMLElement[]} */
function opening(plan, shown) {
  return [element('div', {class: 'figures wide'}, shown), ...(plan.warnings ?? []).map(text => element('p', {class: 'warning wide'}, text))];
}

/** @param {Object} plan @returns {HTMLElement} */
function statusPill(plan) {
  return element('span', {class: `pill ${plan.status}`}, plan.status === 'complete' ? 'All cargo loaded' : 'Cargo left over');
}

/** @returns {HTMLElement} */
function footer() {
  return element('footer', {class: 'wide'}, `trimpack ${data.version}. ${DISCLAIMER}`);
}
