// The page of a comparison.
'use strict';

/** @param {Object} comparison what `trimpack compare --json` prints */
function buildComparisonPage({runs, tests, verdict, measure, histogram, target}) {
  const key = () => legend(runs.map((run, i) => [seriesColour(i), run.store]));
  const range = ends => (ends ? `${number(ends[0], 5)} to ${number(ends[1], 5)}` : '–');
  setMasthead(`Comparison of ${runs.length} runs`);
  filled(document.getElementById('content'), {}, [
    element('section', {class: 'wide'}, element('p', {class: 'verdict', id: 'verdict'}, verdict)),
    card('Local optima', {}, histogramChart(histogram, measure), key()),
    card('Best so far', {}, progressChart(runs, measure), key()),
    card('Runs', {class: 'wide'},
      table(['Store', 'Strategy', '#Starts', '#Seconds', `#Best ${measure}`, '#Median', '#95 % interval', '#Seconds to target'],
        runs.map(run => [run.store, run.strategy, number(run.starts, 12), number(run.seconds, 3), number(run.quantiles?.best),
          number(run.quantiles?.median), range(run.median_interval), number(run.seconds_to_target, 3)])),
      target !== null && note(`The target, ${number(target)}, is the best of the weakest run. Intervals need independent starts.`)),
    tests.length > 0 && card('Tests', {class: 'wide'},
      table(['First', 'Second', '#First wins', '#p', '#Difference of medians', 'Method'],
        tests.map(test => [test.first, test.second, `${number(100 * test.first_better_share, 3)} %`,
          test.p_value < 1e-6 ? '< 0.000001' : number(test.p_value, 2), range(test.median_difference_interval), test.method]))),
    element('footer', {class: 'wide'}, `trimpack ${data.version}`)]);
}

buildComparisonPage(data.comparison);
