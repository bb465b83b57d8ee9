// The triangles and edges of boxes, cylinders and balls, in a cube from −1 to 1.
'use strict';

/** @typedef {{triangles: {point: number[], light: number}[], edges: number[][]}} Mesh */

const CORNERS = [0, 1, 2, 3, 4, 5, 6, 7].map(index => [0, 1, 2].map(k => (index >> k & 1 ? 1 : -1)));
const FACE_CORNERS = [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]];
const FACE_NORMALS = [[0, 0, -1], [0, 0, 1], [0, -1, 0], [0, 1, 0], [-1, 0, 0], [1, 0, 0]];
const EDGE_CORNERS = [0, 1, 2, 3, 4, 5, 6, 7, 0, 2, 1, 3, 4, 6, 5, 7, 0, 4, 1, 5, 2, 6, 3, 7];
/** How bright a face is that looks down and up each axis. */
const LIGHT = [[0.76, 0.8], [0.92, 0.7], [0.6, 1.08]];
const SEGMENTS = 24;

/** @param {number[]} point @param {number[]} normal of unit length @returns {{point: number[], light: number}} */
const lit = (point, normal) => ({point, light: normal.reduce((sum, part, k) => sum + part * part * LIGHT[k][part > 0 ? 1 : 0], 0)});
/** @template T @param {T[]} quad anticlockwise from outside @returns {T[]} */
const halves = quad => [0, 1, 2, 0, 2, 3].map(n => quad[n]);
/** @param {number} count @returns {number[]} */
const upTo = count => [...Array(count).keys()];

/** @param {number} axis @param {number} segment @param {number} radius @param {number} along @returns {number[]} */
function around(axis, segment, radius, along) {
  const angle = 2 * Math.PI * segment / SEGMENTS, point = [along, radius * Math.cos(angle), radius * Math.sin(angle)];
  return [0, 1, 2].map(k => point[(k + 3 - axis) % 3]);
}

/** @param {number} axis @returns {Mesh} */
function cylinderMesh(axis) {
  const onSide = (segment, end) => lit(around(axis, segment, 1, end), around(axis, segment, 1, 0));
  const onEnd = (segment, radius, end) => lit(around(axis, segment, radius, end), around(axis, 0, 0, end));
  return {
    triangles: upTo(SEGMENTS).flatMap(n => [...halves([onSide(n, -1), onSide(n + 1, -1), onSide(n + 1, 1), onSide(n, 1)]),
      ...[-1, 1].flatMap(end => [onEnd(n, 0, end), onEnd(n, 1, end), onEnd(n + end, 1, end)])]),
    edges: upTo(SEGMENTS).flatMap(n => [-1, 1].flatMap(end => [around(axis, n, 1, end), around(axis, n + 1, 1, end)]))};
}

/** @returns {Mesh} */
function ballMesh() {
  const at = (segment, ring) => {
    const angle = 2 * Math.PI * ring / SEGMENTS, point = around(2, segment, Math.sin(angle), -Math.cos(angle));
    return lit(point, point);
  };
  const quads = upTo(SEGMENTS / 2).flatMap(ring => upTo(SEGMENTS).map(n => [at(n, ring), at(n + 1, ring), at(n + 1, ring + 1), at(n, ring + 1)]));
  return {triangles: quads.flatMap(halves), edges: upTo(SEGMENTS).flatMap(n => [around(2, n, 1, 0), around(2, n + 1, 1, 0)])};
}

/** The key of each mesh lists the axes on which it is round. @type {Object<string, Mesh>} */
const MESHES = {
  '': {triangles: FACE_CORNERS.flatMap((face, side) => halves(face.map(index => lit(CORNERS[index], FACE_NORMALS[side])))),
    edges: EDGE_CORNERS.map(index => CORNERS[index])},
  '1,2': cylinderMesh(0), '0,2': cylinderMesh(1), '0,1': cylinderMesh(2), '0,1,2': ballMesh()};

/** @param {{round?: number[]}} piece @returns {Mesh} */
const meshOf = piece => MESHES[(piece.round ?? []).join()];

/** @param {{low: number[], high: number[]}} box @param {number[]} point of a mesh @returns {number[]} */
const pointIn = (box, point) => point.map((part, k) => (box.low[k] * (1 - part) + box.high[k] * (1 + part)) / 2);
