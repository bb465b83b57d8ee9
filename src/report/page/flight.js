// The cards that only a flight has. On paper they are its loading instruction.
'use strict';

/** @returns {string} */
const armUnit = () => (data.problem.aircraft.mac ? '% MAC' : data.problem.units.length);

/** What the crew does when a leg ends. @param {Object[]} legs @param {number} n @param {NumberedLoad[]} loads @returns {string} */
function workAtStop(legs, n, loads) {
  const here = load => load.plan.positions[n], next = load => load.plan.positions[n + 1];
  const leaving = legs[n].load_on.map(index => loads[index]).filter(load => load?.plan.positions.length === n + 1).map(here);
  const moved = legs[n].handled.map(index => loads[index]).map(load => `${here(load)} ${here(load) === next(load) ? 'out and back' : `to ${next(load)}`}`);
  return `At stop ${n + 1}, unload ${leaving.join(', ') || 'nothing'}.${moved.length > 0 ? ` Move ${moved.join(', ')}.` : ''}`;
}

/** @param {Object} flight @param {NumberedLoad[]} loads @param {function(number): void} choose @returns {HTMLElement} */
function instructionCard({legs}, loads, choose) {
  const unit = data.problem.units.mass;
  return card('Loading instruction', {class: 'wide', id: 'instruction'}, note(`${DISCLAIMER} Masses are in ${unit}, with the tare.`),
    ...legs.map((leg, n) => element('figure', {class: 'leg'}, element('h3', {}, `Leg ${n + 1}`), deckPlan(leg, loads, choose),
      element('figcaption', {}, workAtStop(legs, n, loads)))),
    legend([...legs.map((_, n) => [seriesColour(n), `for stop ${n + 1}`]), [GRAVITY_COLOUR, 'centre of gravity with fuel']]),
    legs.some(leg => leg.handled.length > 0) && note('A dashed ULD is moved at the stop that ends the leg.'));
}

/** @param {Object} flight @returns {HTMLElement} */
function envelopeCard({legs, best}) {
  const {envelope} = data.problem.aircraft;
  const outline = [...envelope.map(point => [point.forward, point.mass]), ...envelope.map(point => [point.aft, point.mass]).reverse()];
  const burns = legs.map(leg => [leg.without_fuel, leg.with_fuel].map(state => [state.stated, state.mass]));
  const points = [...outline, ...burns.flat()], arms = [...points.map(([arm]) => arm), ...(best === undefined ? [] : [best])];
  const pad = (Math.max(...arms) - Math.min(...arms)) / 12;
  const chart = new Chart([Math.min(...arms) - pad, Math.max(...arms) + pad], points.map(([, mass]) => mass),
    `centre of gravity (${armUnit()})`, `gross mass (${data.problem.units.mass})`);
  const path = line => line.map(([arm, mass]) => `${chart.x(arm)},${chart.y(mass)}`).join(' ');
  chart.svg.append(shape('polygon', {points: path(outline), fill: `${TARGET_COLOUR}18`, stroke: TARGET_COLOUR}));
  if (best !== undefined) chart.marker(best, TARGET_COLOUR, '4 4');
  burns.forEach((burn, n) => chart.svg.append(shape('g', {class: 'burn', stroke: seriesColour(n), 'stroke-width': 2},
    shape('polyline', {points: path(burn)}),
    burn.map(([arm, mass], isFuelled) => shape('circle', {cx: chart.x(arm), cy: chart.y(mass), r: 4, fill: isFuelled ? seriesColour(n) : '#fff'})))));
  return card('Envelope', {id: 'envelope'}, chart.svg, legend(legs.map((_, n) => [seriesColour(n), `leg ${n + 1}`])),
    note(`A full dot is with fuel, and a ring without.${best === undefined ? '' : ' The dashed line is the best arm.'}`));
}

/** @param {Object} plan @returns {HTMLElement} */
function costCard({cost, flight}) {
  const amount = value => number(Math.round(100 * value) / 100, 12);
  return card('Cost', {id: 'cost'}, table(['Part', '#Cost'], [...Object.entries(flight.costs), ['Total', cost]].map(([part, value]) => [part, amount(value)])));
}

/** @param {Object} flight @returns {HTMLElement} */
function legsCard({legs}) {
  const {mass: unit, length} = data.problem.units;
  const sides = data.problem.aircraft.positions.some(position => position.side_arm) ? [`#Side moment (${unit}·${length}, − is left)`] : [];
  return card('Legs', {class: 'wide', id: 'legs'}, table(
    ['Leg', `#ULDs (${unit})`, `#Fuel (${unit})`, `#Gross (${unit})`, `#CG with fuel (${armUnit()})`, '#Without', '#Trim cost', '#Moves at its stop', ...sides],
    legs.map((leg, n) => [n + 1, leg.payload, leg.with_fuel.mass - leg.without_fuel.mass, leg.with_fuel.mass, leg.with_fuel.stated,
      leg.without_fuel.stated, Math.round(100 * leg.trim_cost) / 100, leg.handled.length, ...sides.map(() => leg.side_moment)].map(value => number(value)))));
}

/** @param {Object} flight @returns {HTMLElement} */
function aircraftLimitsCard({legs, margins}) {
  const unit = data.problem.units.mass;
  const rows = (data.problem.aircraft.limits ?? []).map((limit, k) => [limit.positions?.join(' + ') ?? 'all', number(limit.max_mass),
    ...legs.map(leg => gauge(leg.masses[k] / (limit.max_mass || 1), number(leg.masses[k])))]);
  return card('Limits of the aircraft', {class: 'wide', id: 'aircraft-limits'}, marginTable(margins),
    rows.length > 0 && table(['Positions', `#Limit (${unit})`, ...legs.map((_, n) => `#Leg ${n + 1}`)], rows));
}
