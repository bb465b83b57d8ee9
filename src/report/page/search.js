// The cards about the search behind a plan.
'use strict';

/** @param {Object} statistics @returns {HTMLElement} */
function outlookCard({outlook, independent, doublings, measure}) {
  const forecast = independent?.forecast ?? [];
  return card('A longer run', {class: 'screen-only', id: 'outlook'},
    element('p', {}, outlook.verdict),
    outlook.basis === 'forecast' && forecast.length > 0 && table(['#Starts', `#Best ${measure}`, '#90 % interval'],
      forecast.map(row => [number(row.starts, 12), number(row.best, 5), `${number(row.low, 5)} to ${number(row.high, 5)}`])),
    outlook.basis === 'doublings' && doublings.length > 0 && table(['#Seconds', `#Best ${measure}`, '#Gain of the doubling'],
      doublings.slice(-6).map(row => [number(row.seconds, 3), number(row.quality), number(row.gain, 3)])));
}

/** @param {Object} landscape @param {string} measure @returns {HTMLElement} */
function landscapeCard({layouts, families, correlation}, measure) {
  const shown = layouts.filter(layout => layout.quality !== null);
  const chart = new Chart([0, 1], shown.map(layout => layout.quality), 'distance to the best: the share of the volume that lies elsewhere', measure);
  const colour = family => (family < SERIES_COLOURS.length ? seriesColour(family - 1) : '#9aa7b8');
  // The best are drawn last, so that nothing hides them.
  for (const layout of shown.toReversed()) chart.dot(layout.distance, layout.quality, colour(layout.family));
  const slope = correlation.coefficient === null ? '' : ` Distance and a worse ${measure} correlate with ${number(correlation.coefficient, 2)}.`;
  return card('Landscape', {class: 'screen-only', id: 'landscape'}, chart.svg,
    note(`The ${number(layouts.length)} stored layouts fall into ${number(families.length)} ${families.length === 1 ? 'family' : 'families'}, and the best families have a colour each.${slope}`));
}

/** @param {?Object} statistics what `trimpack stats --json` prints @returns {HTMLElement[]} */
function searchCards(statistics) {
  if (!statistics) return [];
  const hops = statistics.dependent > 0 ? ' Starts that build on earlier results are not independent.' : '';
  return [
    card('Local optima', {class: 'screen-only', id: 'optima'}, histogramChart(statistics.histogram, statistics.measure),
      note(`${number(statistics.starts, 12)} starts reached ${number(statistics.distinct, 12)} distinct optima, and ${number(statistics.best_hits, 12)} hit the best.${hops}`)),
    card('Best so far', {class: 'screen-only'}, progressChart([statistics], statistics.measure)),
    outlookCard(statistics),
    ...(statistics.landscape ? [landscapeCard(statistics.landscape, statistics.measure)] : [])];
}
