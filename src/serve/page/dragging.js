// Where a piece comes to rest among the others, and moving it there with the pointer.
'use strict';

/** @typedef {{low: number[], high: number[]}} Box */

/** @param {Load} load @returns {number} lengths that differ by less are the same */
const slackOf = load => 1e-7 * Math.max(...load.hold.high.map((edge, k) => edge - load.hold.low[k]));

/** @param {Box} a @param {Box} b @param {number} slack @returns {boolean} */
const overlapFromAbove = (a, b, slack) => [0, 1].every(k => Math.min(a.high[k], b.high[k]) - Math.max(a.low[k], b.low[k]) > slack);

/** @param {Box} box @param {number[]} low @returns {Box} */
const boxAt = (box, low) => ({...box, low, high: low.map((edge, k) => edge + box.high[k] - box.low[k])});

/** @param {Load} load @param {Box} box @param {Box[]} others @returns {number} the height of its base on top of those that it is over */
function restingHeight(load, box, others) {
  const slack = slackOf(load), below = [...others, ...(load.hold.keep_out ?? []).map(({min, max}) => ({low: min, high: max})).filter(region => region.low[2] <= load.hold.low[2])];
  return below.reduce((height, other) => (overlapFromAbove(box, other, slack) ? Math.max(height, other.high[2]) : height), load.hold.low[2]);
}

/** @param {Load} load @param {Box} box @param {Box[]} others @returns {Box} it inside the walls, and against a wall or a piece that is near */
function snapped(load, box, others) {
  const low = [0, 1].map(k => {
    const size = box.high[k] - box.low[k], [first, last] = [load.hold.low[k], load.hold.high[k] - size];
    const wanted = Math.max(first, Math.min(box.low[k], last)), reach = size / 6;
    const places = [first, last, ...others.filter(other => overlapFromAbove(box, other, -reach)).flatMap(other => [other.low[k], other.high[k]].flatMap(edge => [edge, edge - size]))];
    const nearest = places.filter(place => place >= first && place <= last).reduce((best, place) => (Math.abs(place - wanted) < Math.abs(best - wanted) ? place : best), first);
    return Math.abs(nearest - wanted) < reach ? nearest : wanted;
  });
  return boxAt(box, [...low, box.low[2]]);
}

/**
 * A click chooses a piece. The chosen piece can be dragged, and comes to rest on what is under it, or with Shift keeps its height.
 * @param {Scene} scene @param {Editor} editor
 */
function listenForDrags(scene, editor) {
  const canvas = scene.renderer.domElement;
  let press = null;
  const pointOnTop = (event, piece) => scene.rayOf(event).intersectPlane(new THREE.Plane(new THREE.Vector3(0, 0, 1), -piece.high[2]), new THREE.Vector3());
  canvas.addEventListener('pointerdown', event => {
    if (event.button !== 0 || !editor.isEnabled) return;
    const index = scene.pieceAt(event), piece = scene.load.pieces[index];
    press = {x: event.clientX, y: event.clientY, index, piece, grip: piece && index === editor.chosen && !piece.item.fixed && pointOnTop(event, piece)};
    if (!press.grip) return;
    scene.orbit.enabled = false;
    canvas.setPointerCapture(event.pointerId);
  });
  const hasMoved = event => Math.hypot(event.clientX - press.x, event.clientY - press.y) > 3;
  canvas.addEventListener('pointermove', event => {
    const point = press?.grip && hasMoved(event) && pointOnTop(event, press.piece);
    if (!point) return;
    const {load} = scene, {piece} = press, shift = point.sub(press.grip).setZ(0).toArray(), others = load.pieces.filter(other => other !== piece);
    const box = snapped(load, boxAt(piece, piece.low.map((edge, k) => edge + shift[k])), others);
    press.landing = event.shiftKey ? box : boxAt(box, [box.low[0], box.low[1], restingHeight(load, box, others)]);
    editor.mark(press.landing);
  });
  const release = event => {
    if (event.type === 'pointerup' && press?.landing) guarded(low => editor.moveTo(low))(press.landing.low);
    else if (press) editor.choose(event.type === 'pointerup' && !hasMoved(event) ? press.index : editor.chosen);
    press = null;
    scene.orbit.enabled = true;
  };
  canvas.addEventListener('pointerup', release);
  canvas.addEventListener('pointercancel', release);
}
