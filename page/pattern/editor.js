// What is being edited, and with what. Views listen for "change".
import { UndoHistory } from "../history.js";
import { BRUSHES, TRANSPARENT, WHITE, generate, same } from "./points.js";

/** @typedef {import("./points.js").Pattern} Pattern */
/** @typedef {import("./points.js").Place} Place */

export class Editor extends EventTarget {
  history = new UndoHistory(generate(16, () => WHITE));
  tools = {
    color: 0xd9482b,
    transparent: false,
    brush: BRUSHES[0],
    /** Diagonals go on across the edges, so that they join up in the tiling. */
    wrap: false,
    matching: false,
    /** The mixer also changes the points that have its colour. */
    recolor: false,
    tiled: false,
    zoom: 2,
  };
  /** @type {{ pattern: Pattern, color: number, indices: Set<number> } | undefined} */
  #recolored;

  get pattern() {
    return this.history.value;
  }

  get ink() {
    return this.tools.transparent ? TRANSPARENT : this.tools.color;
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  /** @param {Partial<Editor["tools"]>} tools */
  use(tools) {
    Object.assign(this.tools, tools);
    this.changed();
  }

  /** @param {number} point */
  choose(point) {
    this.use(point === TRANSPARENT ? { transparent: true } : { transparent: false, color: point });
  }

  /**
   * @param {Pattern} pattern
   * @param {string} [gesture]
   */
  replace(pattern, gesture) {
    if (!same(pattern, this.pattern)) this.history.commit(pattern, gesture);
    this.changed();
  }

  /** @param {"undo" | "redo"} way */
  travel(way) {
    this.history[way]();
    this.changed();
  }

  /** @param {Place} place */
  pointAt({ x, y }) {
    return this.pattern.points[y * this.pattern.size + x];
  }

  /**
   * Whether the brush, held at a place, reaches a point.
   * @param {Place} place
   * @param {number} x
   * @param {number} y
   */
  reaches(place, x, y) {
    const off = this.tools.brush.off(x - place.x, y - place.y);
    return (this.tools.wrap ? off % this.pattern.size : off) === 0;
  }

  /**
   * @param {Place[]} places
   * @param {number} ink
   */
  paint(places, ink) {
    const painted = generate(this.pattern.size, (x, y) =>
      places.some((place) => this.reaches(place, x, y)) ? ink : this.pointAt({ x, y }));
    this.replace(painted, "stroke");
  }

  /** @param {number} color */
  mix(color) {
    if (this.tools.recolor && !this.tools.transparent) {
      // The points are remembered, or a slider that passed another colour in use would sweep that up too.
      const { size, points } = this.pattern;
      const last = this.#recolored;
      const indices = last?.pattern === this.pattern && last.color === this.ink
        ? last.indices
        : new Set(points.flatMap((point, i) => (point === this.ink ? i : [])));
      this.replace({ size, points: points.map((point, i) => (indices.has(i) ? color : point)) }, "mix");
      this.#recolored = { pattern: this.pattern, color, indices };
    }
    this.choose(color);
  }
}
