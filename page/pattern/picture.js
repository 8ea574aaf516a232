// Takes a pattern from a square of a picture. The browser decodes the file, and only the square's points go to
// the server, for the engine to reduce their colours.
import { post } from "../api.js";
import { find, toast } from "../dom.js";
import { checkField, choiceField, group, numberField, rebuilt } from "../fields.js";
import { blankContext, drawTiled } from "./drawing.js";
import { SIZES, TRANSPARENT, generate } from "./points.js";

/** @typedef {import("./points.js").Pattern} Pattern */
/** @typedef {{ x: number, y: number, side: number }} Square in the picture's pixels */

const MOST_COLORS = 256;
const SETTINGS_WIDTH = 420;

/**
 * @param {number} value
 * @param {number} min
 * @param {number} max
 */
const clamp = (value, min, max) => Math.min(Math.max(Math.round(value), min), max);

/**
 * @param {ImageBitmap} picture
 * @param {Square} square
 * @param {number} size
 */
function sampled(picture, { x, y, side }, size) {
  const context = blankContext(document.createElement("canvas"), size, size);
  Object.assign(context, { imageSmoothingEnabled: side > size, imageSmoothingQuality: "high" });
  context.drawImage(picture, x, y, side, side, 0, 0, size, size);
  const words = new DataView(context.getImageData(0, 0, size, size).data.buffer);
  return generate(size, (column, row) => {
    const rgba = words.getUint32(4 * (row * size + column));
    return (rgba & 255) < 128 ? TRANSPARENT : rgba >>> 8;
  });
}

export class PictureDialog {
  #dialog = find("picture-dialog", HTMLDialogElement);
  #canvas = find("picture", HTMLCanvasElement);
  #take = find("take", HTMLButtonElement);
  #input = find("picture-file", HTMLInputElement);
  #settings = { x: 0, y: 0, side: 1, size: 16, colors: 8, dither: false };
  /** @type {ImageBitmap | undefined} */
  #picture;
  /** @type {Pattern | undefined} */
  #result;
  #reducing = false;
  #fields = rebuilt(() => [this.#picture?.width, this.#picture?.height], () => this.#buildFields());

  /** @param {import("./editor.js").Editor} editor */
  constructor(editor) {
    find("picture-settings", HTMLElement).append(this.#fields.element);
    this.#input.addEventListener("change", () => {
      const file = this.#input.files?.[0];
      if (file) this.#open(file, editor.pattern.size);
      // So that choosing the same file again is a change.
      this.#input.value = "";
    });
    this.#take.addEventListener("click", () => this.#result && editor.replace(this.#result));
    this.#followDrags(find("picture-frame", HTMLElement));
  }

  choose() {
    this.#input.click();
  }

  /**
   * @param {File} file
   * @param {number} size
   */
  async #open(file, size) {
    const picture = await createImageBitmap(file).catch(() => undefined);
    if (!picture) return toast(`${file.name} is not a picture that this browser can read`, true);
    this.#picture?.close();
    this.#picture = picture;
    const { width, height } = picture;
    const scale = Math.min(Math.max(innerWidth - SETTINGS_WIDTH, 200) / width, (0.65 * innerHeight) / height);
    const [shownWidth, shownHeight] = [width, height].map((side) => Math.ceil(side * scale));
    const context = blankContext(this.#canvas, shownWidth, shownHeight);
    context.imageSmoothingEnabled = scale < 1;
    context.drawImage(picture, 0, 0, shownWidth, shownHeight);
    this.#dialog.showModal();
    const side = Math.max(size, Math.min(width, height) / 2);
    this.#set({ size, side, x: (width - side) / 2, y: (height - side) / 2 });
  }

  #buildFields() {
    const { width = 1, height = 1 } = this.#picture ?? {};
    /**
     * @param {"x" | "y" | "side" | "colors"} key
     * @param {string} label
     * @param {number} min
     * @param {number} max
     */
    const whole = (key, label, min, max) => numberField({
      id: `picture-${key}`, label, min, max, step: 1, whole: true, slider: [min, max],
      get: () => this.#settings[key], set: (value) => this.#set({ [key]: value }),
    });
    return group([
      group([
        whole("x", "Left", 0, width - 1), whole("y", "Top", 0, height - 1),
        whole("side", "Side", 1, Math.min(width, height)),
      ], "Square, in pixels"),
      group([
        choiceField({
          id: "picture-size", label: "Size", choices: SIZES,
          get: () => this.#settings.size, set: (size) => this.#set({ size }),
        }),
        whole("colors", "Colours", 1, MOST_COLORS),
        checkField({
          id: "picture-dither", label: "Dither",
          get: () => this.#settings.dither, set: (dither) => this.#set({ dither }),
        }),
      ], "Pattern"),
    ]);
  }

  /** @param {HTMLElement} frame */
  #followDrags(frame) {
    /** @type {{ x: number, y: number, moving?: Square } | undefined} */
    let start;
    /** @param {PointerEvent} event */
    const placeOf = ({ clientX, clientY }) => {
      const box = this.#canvas.getBoundingClientRect();
      const perPixel = (this.#picture?.width ?? 1) / box.width;
      return { x: (clientX - box.left) * perPixel, y: (clientY - box.top) * perPixel };
    };
    frame.addEventListener("pointerdown", (event) => {
      const moves = event.target !== this.#canvas && !event.shiftKey;
      start = { ...placeOf(event), moving: moves ? { ...this.#settings } : undefined };
      frame.setPointerCapture(event.pointerId);
    });
    frame.addEventListener("pointermove", (event) => {
      if (!start) return;
      const { x, y } = placeOf(event);
      const [right, down] = [x - start.x, y - start.y];
      if (start.moving) return this.#set({ x: start.moving.x + right, y: start.moving.y + down });
      const side = Math.max(Math.abs(right), Math.abs(down));
      this.#set({ side, x: start.x - (right < 0 ? side : 0), y: start.y - (down < 0 ? side : 0) });
    });
    frame.addEventListener("lostpointercapture", () => (start = undefined));
  }

  /** @param {Partial<Square & { size: number, colors: number, dither: boolean }>} changes */
  #set(changes) {
    if (!this.#picture) return;
    const { width, height } = this.#picture;
    const next = { ...this.#settings, ...changes };
    const side = clamp(next.side, 1, Math.min(width, height));
    const [x, y] = [clamp(next.x, 0, width - side), clamp(next.y, 0, height - side)];
    this.#settings = { ...next, x, y, side };
    Object.assign(find("region", HTMLElement).style, {
      left: `${(100 * x) / width}%`, width: `${(100 * side) / width}%`,
      top: `${(100 * y) / height}%`, height: `${(100 * side) / height}%`,
    });
    this.#fields.refresh();
    if (this.#reducing) return;
    this.#reduce().catch((error) => toast(error.message, true)).finally(() => (this.#reducing = false));
  }

  /** Goes on until the result is that of the latest settings, with one request at a time. */
  async #reduce() {
    this.#reducing = this.#take.disabled = true;
    for (let done; this.#picture && done !== this.#settings; ) {
      const { size, colors, dither } = (done = this.#settings);
      const response = await post("pattern/reduce", { ...sampled(this.#picture, done, size), colors, dither });
      /** @type {Pattern} */
      const result = await response.json();
      const preview = find("picture-result", HTMLCanvasElement);
      drawTiled(preview, result, Math.ceil(preview.clientHeight / (2 * size)));
      this.#result = result;
    }
    this.#take.disabled = false;
  }
}
