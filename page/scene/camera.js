// Moves a camera as a drag does. Distances on the screen are in heights of the picture.

/** @typedef {import("./types.js").Camera} Camera */
/** @typedef {number[]} Vector */

/** @type {(a: Vector, b: Vector, times: number) => Vector} */
const add = (a, b, times) => a.map((part, k) => part + times * b[k]);
/** @type {(a: Vector, times: number) => Vector} */
const scale = (a, times) => a.map((part) => part * times);
/** @type {(a: Vector, b: Vector) => number} */
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
/** @type {(a: Vector, b: Vector) => Vector} */
const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);
/** @type {(a: Vector) => Vector} */
const unit = (a) => scale(a, 1 / Math.hypot(...a));

const STEEPEST = Math.PI / 2 - 0.01;

/** @param {Camera} camera */
function axes({ eye, target, up }) {
  const offset = add(eye, target, -1);
  const back = unit(offset);
  const candidates = [up, [0, 0, -1], [0, 1, 0]].map((way) => cross(unit(way), back));
  const right = unit(candidates.find((side) => Math.hypot(...side) > 1e-9) ?? [1, 0, 0]);
  return { back, right, above: cross(back, right), distance: Math.hypot(...offset) };
}

/**
 * @param {Camera} camera
 * @param {number} across
 * @param {number} down
 * @returns {Camera}
 */
export function orbit(camera, across, down) {
  const { back, right, distance } = axes(camera);
  const up = unit(camera.up);
  const front = cross(right, up);
  const turn = -Math.PI * across;
  const rise = Math.min(Math.max(Math.atan2(dot(back, up), dot(back, front)) + Math.PI * down, -STEEPEST), STEEPEST);
  const level = add(scale(front, Math.cos(turn)), right, Math.sin(turn));
  return { ...camera, eye: add(camera.target, add(scale(level, Math.cos(rise)), up, Math.sin(rise)), distance) };
}

/**
 * What lies as far away as the target follows the pointer.
 * @param {Camera} camera
 * @param {number} across
 * @param {number} down
 * @returns {Camera}
 */
export function pan(camera, across, down) {
  const { right, above, distance } = axes(camera);
  const span = camera.height ?? 2 * distance * Math.tan(((camera.fov ?? 40) * Math.PI) / 360);
  const shift = add(scale(right, -across), above, down);
  return { ...camera, eye: add(camera.eye, shift, span), target: add(camera.target, shift, span) };
}

/**
 * @param {Camera} camera
 * @param {number} factor above 1 shows more
 * @returns {Camera}
 */
export function zoom(camera, factor) {
  const { back, distance } = axes(camera);
  const span = (camera.height ?? distance) * factor;
  if (span < 1e-6 * Math.hypot(...camera.target) + 1e-12 || span > 1e15) return camera;
  return camera.height ? { ...camera, height: span } : { ...camera, eye: add(camera.target, back, span) };
}

/**
 * With enough digits to place it within a pixel.
 * @param {Camera} camera
 */
export function toLua(camera) {
  const span = camera.height ?? axes(camera).distance;
  const places = Math.min(Math.max(4 - Math.floor(Math.log10(span)), 0), 20);
  /** @type {(values: number[], digits: number) => string} */
  const list = (values, digits) => `{ ${values.map((value) => Number(value.toFixed(digits))).join(", ")} }`;
  const keys = [`eye = ${list(camera.eye, places)}`, `target = ${list(camera.target, places)}`];
  const up = list(unit(camera.up), 4);
  if (up !== "{ 0, 1, 0 }") keys.push(`up = ${up}`);
  for (const [key, value] of Object.entries(camera)) {
    if (typeof value === "number" && value > 0) keys.push(`${key} = ${Number(value.toPrecision(6))}`);
  }
  return `camera = { ${keys.join(", ")} },`;
}
