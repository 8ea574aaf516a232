// Puts patterns on canvases. Transparent points are left clear, for the stylesheet's chequers to show.
import { TRANSPARENT } from "./points.js";

/** @typedef {import("./points.js").Pattern} Pattern */

/**
 * Clears a canvas and gives it a size in pixels.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function blankContext(canvas, width, height) {
  Object.assign(canvas, { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.imageSmoothingEnabled = false;
  return context;
}

/**
 * A canvas with one pixel for each point.
 * @param {Pattern} pattern
 */
export function tileOf({ size, points }) {
  const pixels = new ImageData(size, size);
  const words = new DataView(pixels.data.buffer);
  points.forEach((point, i) => words.setUint32(4 * i, point === TRANSPARENT ? 0 : point * 256 + 255));
  const context = blankContext(document.createElement("canvas"), size, size);
  context.putImageData(pixels, 0, 0);
  return context.canvas;
}

/**
 * Repeats a pattern over a canvas from the lower left corner, as the engine fills an image.
 * @param {HTMLCanvasElement} canvas
 * @param {Pattern} pattern
 * @param {number} zoom the side of a point, in CSS pixels
 */
export function drawTiled(canvas, pattern, zoom) {
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
  const context = blankContext(canvas, width, height);
  const scale = Math.max(1, Math.round(zoom * devicePixelRatio));
  context.fillStyle = context.createPattern(tileOf(pattern), "repeat") ?? "";
  context.setTransform(scale, 0, 0, scale, 0, height);
  context.fillRect(0, -height, width, height);
}
