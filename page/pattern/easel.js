// The canvas that is painted on, and the tiled view that can take its place.
import { find } from "../dom.js";
import { blankContext, drawTiled, tileOf } from "./drawing.js";
import { TRANSPARENT, describe, placesBetween } from "./points.js";

/** @typedef {import("./points.js").Place} Place */

const MARGIN = 40;
const POINTS_BETWEEN_GUIDES = 8;
/** @type {Record<string, number[] | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/**
 * @param {CanvasRenderingContext2D} context
 * @param {number} size
 * @param {number} cell
 */
function drawGrid(context, size, cell) {
  for (let i = 1; i < size; i++) {
    context.fillStyle = i % POINTS_BETWEEN_GUIDES ? "#70707040" : "#707070b0";
    context.fillRect(i * cell, 0, 1, size * cell);
    context.fillRect(0, i * cell, size * cell, 1);
  }
}

/** @param {import("./editor.js").Editor} editor */
export function startEasel(editor) {
  const easel = find("easel", HTMLElement);
  const canvas = find("canvas", HTMLCanvasElement);
  const wall = find("wall", HTMLCanvasElement);
  /** @type {Place | undefined} */
  let cursor;
  /** @type {{ ink: number, last: Place } | undefined} */
  let stroke;

  /** @param {Place} place */
  const isInside = ({ x, y }) => Math.min(x, y) >= 0 && Math.max(x, y) < editor.pattern.size;

  /**
   * @param {CanvasRenderingContext2D} context
   * @param {Place} place
   * @param {number} cell
   */
  function outlineBrush(context, place, cell) {
    const { size } = editor.pattern;
    for (let i = 0; i < size * size; i++) {
      const [x, y] = [i % size, Math.floor(i / size)];
      if (editor.tools.matching ? x !== place.x || y !== place.y : !editor.reaches(place, x, y)) continue;
      ["#000a", "#fff"].forEach((color, inset) => {
        context.strokeStyle = color;
        context.strokeRect(x * cell + inset + 0.5, y * cell + inset + 0.5, cell - 2 * inset, cell - 2 * inset);
      });
    }
  }

  function draw() {
    const { pattern, tools } = editor;
    if (cursor && !isInside(cursor)) cursor = undefined;
    canvas.hidden = tools.tiled;
    wall.hidden = !tools.tiled;
    find("place", HTMLElement).textContent =
      cursor ? `${cursor.x}, ${pattern.size - 1 - cursor.y}  ${describe(editor.pointAt(cursor))} ` : "";
    if (tools.tiled) return drawTiled(wall, pattern, tools.zoom);
    const room = (Math.min(easel.clientWidth, easel.clientHeight) - MARGIN) * devicePixelRatio;
    const cell = Math.max(2, Math.floor(room / pattern.size));
    const side = cell * pattern.size;
    const context = blankContext(canvas, side, side);
    canvas.style.width = `${side / devicePixelRatio}px`;
    canvas.classList.toggle("matching", tools.matching);
    context.drawImage(tileOf(pattern), 0, 0, side, side);
    drawGrid(context, pattern.size, cell);
    if (cursor) outlineBrush(context, cursor, cell);
  }

  /** @param {PointerEvent} event */
  function placeOf({ clientX, clientY }) {
    const box = canvas.getBoundingClientRect();
    const perPixel = editor.pattern.size / box.width;
    return { x: Math.floor((clientX - box.left) * perPixel), y: Math.floor((clientY - box.top) * perPixel) };
  }

  /** @param {Place} place */
  function match(place) {
    editor.choose(editor.pointAt(place));
    editor.use({ matching: false });
  }

  canvas.addEventListener("pointerdown", (event) => {
    cursor = placeOf(event);
    if (!isInside(cursor) || event.button === 1) return;
    if (editor.tools.matching || event.altKey) return match(cursor);
    canvas.setPointerCapture(event.pointerId);
    stroke = { ink: event.button === 2 ? TRANSPARENT : editor.ink, last: cursor };
    editor.paint([cursor], stroke.ink);
  });
  canvas.addEventListener("pointermove", (event) => {
    cursor = placeOf(event);
    if (!stroke) return draw();
    const places = placesBetween(stroke.last, cursor).filter(isInside);
    stroke.last = cursor;
    editor.paint(places, stroke.ink);
  });
  canvas.addEventListener("lostpointercapture", () => (stroke = undefined));
  canvas.addEventListener("pointerleave", () => {
    cursor = undefined;
    draw();
  });
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("keydown", (event) => {
    const step = ARROWS[event.key];
    if (!step && event.key !== " ") return;
    event.preventDefault();
    const { size } = editor.pattern;
    if (!cursor) cursor = { x: 0, y: size - 1 };
    else if (step) cursor = { x: (cursor.x + step[0] + size) % size, y: (cursor.y + step[1] + size) % size };
    if (step) draw();
    else if (editor.tools.matching) match(cursor);
    else editor.paint([cursor], editor.ink);
  });
  wall.addEventListener("click", () => editor.use({ tiled: false }));
  new ResizeObserver(draw).observe(easel);
  editor.addEventListener("change", draw);
}
