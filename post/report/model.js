// The report's 3D view. post/pictures/model.py packs its data; lengths are in millimetres.
import * as THREE from "three";
import { OrbitControls } from "orbit-controls";
import { sectionCorners } from "section";

const TYPES = { int8: Int8Array, uint16: Uint16Array, uint32: Uint32Array };
const AXIS = new THREE.Vector3(0, 0, 1);
const PEAK_ZOOM = 5;
const BURIED = 0.005; // of the wheel's radius
const figure = document.getElementById("model");
const part = (selector) => figure.querySelector(selector);
const [caseMenu, fieldMenu, cutMenu, shift] = ["case", "field", "cut", "shift"].map((name) => part(`[name=${name}]`));
const index = JSON.parse(document.getElementById("model-index").textContent);

async function unpack(text) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let place = 0; place < bytes.length; place++) bytes[place] = letters.charCodeAt(place);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"))).arrayBuffer();
}

function read(buffer, [type, offset, length, low, high]) {
  const array = new TYPES[type](buffer, offset, length);
  return low === undefined ? array : Float32Array.from(array, (step) => low + ((high - low) * step) / 65535);
}

// One sector's surface, and the bounds of the whole wheel.
function loadMesh(buffer, entry) {
  const points = read(buffer, entry.points), nodes = read(buffer, entry.nodes), faces = read(buffer, entry.faces);
  const triangles = new Uint32Array(2 * faces.length).map((_, at) => faces[6 * Math.floor(at / 12) + index.quarters[at % 12]]);
  const positions = new Float32Array(3 * nodes.length).map((_, at) => points[3 * nodes[Math.floor(at / 3)] + (at % 3)]);
  const geometry = new THREE.BufferGeometry().setIndex(new THREE.BufferAttribute(triangles, 1));
  geometry.setAttribute("position", new THREE.BufferAttribute(positions, 3));
  geometry.setAttribute("normal", new THREE.BufferAttribute(read(buffer, entry.normals), 3, true));
  geometry.computeBoundingBox();
  let radius = 0;
  for (let at = 0; at < points.length; at += 3) radius = Math.max(radius, Math.hypot(points[at], points[at + 1]));
  const turns = Array.from({ length: entry.sectors }, (_, sector) => (2 * Math.PI * sector) / entry.sectors);
  const { min, max } = geometry.boundingBox;
  return { ...entry, points, nodes, geometry, radius, turns, low: min.z, high: max.z, cells: entry.cells && read(buffer, entry.cells) };
}

// Colours come from a strip of one texel for each band, and one at either end for what lies off the scale.
function bandTexture({ legend, isSafetyFactor }) {
  const ends = [legend.off_scale ?? legend.colours[0], (!isSafetyFactor && legend.off_scale) || legend.colours.at(-1)];
  const channels = (colour) => [...[1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)), 255];
  const texture = new THREE.DataTexture(new Uint8Array([ends[0], ...legend.colours, ends[1]].flatMap(channels)), legend.colours.length + 2, 1);
  return Object.assign(texture, { colorSpace: THREE.SRGBColorSpace, needsUpdate: true });
}

// `stored` holds each vertex's value as it was packed, a safety factor as its inverse. A probe interpolates it.
function paint(geometry, stored, map) {
  const { levels } = map, bands = levels.length - 1, places = new Float32Array(2 * stored.length);
  stored.forEach((packed, vertex) => {
    const value = map.isSafetyFactor ? Math.min(1 / packed, levels[bands]) : packed;
    let band = 0;
    while (band < bands - 1 && value > levels[band + 1]) band++;
    const along = band + (value - levels[band]) / (levels[band + 1] - levels[band]);
    places[2 * vertex] = (1.002 + along * (1 - 0.004 / bands)) / (bands + 2);
  });
  geometry.dispose();
  geometry.setAttribute("uv", new THREE.BufferAttribute(places, 2)).userData = { stored };
}

function showLegend(legend) {
  part(".legend strong").textContent = legend.title;
  part(".bands").replaceChildren(...legend.labels.map((label, band) => {
    const span = document.createElement("span");
    span.style.borderColor = legend.colours[band] ?? "";
    span.append(Object.assign(document.createElement("i"), { textContent: label }));
    return span;
  }));
  part(".off").hidden = !legend.off_scale;
  part(".off").style.borderColor = legend.off_scale ?? "";
}

function fillMenu(menu, entries) {
  const chosen = menu.value;
  menu.replaceChildren(...entries.map(([value, text]) => new Option(text, value, false, `${value}` === chosen)));
}

