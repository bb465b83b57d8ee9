// Small pictures of a load as it grows, seen from the door. They are drawn pixel by pixel, since paper needs hundreds, with or without WebGL.
'use strict';

const [SKETCH_WIDTH, SKETCH_HEIGHT] = [600, 340];
/** Where the eye is, in radians: to the left of the way out of the door, and above the floor. */
const [SKETCH_BEARING, SKETCH_ELEVATION] = [0.95, 0.33];

/** What is nearest to the eye at each pixel: how near it is, which piece, and how bright. */
class Raster {
  constructor() {
    this.nearness = new Float32Array(SKETCH_WIDTH * SKETCH_HEIGHT).fill(-Infinity);
    this.piece = new Int32Array(this.nearness.length).fill(-1);
    this.light = new Float32Array(this.nearness.length);
  }

  /** @param {number[][]} corners of a triangle, each a column, a row and a nearness @param {number} piece @param {number} light */
  fill([a, b, c], piece, light) {
    const spread = (p, q, x, y) => (q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]);
    const area = spread(a, b, c[0], c[1]);
    if (area === 0) return;
    const range = (k, size) => [Math.max(0, Math.ceil(Math.min(a[k], b[k], c[k]))), Math.min(size - 2, Math.max(a[k], b[k], c[k]))];
    const [left, right] = range(0, SKETCH_WIDTH), [top, bottom] = range(1, SKETCH_HEIGHT);
    for (let y = top; y <= bottom; ++y) {
      for (let x = left; x <= right; ++x) {
        const u = spread(b, c, x, y) / area, v = spread(c, a, x, y) / area, w = 1 - u - v;
        const at = y * SKETCH_WIDTH + x, nearness = u * a[2] + v * b[2] + w * c[2];
        if (Math.min(u, v, w) < -1e-9 || nearness <= this.nearness[at]) continue;
        this.nearness[at] = nearness;
        this.piece[at] = piece;
        this.light[at] = light;
      }
    }
  }

  /** @param {number} at a pixel @returns {number} how bright it is, with edges dark */
  shadeAt(at) {
    const differs = other => this.piece[other] !== this.piece[at] || Math.abs(this.light[other] - this.light[at]) > 0.1;
    return differs(at + 1) || differs(at + SKETCH_WIDTH) || this.piece[at - 1] < 0 || this.piece[at - SKETCH_WIDTH] < 0 ? 0.4 : this.light[at];
  }
}

class Sketch {
  /** @param {Load} load */
  constructor(load) {
    const [cos, sin, level, rise] = [Math.cos(SKETCH_BEARING), Math.sin(SKETCH_BEARING), Math.cos(SKETCH_ELEVATION), Math.sin(SKETCH_ELEVATION)];
    const turned = point => {
      const [x, y, z] = load.fromWalls(point), towards = x * cos - y * sin;
      return [x * sin + y * cos, towards * rise - z * level, towards * level + z * rise];
    };
    const corners = CORNERS.map(point => turned(pointIn(load.bounds, point))), margin = 12;
    const [low, high] = [Math.min, Math.max].map(extreme => [0, 1].map(k => extreme(...corners.map(corner => corner[k]))));
    const scale = Math.min(...[SKETCH_WIDTH, SKETCH_HEIGHT].map((size, k) => (size - 2 * margin) / (high[k] - low[k])));
    /** @param {number[]} point @returns {number[]} */
    this.project = point => turned(point).map((part, k) => (k < 2 ? margin + (part - low[k]) * scale : part));
    this.load = load;
    this.loaded = new Raster();
  }

  /** Draws pieces, by default among those that are loaded. @param {number[]} indices @param {Raster} raster */
  add(indices, raster = this.loaded) {
    for (const index of indices) {
      const piece = this.load.pieces[index], {triangles} = meshOf(piece);
      const corners = triangles.map(({point}) => this.project(pointIn(piece, point)));
      for (let n = 0; n < corners.length; n += 3) raster.fill(corners.slice(n, n + 3), index, triangles[n].light);
    }
  }

  /** What is loaded is grey, and the next pieces are in colour. Where they are hidden, they shine through. @param {number[]} indices @returns {ImageData} */
  pixelsWith(indices) {
    const {loaded} = this, next = new Raster(), image = new ImageData(SKETCH_WIDTH, SKETCH_HEIGHT);
    const colours = new Map(indices.map(index => [index, new THREE.Color(this.load.pieces[index].colour).toArray()]));
    this.add(indices, next);
    for (let at = 0; at < next.piece.length; ++at) {
      if (next.piece[at] < 0 && loaded.piece[at] < 0) continue;
      const colour = colours.get(next.piece[at]), share = !colour ? 0 : next.nearness[at] > loaded.nearness[at] ? 1 : 0.4;
      const grey = share < 1 ? (1 - share) * (70 + 160 * loaded.shadeAt(at)) : 0, shade = colour ? 255 * share * next.shadeAt(at) : 0;
      for (let k = 0; k < 3; ++k) image.data[4 * at + k] = grey + (colour ? shade * colour[k] : 0);
      image.data[4 * at + 3] = 255;
    }
    return image;
  }

  /** Loads more pieces. @param {number[]} indices @param {string} label @returns {HTMLCanvasElement} the picture of that */
  step(indices, label) {
    const canvas = element('canvas', {width: SKETCH_WIDTH, height: SKETCH_HEIGHT, role: 'img', 'aria-label': label});
    const pen = canvas.getContext('2d', {willReadFrequently: true});
    /** @param {number[]} point @returns {[number, number]} */
    const at = point => [this.project(point)[0], this.project(point)[1]];
    pen.putImageData(this.pixelsWith(indices), 0, 0);
    this.add(indices);
    Object.assign(pen, {font: 'bold 15px sans-serif', textAlign: 'center', textBaseline: 'middle', strokeStyle: '#fff', lineWidth: 3, lineJoin: 'round'});
    for (const index of indices) {
      const middle = at(pointIn(this.load.pieces[index], [0, 0, 0]));
      pen.strokeText(String(index + 1), ...middle);
      pen.fillText(String(index + 1), ...middle);
    }
    Object.assign(pen, {globalCompositeOperation: 'destination-over', strokeStyle: '#5d6b7e', lineWidth: 1});
    for (const [from, to] of this.load.holdEdges) {
      pen.moveTo(...at(from));
      pen.lineTo(...at(to));
    }
    pen.stroke();
    return canvas;
  }
}
