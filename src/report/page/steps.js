// The loading instructions on paper: a picture and a short table for each step of a few pieces.
'use strict';

const PIECES_IN_A_STEP = 6;
/** A plan that would have more steps gets longer ones, since each picture takes memory. */
const MOST_STEPS = 400;

/** @param {Load} load @param {number[]} indices @returns {HTMLElement} */
function stepTable(load, indices) {
  return table(['#No.', 'Piece', '#From far end', '#From left', '#Above floor', '#As placed', 'In'], indices, index => {
    const piece = load.pieces[index];
    return [String(index + 1), [piece.placement.id, element('small', {}, remarksOn(piece))],
      ...load.distancesOf(piece).map(distance => load.position(distance)), sizeText(piece.item, piece.placement), '☐'];
  });
}

/** @param {Load} load @param {number} length pieces in a step @param {string} of what follows the number of a step @returns {HTMLElement[]} */
function stepsOf(load, length, of) {
  const sketch = new Sketch(load), all = upTo(load.pieces.length), toLoad = all.filter(index => !isAboard(load.pieces[index].item));
  sketch.add(all.filter(index => isAboard(load.pieces[index].item)));
  const count = Math.ceil(toLoad.length / length);
  return upTo(count).map(n => {
    const indices = toLoad.slice(n * length, (n + 1) * length), title = `Step ${n + 1}/${count}${of}`;
    return element('div', {class: 'step'}, element('figure', {}, element('h3', {}, title), sketch.step(indices, title)), stepTable(load, indices));
  });
}

/** @param {Load} load @param {number} piecesInAll of the whole plan @param {string} of names the hold among others @returns {HTMLElement} */
function loadingSteps(load, piecesInAll, of = '') {
  const length = Math.max(PIECES_IN_A_STEP, Math.ceil(piecesInAll / MOST_STEPS));
  return printout(() => (load.hasGravity && load.pieces.length > 0 ? [element('div', {class: 'steps'}, element('h2', {}, `Loading steps${of}`),
    note(`Distances are in ${load.lengthUnit}, to the nearest side of each piece. The far end is opposite the door, and left is as seen from the door. `
      + 'Sizes are along × across × up. Each picture has the door on the right, and the pieces of its step in colour.'),
    stepsOf(load, length, of))] : []));
}
