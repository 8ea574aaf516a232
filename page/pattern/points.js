// Patterns as values. Points run in rows from the top, and each is 0xRRGGBB or TRANSPARENT.

/** @typedef {{ size: number, points: number[] }} Pattern */
/** @typedef {{ x: number, y: number }} Place */

export const TRANSPARENT = -1;
export const WHITE = 0xffffff;
export const SIZES = [16, 32, 64];

/**
 * Each covers the points whose offset from the pointer makes `off` zero.
 * @type {{ id: string, label: string, off: (right: number, down: number) => number }[]}
 */
export const BRUSHES = [
  { id: "block", label: "■ Block", off: (right, down) => Math.max(Math.abs(right), Math.abs(down)) },
  { id: "row", label: "— Row", off: (_, down) => down },
  { id: "column", label: "| Column", off: (right) => right },
  { id: "rising", label: "╱ Rising", off: (right, down) => right + down },
  { id: "falling", label: "╲ Falling", off: (right, down) => right - down },
];

/** @param {number} point */
export const toHex = (point) => `#${point.toString(16).padStart(6, "0")}`;

/** @param {string} hex */
export const fromHex = (hex) => parseInt(hex.slice(1), 16);

/** @param {number} point */
export const describe = (point) => (point === TRANSPARENT ? "transparent" : toHex(point));

/**
 * @param {number} size
 * @param {(x: number, y: number) => number} pointAt
 * @returns {Pattern}
 */
export function generate(size, pointAt) {
  return { size, points: Array.from({ length: size * size }, (_, i) => pointAt(i % size, Math.floor(i / size))) };
}

/**
 * @param {Pattern} a
 * @param {Pattern} b
 */
export const same = (a, b) => a.size === b.size && a.points.every((point, i) => point === b.points[i]);

/**
 * Repeats or crops from the lower left corner, where fills are anchored.
 * @param {Pattern} pattern
 * @param {number} size
 */
export function resized({ size: old, points }, size) {
  return generate(size, (x, y) => points[(old - 1 - ((size - 1 - y) % old)) * old + (x % old)]);
}

/**
 * The places from one to the other with no gaps, since a quick pointer skips some.
 * @param {Place} from
 * @param {Place} to
 */
export function placesBetween(from, to) {
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y), 1);
  return Array.from({ length: steps + 1 }, (_, i) => ({
    x: Math.round(from.x + ((to.x - from.x) * i) / steps),
    y: Math.round(from.y + ((to.y - from.y) * i) / steps),
  }));
}

/**
 * The colours in use, the commonest first.
 * @param {Pattern} pattern
 */
export function colorsOf({ points }) {
  /** @type {Map<number, number>} */
  const counts = new Map();
  for (const point of points) counts.set(point, (counts.get(point) ?? 0) + 1);
  counts.delete(TRANSPARENT);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([color]) => color);
}
