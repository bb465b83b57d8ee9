// The load in 3D. All pieces are one mesh in loading order, so the slider only changes how much of it is drawn.
'use strict';

/** @param {Float32Array} values @returns {THREE.BufferGeometry} */
function geometryOf(values) {
  return new THREE.BufferGeometry().setAttribute('position', new THREE.BufferAttribute(values, 3));
}

/** @param {Object[]} boxes @param {Object} look @returns {THREE.Mesh} */
function solids(boxes, look) {
  const positions = new Float32Array(3 * sum(boxes, box => meshOf(box).triangles.length)), colours = positions.slice();
  let at = 0;
  for (const box of boxes) {
    const colour = new THREE.Color(box.colour).toArray();
    for (const {point, light} of meshOf(box).triangles) {
      for (let k = 0; k < 3; ++k, ++at) {
        positions[at] = partIn(box, point, k);
        colours[at] = Math.min(1, colour[k] * light);
      }
    }
  }
  const geometry = geometryOf(positions).setAttribute('color', new THREE.BufferAttribute(colours, 3));
  return new THREE.Mesh(geometry, new THREE.MeshBasicMaterial(
    {vertexColors: THREE.VertexColors, polygonOffset: true, polygonOffsetFactor: 1, polygonOffsetUnits: 1, ...look}));
}

/** @param {number[] | Float32Array} ends @param {Object} look @returns {THREE.LineSegments} */
const lines = (ends, look) => new THREE.LineSegments(geometryOf(new Float32Array(ends)), new THREE.LineBasicMaterial({transparent: true, ...look}));

/** @param {Object[]} boxes @param {Object} look @returns {THREE.LineSegments} */
function outlines(boxes, look) {
  const ends = new Float32Array(3 * sum(boxes, box => meshOf(box).edges.length));
  let at = 0;
  for (const box of boxes) {
    for (const point of meshOf(box).edges) for (let k = 0; k < 3; ++k) ends[at++] = partIn(box, point, k);
  }
  return lines(ends, look);
}

/** Frees what a group holds, which the browser would not. @param {THREE.Group} group */
function clear(group) {
  for (const child of [...group.children]) {
    group.remove(child);
    child.geometry.dispose();
    child.material.dispose();
  }
}

/** @param {THREE.Ray} ray @param {Object} piece @returns {number} how far the ray goes to the piece, or Infinity */
function distanceAlong(ray, piece) {
  const corners = meshOf(piece).triangles.map(({point}) => new THREE.Vector3(...pointIn(piece, point))), hit = new THREE.Vector3();
  let least = Infinity;
  for (let n = 0; n < corners.length; n += 3) {
    if (ray.intersectTriangle(corners[n], corners[n + 1], corners[n + 2], false, hit)) least = Math.min(least, hit.distanceTo(ray.origin));
  }
  return least;
}

class Scene {
  /** @param {HTMLElement} host @returns {?Scene} null where the browser has no WebGL */
  static open(host) {
    const canvas = element('canvas', {role: 'img', 'aria-label': 'The load in 3D'});
    const context = canvas.getContext('webgl', {alpha: true, antialias: true, preserveDrawingBuffer: true});
    host.append(context ? canvas : element('p', {}, 'This browser has no WebGL, so only the flat views are shown.'));
    return context ? new Scene(host, new THREE.WebGLRenderer({canvas, context, alpha: true})) : null;
  }

  constructor(host, renderer) {
    this.host = host;
    this.renderer = renderer;
    this.parts = new THREE.Group();
    this.marks = new THREE.Group();
    this.world = new THREE.Scene().add(this.parts, this.marks);
    this.camera = new THREE.PerspectiveCamera(22, 1);
    this.camera.up.set(0, 0, 1);
    this.orbit = new THREE.OrbitControls(this.camera, renderer.domElement);
    this.tooltip = host.appendChild(element('div', {id: 'tooltip', hidden: ''}));
    renderer.setPixelRatio(window.devicePixelRatio);
    this.orbit.addEventListener('change', () => this.draw());
    // Edges take most of the time of a frame, so a large load turns without them.
    this.orbit.addEventListener('start', () => { this.edges.visible = !this.load.pieces[0]?.isCoarse; });
    this.orbit.addEventListener('end', () => {
      this.edges.visible = true;
      this.draw();
    });
    renderer.domElement.addEventListener('pointermove', event => this.hover(event));
    renderer.domElement.addEventListener('pointerleave', () => { this.tooltip.hidden = true; });
    new ResizeObserver(() => this.resize()).observe(host);
  }

  resize() {
    if (this.host.clientWidth === 0) return;
    this.renderer.setSize(this.host.clientWidth, this.host.clientHeight);
    this.camera.aspect = this.host.clientWidth / this.host.clientHeight;
    this.camera.updateProjectionMatrix();
    this.draw();
  }

  /** Draws once the current event has been handled, however often it is called until then. */
  draw() {
    this.drawing ??= Promise.resolve().then(() => {
      this.drawing = null;
      this.renderer.render(this.world, this.camera);
    });
  }

