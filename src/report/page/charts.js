// Small SVG charts.
'use strict';

const SERIES_COLOURS = ['#2563c9', '#e0761a', '#12805c', '#b03a8e', '#6b5bd2', '#8a6d1d', '#0f8fa8', '#c23b3b'];
const seriesColour = index => SERIES_COLOURS[index % SERIES_COLOURS.length];

/** @param {number} low @param {number} high @returns {number[]} round numbers in the range */
function ticks(low, high) {
  const rough = (high - low) / 5;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= rough * 0.999);
  const first = Math.ceil(low / step);
  return Array.from({length: Math.floor(high / step) - first + 1}, (_, i) => (first + i) * step);
}

class Chart {
  /** @param {number[]} xs @param {number[]} ys values that the axes must span @param {string} xLabel @param {string} yLabel */
  constructor(xs, ys, xLabel, yLabel) {
    const span = values => {
      const low = Math.min(...values), high = Math.max(...values), pad = 1e-3 * Math.abs(high) || 1;
      return high - low > 1e-9 * Math.abs(high) ? [low, high] : [low - pad, high + pad];
    };
    const [x0, x1] = span(xs), [y0, y1] = span(ys);
    this.x = value => 62 + 510 * (value - x0) / (x1 - x0);
    this.y = value => 196 - 170 * (value - y0) / (y1 - y0);
    this.svg = shape('svg', {viewBox: '0 0 590 232', role: 'img', 'aria-label': `${yLabel} against ${xLabel}`},
      ticks(y0, y1).flatMap(value => [
        shape('line', {x1: 62, x2: 572, y1: this.y(value), y2: this.y(value), stroke: '#e6ebf2'}),
        shape('text', {x: 56, y: this.y(value) + 4, 'text-anchor': 'end'}, number(value))]),
      ticks(x0, x1).map(value => shape('text', {x: this.x(value), y: 211, 'text-anchor': 'middle'}, number(value))),
      shape('text', {x: 572, y: 228, 'text-anchor': 'end'}, xLabel),
      shape('text', {x: 0, y: 12}, yLabel));
  }

  /** @param {number} from @param {number} to @param {number[]} heights @param {string} colour @param {number} opacity */
  bars(from, to, heights, colour, opacity = 1) {
    const edge = i => this.x(from + (to - from) * i / heights.length);
    heights.forEach((height, i) => this.svg.append(shape('rect', {
      x: Math.min(edge(i), edge(i + 1)), width: 0.9 * Math.abs(edge(i + 1) - edge(i)),
      y: this.y(height), height: this.y(0) - this.y(height), fill: colour, opacity})));
  }

  /** @param {number[][]} points @param {number} until @param {string} colour */
  steps(points, until, colour) {
    const path = points.map(([x, y], i) => (i === 0 ? `M${this.x(x)} ${this.y(y)}` : `H${this.x(x)}V${this.y(y)}`));
    if (path.length > 0) this.svg.append(shape('path', {d: `${path.join('')}H${this.x(until)}`, fill: 'none', stroke: colour, 'stroke-width': 2}));
  }

  /** @param {number} x @param {number} y @param {string} colour */
  dot(x, y, colour) {
    this.svg.append(shape('circle', {cx: this.x(x), cy: this.y(y), r: 3, fill: colour, opacity: 0.8}));
  }

  /** @param {number} x @param {string} colour @param {string} dashes */
  marker(x, colour, dashes = '') {
    this.svg.append(shape('line', {x1: this.x(x), x2: this.x(x), y1: 20, y2: 196, stroke: colour, 'stroke-width': 2, 'stroke-dasharray': dashes}));
  }
}

/** @param {?{from: number, to: number, counts: number[][]}} histogram @param {string} measure @returns {Element} */
function histogramChart(histogram, measure) {
  if (!histogram) return note('No trajectory gave a valid layout.');
  const shares = histogram.counts.map(counts => {
    const total = counts.reduce((sum, count) => sum + count, 0) || 1;
    return counts.map(count => 100 * count / total);
  });
  const chart = new Chart([histogram.from, histogram.to], [0, ...shares.flat()], `${measure} (the worst bin includes all beyond it)`, '% of trajectories');
  shares.forEach((heights, i) => chart.bars(histogram.from, histogram.to, heights, seriesColour(i), shares.length > 1 ? 0.6 : 1));
  return chart.svg;
}

/** @param {{best_so_far: number[][], seconds: number}[]} runs @param {string} measure @returns {Element} */
function progressChart(runs, measure) {
  // The first moments are often far worse than the rest, and would flatten it.
  const curves = runs.map(run => {
    const settled = run.best_so_far.findLastIndex(([seconds]) => seconds <= run.seconds / 20);
    return run.best_so_far.slice(Math.max(settled, 0));
  });
  if (curves.flat().length === 0) return note('No trajectory gave a valid layout.');
  const chart = new Chart([0, ...runs.map(run => run.seconds)], curves.flat().map(point => point[1]), 'seconds', `best ${measure}`);
  curves.forEach((points, i) => chart.steps(points, runs[i].seconds, seriesColour(i)));
  return chart.svg;
}
