// The cards that compare runs.
'use strict';

/** @param {{name: string, curve: number[][]}[]} sides @param {number} target @returns {HTMLElement} */
function timeToTargetCard(sides, target) {
  const until = 1.05 * Math.max(...sides.flatMap(side => side.curve.map(([seconds]) => seconds)));
  const chart = new Chart([0, until], [0, 100], 'seconds', `% of runs that have reached ${number(target)}`);
  sides.forEach((side, i) => chart.steps([[0, 0], ...side.curve.map(([seconds, chance]) => [seconds, 100 * chance])], until, seriesColour(i)));
  return card('Time to target', {class: 'wide', id: 'time-to-target'}, chart.svg, legend(sides.map((side, i) => [seriesColour(i), side.name])));
}

/** @param {Object} comparison what `trimpack compare --json` prints @returns {HTMLElement[]} */
function comparisonCards({runs, tests, verdict, measure, histogram, target, time_to_target: sides}) {
  const key = () => legend(runs.map((run, i) => [seriesColour(i), run.store]));
  const range = ends => (ends ? `${number(ends[0], 5)} to ${number(ends[1], 5)}` : '–');
  return [
    element('section', {class: 'wide'}, element('p', {class: 'verdict', id: 'verdict'}, verdict)),
    card('Local optima', {}, histogramChart(histogram, measure), key()),
    card('Best so far', {}, progressChart(runs, measure), key()),
    sides.some(side => side.curve.length > 0) && timeToTargetCard(sides, target),
    card('Runs', {class: 'wide'},
      table(['Store', 'Strategy', '#Starts', '#Seconds', `#Best ${measure}`, '#Median', '#95 % interval', '#Seconds to target'],
        runs.map(run => [run.store, run.strategy, number(run.starts, 12), number(run.seconds, 3), number(run.quantiles?.best),
          number(run.quantiles?.median), range(run.median_interval), number(run.seconds_to_target, 3)])),
      target !== null && note(`The target, ${number(target)}, is the best of the weakest run. Intervals need independent starts.`)),
    tests.length > 0 && card('Tests', {class: 'wide'},
      table(['First', 'Second', '#First wins', '#p', '#Difference of medians', 'Faster to the weaker\'s quality', 'Method'],
        tests.map(test => [test.first, test.second, `${number(100 * test.first_better_share, 3)} %`,
          test.p_value < 1e-6 ? '< 0.000001' : number(test.p_value, 2), range(test.median_difference_interval),
          test.speedup ? `${test.speedup.faster}, ${number(test.speedup.factor, 3)} times` : '–', test.method])))].filter(Boolean);
}
