// Flat views of a load, and its mass along the hold.
'use strict';

/**
 * @param {Load} load @param {string} caption @param {number} across @param {number} up the axes shown
 * @param {number} facing 1 to look from the high end of the third axis, -1 from the low end
 * @param {number} scale pixels for a unit of length @returns {HTMLElement}
 */
function flatView(load, caption, across, up, facing, scale) {
  const margin = 14, {low, high} = load.bounds, depth = 3 - across - up;
  const canvas = element('canvas', {width: Math.ceil((high[across] - low[across]) * scale) + 2 * margin,
    height: Math.ceil((high[up] - low[up]) * scale) + 2 * margin, role: 'img', 'aria-label': caption});
  const pen = canvas.getContext('2d');
  /** @param {number[]} point @returns {[number, number]} */
  const at = point => [margin + (point[across] - low[across]) * scale, margin + (high[up] - point[up]) * scale];
  const paint = (trace, fill, stroke, width) => {
    Object.assign(pen, {fillStyle: fill, strokeStyle: stroke, lineWidth: width});
    pen.beginPath();
    trace();
    pen.fill();
    pen.stroke();
  };
  const rectangle = (from, to) => () => pen.rect(...at(from), at(to)[0] - at(from)[0], at(to)[1] - at(from)[1]);

  for (const region of load.hold.keep_out ?? []) paint(rectangle(region.min, region.max), '#5d6b7e33', '#5d6b7e', 1);
  const nearness = piece => (piece.round.includes(depth) ? facing * (piece.low[depth] + piece.high[depth]) / 2 : facing > 0 ? piece.high[depth] : -piece.low[depth]);
  const circle = piece => () => pen.arc(...at(piece.low.map((edge, k) => (edge + piece.high[k]) / 2)), (piece.high[across] - piece.low[across]) * scale / 2, 0, 2 * Math.PI);
  const outline = piece => (piece.round.includes(across) && piece.round.includes(up) ? circle(piece) : rectangle(piece.low, piece.high));
  for (const piece of [...load.pieces].sort((a, b) => nearness(a) - nearness(b))) paint(outline(piece), piece.colour, '#17212f99', 1);
  for (const [from, to] of load.holdEdges) paint(() => { pen.moveTo(...at(from)); pen.lineTo(...at(to)); }, '#0000', '#17212f', 2);
  const limits = load.limits(), aim = load.aim();
  if (limits) paint(rectangle(limits.low, limits.high), `${TARGET_COLOUR}14`, TARGET_COLOUR, 2);
  if (aim) paint(() => pen.arc(...at(aim), 12, 0, 2 * Math.PI), '#ffffffcc', TARGET_COLOUR, 3);
  if (load.gravity) paint(() => pen.arc(...at(load.gravity), 7, 0, 2 * Math.PI), GRAVITY_COLOUR, '#fff', 2);
  return element('figure', {}, element('figcaption', {}, caption), canvas);
}

/** @param {Load} load @param {number} sharpness a share of the usual pixels @returns {HTMLElement} */
function flatViews(load, sharpness = 1) {
  const size = load.bounds.high.map((edge, k) => edge - load.bounds.low[k]);
  return element('div', {class: 'views'},
    flatView(load, 'Top (x, y)', 0, 1, 1, sharpness * 1800 / Math.max(size[0], 2 * size[1])),
    flatView(load, 'Side (x, z)', 0, 2, -1, sharpness * 1800 / Math.max(size[0], 2 * size[2])),
    flatView(load, 'End (y, z)', 1, 2, 1, sharpness * 600 / Math.max(size[1], size[2])));
}

/** @param {Load} load @returns {Element} */
function massChart(load) {
  const bins = 60, from = load.bounds.low[0], to = load.bounds.high[0], width = (to - from) / bins;
  const metres = {m: 1, cm: 0.01, mm: 0.001, in: 0.0254, ft: 0.3048}[load.lengthUnit];
  const loads = new Array(bins).fill(0);
  for (const piece of load.pieces) {
    const first = Math.max(0, Math.floor((piece.low[0] - from) / width));
    for (let bin = first; bin < bins && from + bin * width < piece.high[0]; ++bin) {
      const inside = Math.min(piece.high[0], from + (bin + 1) * width) - Math.max(piece.low[0], from + bin * width);
      loads[bin] += piece.mass * Math.max(inside, 0) / (piece.high[0] - piece.low[0]) / (width * metres);
    }
  }
  const limit = load.hold.max_running_load;
  const chart = new Chart([from, to], [0, ...loads, limit ?? 0], `x (${load.lengthUnit})`,
    load.hasMasses ? `${load.massUnit} per metre` : 'volume per metre');
  chart.bars(from, to, loads, '#8fb0e3');
  if (limit) chart.steps([[from, limit]], to, '#b4540a');
  const limits = load.window[0] && load.limits();
  for (const edge of limits ? [limits.low[0], limits.high[0]] : []) chart.marker(edge, TARGET_COLOUR, '2 3');
  if (load.gravity) chart.marker(load.gravity[0], GRAVITY_COLOUR);
  if (load.target[0] !== null) chart.marker(load.target[0], TARGET_COLOUR, '6 6');
  return chart.svg;
}