class WheelView {
  constructor(canvas, context, buffer) {
    this.buffer = buffer;
    this.meshes = [];
    this.planes = [];
    this.renderer = Object.assign(new THREE.WebGLRenderer({ canvas, context }), { localClippingEnabled: true });
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.setClearColor("white");
    this.surface = new THREE.MeshLambertMaterial();
    this.inside = new THREE.MeshBasicMaterial({ color: "#8793a1", side: THREE.BackSide });
    this.face = new THREE.Mesh(undefined, new THREE.MeshLambertMaterial({ side: THREE.DoubleSide, flatShading: true }));
    this.sectors = new THREE.Group();
    this.camera = new THREE.OrthographicCamera();
    this.camera.up.set(0, 0, Math.sign(index.meshes[0].front[2]));
    const lamp = new THREE.DirectionalLight("white", 2.3);
    lamp.position.set(-0.35, 0.5, 1);
    this.camera.add(lamp, lamp.target);
    this.scene = new THREE.Scene().add(this.sectors, this.face, this.camera, new THREE.AmbientLight("white", 0.9));
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), { zoomToCursor: true, minZoom: 0.3, maxZoom: 300 });
    this.controls.addEventListener("change", () => this.redraw());
    this.rays = new THREE.Raycaster();
  }

  show() {
    const { mesh, maps } = index.cases[caseMenu.value];
    fillMenu(fieldMenu, Object.entries(maps).map(([name, map]) => [name, map.legend.title]));
    this.mesh = this.meshes[mesh] ??= loadMesh(this.buffer, index.meshes[mesh]);
    this.map = maps[fieldMenu.value];
    this.values = read(this.buffer, this.map.values);
    paint(this.mesh.geometry, Float32Array.from(this.mesh.nodes, (node) => this.values[node]), this.map);
    this.surface.map?.dispose();
    this.surface.map = this.face.material.map = bandTexture(this.map);
    showLegend(this.map.legend);
    part(".ring b").textContent = this.map.peak.words;
    this.cut();
  }

  // The side that the normal points to is taken away. The slider runs through the wheel along it.
  cut(isNew = false) {
    const { front, level, radius, low, high } = this.mesh, side = Math.sign(front[2]);
    const plane = { peak: this.map.opening, across: { normal: [0, 0, side], offset: side * level }, along: { normal: [0, -1, 0], offset: 0 } }[cutMenu.value];
    shift.disabled = !plane;
    this.planes = [];
    if (plane) {
      const normal = new THREE.Vector3(...plane.normal), reach = radius * Math.hypot(normal.x, normal.y);
      const ends = [Math.min(low * normal.z, high * normal.z) - reach, Math.max(low * normal.z, high * normal.z) + reach];
      if (isNew) shift.value = (plane.offset - ends[0]) / (ends[1] - ends[0]);
      this.planes = [new THREE.Plane(normal.negate(), ends[0] + shift.value * (ends[1] - ends[0]) + 1e-5 * radius)];
    }
    this.surface.clippingPlanes = this.inside.clippingPlanes = this.planes;
    const materials = plane && !this.mesh.cells ? [this.surface, this.inside] : [this.surface];
    this.sectors.clear().add(...materials.flatMap((material) => this.mesh.turns.map((turn) => new THREE.Mesh(this.mesh.geometry, material).rotateZ(turn))));
    this.face.geometry.dispose();
    this.face.geometry = this.cutFace();
    this.redraw();
  }

  cutFace() {
    const { points, cells, turns } = this.mesh, positions = [], stored = [], point = new THREE.Vector3();
    for (const turn of cells && this.planes.length ? turns : []) {
      const { x, y, z } = this.planes[0].normal.clone().applyAxisAngle(AXIS, -turn);
      const heights = this.values.map((_, node) => x * points[3 * node] + y * points[3 * node + 1] + z * points[3 * node + 2] + this.planes[0].constant);
      for (const [first, second, share] of sectionCorners(cells, heights, index.eighths, index.crossings)) {
        const between = (array, width, offset) => (1 - share) * array[width * first + offset] + share * array[width * second + offset];
        positions.push(...point.set(between(points, 3, 0), between(points, 3, 1), between(points, 3, 2)).applyAxisAngle(AXIS, turn));
        stored.push(between(this.values, 1, 0));
      }
    }
    const geometry = new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(positions, 3));
    paint(geometry, stored, this.map);
    return geometry;
  }

  look(eye, target, zoom) {
    const { radius, low, high } = this.mesh;
    this.reach = Math.hypot(radius, (high - low) / 2);
    this.controls.target.copy(target ?? new THREE.Vector3(0, 0, (low + high) / 2));
    this.camera.position.set(...eye).setLength(4 * this.reach).add(this.controls.target);
    Object.assign(this.camera, { zoom, near: 0, far: 8 * this.reach });
    this.controls.update();
    this.resize();
  }

  goToPeak() {
    cutMenu.value = "peak";
    this.cut(true);
    this.look(this.map.opening.eye, new THREE.Vector3(...this.map.peak.point), PEAK_ZOOM);
  }

  resize() {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    if (!width || !height) return;
    const scale = (1.04 * this.reach) / Math.min(width, 1.2 * height);
    Object.assign(this.camera, { left: -scale * width, right: scale * width, top: scale * height, bottom: -scale * height });
    this.camera.updateProjectionMatrix();
    this.renderer.setSize(width, height, false);
    this.redraw();
  }

  redraw() {
    part("output").hidden = true;
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.renderer.render(this.scene, this.camera);
      const peak = new THREE.Vector3(...this.map.peak.point), { x, y } = peak.clone().project(this.camera);
      Object.assign(part(".ring").style, { left: `${50 + 50 * x}%`, top: `${50 - 50 * y}%` });
      part(".ring").hidden = false;
      // A ray takes too long for every frame.
      clearTimeout(this.pause);
      this.pause = setTimeout(() => part(".ring").classList.toggle("behind", this.hit(x, y)?.point.distanceTo(peak) > BURIED * this.reach), 150);
    });
  }

  // The first place seen at a point of the screen, whose coordinates run from -1 to 1.
  hit(x, y) {
    this.rays.setFromCamera(new THREE.Vector2(x, y), this.camera);
    const isLeft = (hit) => hit.object === this.face || this.planes.every((plane) => plane.distanceToPoint(hit.point) >= 0);
    return this.rays.intersectObjects([this.sectors, this.face]).find(isLeft);
  }

  probe(x, y) {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement, output = part("output");
    const hit = this.hit((2 * x) / width - 1, 1 - (2 * y) / height);
    output.hidden = !hit || hit.object.material === this.inside;
    if (output.hidden) return;
    const { stored } = hit.object.geometry.userData, { a, b, c } = hit.face;
    const packed = hit.barycoord.dot(new THREE.Vector3(stored[a], stored[b], stored[c]));
    const digits = (value) => `${Number(value.toPrecision(Math.abs(value) < 1000 ? 3 : 4))}`;
    const value = this.map.isSafetyFactor ? (packed < 0.01 ? "over 100" : digits(1 / packed)) : digits(packed);
    const place = `radius ${digits(Math.hypot(hit.point.x, hit.point.y))} mm, axial ${digits(hit.point.z)} mm`;
    output.textContent = `${`${value} ${this.map.unit}`.trim()}\n${place}`;
    output.style.left = `${Math.max(0, Math.min(x + 14, width - output.offsetWidth))}px`;
    output.style.top = `${y + 70 < height ? y + 18 : y - 56}px`;
  }
}

