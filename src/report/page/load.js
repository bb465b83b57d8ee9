// A plan as three-dimensional pieces. The paper's models may have more or fewer axes: the first three are shown.
'use strict';

const CARGO_COLOURS = ['#4f86d9', '#f0a04b', '#55b08a', '#d9706c', '#9a86d6', '#e3c654', '#56b4c8', '#d98bb6',
  '#8fb35a', '#b98f6a', '#7d95b3', '#e68a5c'];
const GRAVITY_COLOUR = '#d61f45';
const TARGET_COLOUR = '#0b7a55';
/** In a larger load, round pieces are drawn with fewer corners. */
const MOST_FINE_PIECES = 1500;

const catalogues = new WeakMap();

/** @param {Object[]} items @returns {Map<string, {item: Object, colour: string}>} by id */
function catalogueOf(items) {
  if (!catalogues.has(items)) catalogues.set(items, new Map(items.map((item, index) => [item.id, {item, colour: CARGO_COLOURS[index % CARGO_COLOURS.length]}])));
  return catalogues.get(items);
}

/** @template T @param {T[]} values @param {function(T): number} figureOf @returns {number} */
const sum = (values, figureOf) => values.reduce((total, value) => total + figureOf(value), 0);

/** @param {{items: Object[]}} problem @returns {number} */
const piecesListed = problem => sum(problem.items, item => item.count ?? 1);

/** @param {Object} item @returns {boolean} whether it is in the hold before loading begins */
const isAboard = item => Boolean(item.fixed) && !item.pinned;

/** @param {Object} item @returns {number} the share of its bounding box that a piece fills */
function solidShare(item) {
  let share = item.shape === 'cylinder' ? Math.PI / 4 : 1;
  for (let n = item.shape === 'ball' ? item.size.length : 0; n > 1; n -= 2) share *= Math.PI / 2 / n;
  return share;
}

/** @param {Object} item @param {Object} placement @returns {number[]} those of the first three axes on which it is round */
function roundAxes(item, placement) {
  if (item.shape === 'cylinder') return [0, 1, 2].filter(k => k !== placement.axis);
  return item.shape === 'ball' && item.size.length > 1 ? [0, 1, 2].slice(0, item.size.length) : [];
}

/** @param {Object} item @param {Object} placement @returns {string} its size as it is turned, without the unit */
function sizeText(item, placement) {
  if (item.shape === 'ball') return `Ø ${number(item.size[0])}`;
  if (item.shape === 'cylinder') return `Ø ${number(item.size[0])} × ${number(item.size[2])}`;
  return placement.size.map(edge => number(edge)).join(' × ');
}

class Load {
  /** @param {Object} problem @param {Object} plan as in their JSON files, or one load of a shipment */
  constructor(problem, plan) {
    const hold = problem.hold;
    const high = hold.size ?? hold.max, low = hold.min ?? high.map(() => 0);
    const thickness = (high[0] - low[0]) / 10;
    const padded = (values, filler) => [0, 1, 2].map(k => (k < values.length ? values[k] : filler));
    const product = values => values.reduce((a, b) => a * b, 1);
    const catalogue = catalogueOf(problem.items), isCoarse = plan.placements.length > MOST_FINE_PIECES;

    this.plan = plan;
    this.hasGravity = problem.model === 'load';
    this.hold = {...hold, low: padded(low, 0), high: padded(high, thickness)};
    this.lengthUnit = problem.units.length;
    this.massUnit = problem.units.mass;
    this.hasMasses = problem.items[0].mass !== undefined;
    this.pieces = plan.placements.map((placement, n) => {
      const center = padded(placement.center, thickness / 2), size = padded(placement.size, thickness);
      const {item, colour} = catalogue.get(placement.id);
      const volume = product(item.size) * solidShare(item);
      return {placement, item, colour, remarks: plan.remarks[n], round: roundAxes(item, placement), isCoarse, volume, mass: item.mass ?? volume,
        gravity: center.map((c, k) => c + (placement.cg_offset?.[k] ?? 0)),
        low: center.map((c, k) => c - size[k] / 2), high: center.map((c, k) => c + size[k] / 2)};
    });
    this.mass = sum(this.pieces, piece => piece.mass);
    this.volume = sum(this.pieces, piece => piece.volume);
    this.holdShare = this.volume / product(high.map((h, k) => h - low[k]));
    this.gravity = this.gravityOf(this.pieces.length);
    this.target = padded(plan.target, null);
    this.window = padded(plan.window, null);
    this.bounds = {
      low: this.hold.low.map((edge, k) => this.pieces.reduce((least, piece) => Math.min(least, piece.low[k]), edge)),
      high: this.hold.high.map((edge, k) => this.pieces.reduce((most, piece) => Math.max(most, piece.high[k]), edge))};
    this.holdEdges = contourEdges(this.hold);
  }

