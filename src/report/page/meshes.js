// The triangles and edges of boxes, cylinders and balls, in a cube from −1 to 1.
'use strict';

/** @typedef {{triangles: {point: number[], light: number}[], edges: number[][]}} Mesh */

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map(index => [0, 1, 2].map(k => (index >> k & 1 ? 1 : -1)));
const FACE_CORNERS = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
const FACE_NORMALS = [[0, 0, -1], [0, 0, 1], [0, -1, 0], [0, 1, 0], [-1, 0, 0], [1, 0, 0]];
const EDGE_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7];
/** How bright a face is that looks down and up each axis. */
const LIGHT = [[0.76, 0.8], [0.92, 0.7], [0.6, 1.08]];

/** @param {number[]} point @param {number[]} normal of unit length @returns {{point: number[], light: number}} */
const lit = (point, normal) => ({point, light: sum([0, 1, 2], k => normal[k] ** 2 * LIGHT[k][normal[k] > 0 ? 1 : 0])});
/** @template T @param {T[]} quad anticlockwise from outside @returns {T[]} */
const halves = quad => [0, 1, 2, 0, 2, 3].map(n => quad[n]);
/** @param {number} count @returns {number[]} */
const upTo = count => [...Array(count).keys()];

/** @param {number} axis @param {number} turn a share of the circle @param {number} radius @param {number} along @returns {number[]} */
function around(axis, turn, radius, along) {
  const angle = 2 * Math.PI * turn, point = [along, radius * Math.cos(angle), radius * Math.sin(angle)];
  return [0, 1, 2].map(k => point[(k + 3 - axis) % 3]);
}

/** @param {number} axis @param {number} segments @returns {Mesh} */
function cylinderMesh(axis, segments) {
  const at = (n, radius, along) => around(axis, n / segments, radius, along);
  const onSide = (n, end) => lit(at(n, 1, end), at(n, 1, 0));
  const onEnd = (n, radius, end) => lit(at(n, radius, end), at(0, 0, end));
  return {
    triangles: upTo(segments).flatMap(n => [...halves([onSide(n, -1), onSide(n + 1, -1), onSide(n + 1, 1), onSide(n, 1)]),
      ...[-1, 1].flatMap(end => [onEnd(n, 0, end), onEnd(n, 1, end), onEnd(n + end, 1, end)])]),
    edges: upTo(segments).flatMap(n => [-1, 1].flatMap(end => [at(n, 1, end), at(n + 1, 1, end)]))};
}

/** @param {number} segments an even number @returns {Mesh} */
function ballMesh(segments) {
  const at = (n, ring) => {
    const angle = 2 * Math.PI * ring / segments, point = around(2, n / segments, Math.sin(angle), -Math.cos(angle));
    return lit(point, point);
  };
  const quads = upTo(segments / 2).flatMap(ring => upTo(segments).map(n => [at(n, ring), at(n + 1, ring), at(n + 1, ring + 1), at(n, ring + 1)]));
  return {triangles: quads.flatMap(halves), edges: upTo(segments).flatMap(n => [n, n + 1].map(end => around(2, end / segments, 1, 0)))};
}

/** The key of each mesh lists the axes on which it is round. @type {Object<string, Mesh>[]} */
const [FINE_MESHES, COARSE_MESHES] = [24, 8].map(segments => ({
  '': {triangles: FACE_CORNERS.flatMap((face, side) => halves(face.map(index => lit(CORNERS[index], FACE_NORMALS[side])))),
    edges: EDGE_CORNERS.map(index => CORNERS[index])},
  '1,2': cylinderMesh(0, segments), '0,2': cylinderMesh(1, segments), '0,1': cylinderMesh(2, segments), '0,1,2': ballMesh(segments)}));

/** @param {{round?: number[], isCoarse?: boolean}} piece @returns {Mesh} */
const meshOf = piece => (piece.isCoarse ? COARSE_MESHES : FINE_MESHES)[(piece.round ?? []).join()];

/** @param {{low: number[], high: number[]}} box @param {number[]} point of a mesh @param {number} k @returns {number} */
const partIn = (box, point, k) => (box.low[k] * (1 - point[k]) + box.high[k] * (1 + point[k])) / 2;

/** @param {{low: number[], high: number[]}} box @param {number[]} point of a mesh @returns {number[]} */
const pointIn = (box, point) => point.map((_, k) => partIn(box, point, k));