  /** Steps back until the whole hold is in view. @param {{low: number[], high: number[]}} bounds */
  frame(bounds) {
    const corners = CORNERS.map(point => new THREE.Vector3(...pointIn(bounds, point)));
    const middle = corners[0].clone().add(corners[7]).multiplyScalar(0.5), reach = corners[0].distanceTo(corners[7]);
    Object.assign(this.camera, {near: reach / 20, far: 50 * reach});
    this.resize();
    this.orbit.target.copy(middle);
    const inView = point => point.clone().project(this.camera).toArray().slice(0, 2).every(value => Math.abs(value) < 0.92);
    for (let distance = reach / 2; distance < 20 * reach; distance *= 1.03) {
      this.camera.position.copy(middle).addScaledVector(new THREE.Vector3(0.5, -0.85, 0.42), distance);
      this.camera.lookAt(middle);
      this.camera.updateMatrixWorld();
      if (corners.every(inView)) break;
    }
    this.radius = this.camera.position.distanceTo(middle) / 220;
    this.orbit.update();
  }

  /** @param {Load} load */
  setLoad(load) {
    clear(this.parts);
    clear(this.marks);
    const sizeOf = ({hold}) => [hold.low, hold.high].join();
    if (!this.load || sizeOf(this.load) !== sizeOf(load)) this.frame(load.bounds);
    this.load = load;
    const {hold} = load, aim = load.aim(), limits = load.limits();
    const seeThrough = {transparent: true, depthWrite: false, opacity: 0.3};
    const onTop = {transparent: true, depthTest: false};
    const ball = (radius, look) => new THREE.Mesh(new THREE.SphereBufferGeometry(radius, 24, 16), new THREE.MeshBasicMaterial({...onTop, ...look}));
    this.cargo = solids(load.pieces, {});
    this.edges = outlines(load.pieces, {color: '#17212f', opacity: 0.45});
    this.gravity = ball(this.radius, {color: GRAVITY_COLOUR});
    this.gravity.renderOrder = 3;
    const deck = {low: [hold.low[0], hold.low[1], hold.low[2] - this.radius], high: [hold.high[0], hold.high[1], hold.low[2] - this.radius / 10], colour: '#b9c4d4'};
    const keepOut = (hold.keep_out ?? []).map(region => ({low: region.min, high: region.max, colour: '#5d6b7e'}));
    this.parts.add(this.cargo, this.edges, this.gravity, solids([deck, ...keepOut], {...seeThrough, opacity: 0.5}),
      lines(load.holdEdges.flat(2), {color: '#44536a'}));
    if (limits) this.parts.add(solids([{...limits, colour: TARGET_COLOUR}], {...seeThrough, ...onTop, opacity: 0.1}), outlines([limits], {color: TARGET_COLOUR, ...onTop}));
    if (aim) {
      const target = ball(1.5 * this.radius, {color: TARGET_COLOUR, opacity: 0.85});
      target.position.set(...aim);
      target.renderOrder = 2;
      this.parts.add(target, lines([...aim, ...load.gravity], {color: '#fff', ...onTop}));
    }
  }

  /** @param {number} count how many pieces are in */
  showFirst(count) {
    this.count = count;
    const meshes = this.load.pieces.slice(0, count).map(meshOf);
    this.cargo.geometry.setDrawRange(0, sum(meshes, mesh => mesh.triangles.length));
    this.edges.geometry.setDrawRange(0, sum(meshes, mesh => mesh.edges.length));
    const gravity = this.load.gravityOf(count);
    this.gravity.visible = gravity !== null;
    if (gravity) this.gravity.position.set(...gravity);
    this.draw();
  }

  /** Shows boxes through whatever is in front of them. @param {Object[]} boxes each with its colour */
  mark(boxes) {
    clear(this.marks);
    const onTop = {transparent: true, depthTest: false};
    if (boxes.length > 0) this.marks.add(solids(boxes, {...onTop, opacity: 0.45}), outlines(boxes, {...onTop, color: '#17212f'}));
    this.draw();
  }

  /** @param {MouseEvent} event @returns {THREE.Ray} from the eye through the pointer */
  rayOf(event) {
    const caster = new THREE.Raycaster(), {left, top, width, height} = this.host.getBoundingClientRect();
    caster.setFromCamera({x: 2 * (event.clientX - left) / width - 1, y: 1 - 2 * (event.clientY - top) / height}, this.camera);
    return caster.ray;
  }

  /** @param {MouseEvent} event @returns {number} the index of the piece under the pointer, or -1 */
  pieceAt(event) {
    const ray = this.rayOf(event), box = new THREE.Box3(), hit = new THREE.Vector3();
    let nearest = -1, least = Infinity;
    this.load.pieces.slice(0, this.count).forEach((piece, index) => {
      box.min.fromArray(piece.low);
      box.max.fromArray(piece.high);
      const distance = ray.intersectBox(box, hit) ? distanceAlong(ray, piece) : Infinity;
      if (distance < least) [nearest, least] = [index, distance];
    });
    return nearest;
  }

  /** @param {PointerEvent} event */
  hover(event) {
    const nearest = event.buttons === 0 ? this.pieceAt(event) : -1;
    this.tooltip.hidden = nearest < 0;
    if (nearest < 0) return;
    const {placement, item} = this.load.pieces[nearest], unit = this.load.lengthUnit;
    this.tooltip.replaceChildren(element('b', {}, placement.id), [
      `No. ${nearest + 1} in the loading order`, `${sizeText(item, placement)} ${unit}`,
      `Centre at ${placement.center.map(value => this.load.position(value)).join(' / ')} ${unit}`,
      ...(this.load.hasMasses ? [`${number(item.mass)} ${this.load.massUnit}`] : [])].join('\n'));
    this.tooltip.style.left = `${Math.min(event.offsetX + 14, this.host.clientWidth - this.tooltip.offsetWidth)}px`;
    this.tooltip.style.top = `${Math.min(event.offsetY + 14, this.host.clientHeight - this.tooltip.offsetHeight)}px`;
  }
}
