// The cards that say whether a load can travel: its axles, and the gaps in it.
'use strict';

/** @param {Load} load @returns {?HTMLElement} */
function axlesCard({plan, hold, massUnit}) {
  if (!plan.weighings?.length) return null;
  const mass = value => number(massUnit === 't' ? Math.round(1000 * value) / 1000 : Math.round(value), 9);
  const rows = plan.weighings.flatMap(({when, loads, gross}) => hold.axles.map((axle, n) => [
    n === 0 ? when : '', axle.id, gauge(loads[n] / axle.max_mass, mass(loads[n])), mass(axle.max_mass), mass(Math.max(axle.max_mass - loads[n], 0)),
    `${number(100 * loads[n] / gross, 3)} %`, axle.min_share ? `${number(100 * axle.min_share, 3)} %` : '–']));
  return card('Axles', {class: 'wide axles'},
    table(['When', 'Axle', `#Load (${massUnit})`, '#Limit', '#Margin', '#Share of the gross mass', '#Least share'], rows));
}

/** @param {Load} load @returns {?HTMLElement} */
function gapsCard(load) {
  const {gaps} = load.plan, unit = load.lengthUnit;
  if (!gaps) return null;
  const directions = ['along', 'across'];
  const marked = sum => (sum > gaps.limit ? element('b', {class: 'over'}, `${load.position(sum)} ${unit}, over 15 cm`) : `${load.position(sum)} ${unit}`);
  const rows = gaps.list.map(gap => [directions[gap.axis], load.position(gap.from), load.position(gap.to), load.position(gap.to - gap.from),
    few(gap.pieces.map(index => index + 1)), marked(gap.sum)]);
  return card('Gaps to fill or block', {class: 'wide gaps'},
    element('p', {}, 'The gaps in a row add up to ', marked(gaps.sums[0]), ' along the hold, and to ', marked(gaps.sums[1]), ' across it.'),
    rows.length > 0 && table(['Direction', `#From (${unit})`, '#To', '#Width', 'Next to pieces no.', '#Sum in its row'], rows),
    note(`The CTU Code allows a sum of 15 cm in any horizontal direction.${gaps.more > 0 ? ` The list leaves out ${number(gaps.more)} lesser gaps.` : ''}`));
}
