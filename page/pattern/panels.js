// The controls around the canvas.
import { hsiToRgb, rgbToHex } from "../color.js";
import { element, find } from "../dom.js";
import { checkField, choiceField, group, mixerField, rebuilt, row } from "../fields.js";
import { drawTiled } from "./drawing.js";
import { BRUSHES, SIZES, colorsOf, describe, fromHex, generate, resized, toHex } from "./points.js";

/** @typedef {import("./editor.js").Editor} Editor */
/** @typedef {import("../fields.js").Field} Field */

const HUES = 20;
const MOST_LISTED = 64;
/** Saturation and intensity for each row of the palette: tints, shades, then muted colours. */
const TONES = [
  [15, 100], [30, 100], [50, 100], [72, 100], [100, 100], [100, 82], [100, 64], [100, 46], [100, 28],
  [60, 82], [60, 60], [60, 38], [30, 74], [30, 50],
];

function stockColors() {
  const rows = TONES.map(([saturation, intensity]) =>
    Array.from({ length: HUES }, (_, i) => [(360 * i) / HUES, saturation, intensity]));
  const greys = Array.from({ length: HUES }, (_, i) => [0, 0, (100 * i) / (HUES - 1)]);
  return [...rows, greys].flat().map((hsi) => fromHex(rgbToHex(hsiToRgb(hsi))));
}

/**
 * @param {HTMLElement} button
 * @param {() => boolean} pressed
 * @param {() => void} press
 * @returns {Field}
 */
function toggle(button, pressed, press) {
  button.addEventListener("click", press);
  return { element: button, refresh: () => button.setAttribute("aria-pressed", String(pressed())) };
}

/**
 * @param {string} className
 * @param {Field[]} fields
 */
function grid(className, fields) {
  const holder = group(fields);
  holder.element.className = className;
  return holder;
}

/**
 * The stock colours stay out of the tab order, since the mixer reaches them all from the keyboard.
 * @param {Editor} editor
 * @param {"stock" | "used"} kind
 * @param {number[]} colors
 */
function swatches(editor, kind, colors) {
  return grid(`swatches ${kind}`, colors.map((color) => {
    const name = toHex(color);
    const button = element("button", {
      title: name, "aria-label": name, "data-test": `${kind}-${name}`, tabindex: kind === "stock" ? -1 : 0,
    });
    button.style.background = name;
    return toggle(button, () => editor.ink === color, () => editor.choose(color));
  }));
}

/**
 * @param {Editor} editor
 * @param {"wrap" | "recolor"} id
 * @param {string} label
 * @param {string} hint
 */
function option(editor, id, label, hint) {
  const field = checkField({ id, label, get: () => editor.tools[id], set: (on) => editor.use({ [id]: on }) });
  field.element.append(element("span", { class: "hint" }, hint));
  return field;
}

/** @param {Editor} editor */
function palette(editor) {
  const current = element("div", { id: "current", role: "img" });
  const clear = toggle(element("button", { id: "transparent", title: "X" }, "Transparent"),
    () => editor.tools.transparent, () => editor.use({ transparent: !editor.tools.transparent }));
  const heading = element("p", { id: "color-count", class: "hint" });
  // Sorted by value, so that painting does not shuffle them.
  const listed = () => colorsOf(editor.pattern).slice(0, MOST_LISTED).sort((a, b) => a - b);
  function refresh() {
    const count = colorsOf(editor.pattern).length;
    heading.textContent = `${count} ${count === 1 ? "colour" : "colours"} in use`;
    current.style.background = editor.tools.transparent ? "" : toHex(editor.ink);
    current.setAttribute("aria-label", `Painting with ${describe(editor.ink)}`);
    clear.refresh();
  }
  return group([
    { element: row("Paint with", current, clear.element), refresh },
    swatches(editor, "stock", stockColors()),
    heading,
    rebuilt(listed, () => swatches(editor, "used", listed())),
  ]);
}

/** @param {Editor} editor */
function shape(editor) {
  const sizes = grid("buttons", SIZES.map((size) =>
    toggle(element("button", { "data-test": `size-${size}` }, String(size)),
      () => editor.pattern.size === size, () => editor.replace(resized(editor.pattern, size)))));
  return group([
    { element: row("Size", sizes.element), refresh: sizes.refresh },
    choiceField({
      id: "zoom", label: "Tile scale", choices: [1, 2, 4, 8], describe: (zoom) => `${zoom}×`,
      get: () => editor.tools.zoom, set: (zoom) => editor.use({ zoom }),
    }),
    option(editor, "wrap", "Wrap", "diagonals at the edges"),
  ]);
}

/** @param {Editor} editor */
function mixer(editor) {
  return group([
    mixerField({
      id: "color", label: "Colour", get: () => toHex(editor.tools.color), set: (hex) => editor.mix(fromHex(hex)),
    }),
    option(editor, "recolor", "Recolour", "points of this colour"),
  ]);
}

/** @param {Editor} editor */
export function startPanels(editor) {
  const { tools } = editor;
  const brushes = grid("buttons", BRUSHES.map((brush, i) =>
    toggle(element("button", { "data-test": `brush-${brush.id}`, title: i + 1 }, brush.label),
      () => tools.brush === brush, () => editor.use({ brush, matching: false }))));
  const placed = { brushes, shape: shape(editor), palette: palette(editor), mixer: mixer(editor) };
  for (const [id, field] of Object.entries(placed)) find(id, HTMLElement).append(field.element);
  const fields = [
    ...Object.values(placed),
    toggle(find("match", HTMLElement), () => tools.matching, () => editor.use({ matching: !tools.matching })),
    toggle(find("tiled", HTMLElement), () => tools.tiled, () => editor.use({ tiled: !tools.tiled })),
  ];
  const fill = () => editor.replace(generate(editor.pattern.size, () => editor.ink));
  find("fill", HTMLElement).addEventListener("click", fill);

  const sample = find("sample", HTMLCanvasElement);
  const drawSample = () => drawTiled(sample, editor.pattern, tools.zoom);
  new ResizeObserver(drawSample).observe(sample);
  editor.addEventListener("change", () => {
    for (const field of fields) field.refresh();
    drawSample();
  });
}