function connect(view, canvas) {
  const wholeWheel = () => view.look(view.mesh.front, null, 1);
  caseMenu.onchange = fieldMenu.onchange = () => view.show();
  cutMenu.onchange = () => {
    view.cut(true);
    if (cutMenu.value !== "none") view.look(cutMenu.value === "peak" ? view.map.opening.eye : view.mesh.front, null, 1);
  };
  shift.oninput = () => view.cut();
  part("[name=peak]").onclick = () => view.goToPeak();
  part("[name=reset]").onclick = () => {
    cutMenu.value = "none";
    view.cut();
    wholeWheel();
  };
  canvas.onpointermove = (event) => event.buttons || view.probe(event.offsetX, event.offsetY);
  canvas.onclick = (event) => view.probe(event.offsetX, event.offsetY);
  canvas.onpointerleave = (event) => (part("output").hidden ||= event.pointerType === "mouse");
  fillMenu(caseMenu, index.cases.map((one, number) => [number, one.title]));
  cutMenu.value = "none"; // a browser may restore the menus when the page is reloaded
  view.show();
  wholeWheel();
  new ResizeObserver(() => view.resize()).observe(canvas);
}

const canvas = part("canvas"), context = canvas.getContext("webgl2", { antialias: true });
if (context) {
  connect(new WheelView(canvas, context, await unpack(document.getElementById("model-arrays").textContent)), canvas);
  part(".absent").hidden = true;
}