  /** @param {number} length @returns {string} no finer than a tape can measure */
  position(length) {
    const steps = 10 ** (3 - Math.floor(Math.log10(this.hold.high[0] - this.hold.low[0]) - 0.7));
    return number(Math.round(length * steps) / steps, 8);
  }

  /** @param {number[]} point @returns {number[]} how far it is from the far end, the left wall and the floor, as seen from the door */
  fromWalls(point) {
    const {low, high, door} = this.hold;
    return point.map((part, k) => (k < 2 && door?.at === 'min_x' ? high[k] - part : part - low[k]));
  }

  /** @param {{low: number[], high: number[]}} box @returns {number[]} the same for its nearest sides */
  distancesOf(box) {
    const [one, other] = [box.low, box.high].map(corner => this.fromWalls(corner));
    return one.map((part, k) => Math.min(part, other[k]));
  }

  /** @param {number} count @returns {?number[]} the centre of gravity of the first pieces */
  gravityOf(count) {
    const pieces = this.pieces.slice(0, count);
    const mass = sum(pieces, piece => piece.mass);
    return mass > 0 ? [0, 1, 2].map(k => sum(pieces, piece => piece.mass * piece.gravity[k]) / mass) : null;
  }

  /** @returns {?number[]} the target, level with the centre of gravity on its free axes */
  aim() {
    return this.gravity && this.target.some(value => value !== null) ? this.target.map((value, k) => value ?? this.gravity[k]) : null;
  }

  /** @returns {?{low: number[], high: number[]}} where the centre of gravity may be, if that is limited */
  limits() {
    if (this.window.every(range => !range)) return null;
    const edge = (end, wall) => this.window.map((range, k) => Math.min(Math.max(range?.[end] ?? wall[k], this.hold.low[k]), this.hold.high[k]));
    return {low: edge(0, this.hold.low), high: edge(1, this.hold.high)};
  }
}

/** @param {{low: number[], high: number[], cuts?: Object[]}} box @returns {number[][][]} its edges, with the cuts taken off */
function contourEdges(box) {
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const cross = (a, b) => [0, 1, 2].map(k => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
  const unit = (k, sign) => [0, 1, 2].map(axis => (axis === k ? sign : 0));
  const planes = [0, 1, 2].flatMap(k => [{normal: unit(k, 1), offset: box.high[k]}, {normal: unit(k, -1), offset: -box.low[k]}])
    .concat(box.cuts ?? []);
  // Each edge is the line where two planes meet, clipped by all the others.
  return planes.flatMap((a, i) => planes.slice(0, i).flatMap(b => {
    const along = cross(a.normal, b.normal), square = dot(along, along);
    if (square === 0) return [];
    const point = cross(b.normal, along).map((value, k) => (a.offset * value + b.offset * cross(along, a.normal)[k]) / square);
    let from = -Infinity, to = Infinity;
    for (const plane of planes.filter(other => other !== a && other !== b)) {
      const slope = dot(plane.normal, along), room = plane.offset - dot(plane.normal, point);
      if (slope > 0) to = Math.min(to, room / slope);
      else if (slope < 0) from = Math.max(from, room / slope);
      else if (room < 0) return [];
    }
    return from < to ? [[from, to].map(t => point.map((value, k) => value + t * along[k]))] : [];
  }));
}
