// Keeps the picture and the inspected surface up to date with what the user asks for, one request at a time.
// A coarse frame is always allowed to finish, or a steady drag would never show any; a full one is cancelled.
import { post, Refusal } from "../api.js";
import { toast } from "../dom.js";
import { Tuning } from "./tuning.js";

/** @typedef {import("./types.js").Viewpoint} Viewpoint */
/** @typedef {import("./types.js").Info} Info */

const REST_MILLISECONDS = 140;
const COARSE_MILLISECONDS = 50;
const QUICK_MILLISECONDS = 150;
const LEAST_WIDTH = 400;
const SUPERSEDED = 409;

export class Session {
  tuning = new Tuning(() => this.redraw({ stale: true }));
  /** @type {Viewpoint} */
  view = { frame: 0, camera: null };
  /** @type {Info | undefined} */
  info;
  /** @type {{ view: Viewpoint, bitmap: ImageBitmap, coarse: boolean, tuning: object } | undefined} */
  shown;
  /** @type {import("../api.js").Fault | undefined} */
  fault;
  /** @type {{ view: Viewpoint, x: number, y: number, hit?: import("./types.js").Hit } | undefined} */
  selection;
  playing = false;
  busy = false;

  /** @type {"coarse" | "full" | undefined} */
  #wanted;
  #pickWanted = false;
  #restTimer = 0;
  #setbacks = 0;
  #coarseWidth = 640;
  #fullMilliseconds = Infinity;
  /** @type {AbortController | undefined} */
  #cancellable;
  #onChange;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** Whether everything asked for has been shown. */
  get settled() {
    return !this.busy && !this.#restTimer && !this.playing;
  }

  /** @param {Partial<Viewpoint>} change */
  look(change) {
    this.view = { ...this.view, ...change };
    this.redraw();
  }

  /** A file has changed. */
  reload() {
    this.redraw({ stale: true, moving: this.playing || !this.shown || this.#fullMilliseconds > QUICK_MILLISECONDS });
  }

  /** @param {{ moving?: boolean, stale?: boolean }} [options] stale: the inspected surface may have changed */
  redraw({ moving = true, stale = false } = {}) {
    this.#wanted = moving ? "coarse" : "full";
    this.#pickWanted ||= stale;
    this.#cancellable?.abort();
    this.#rest(moving ? REST_MILLISECONDS : 0);
    this.#work();
  }

  /** @param {number} milliseconds for which only coarse frames are drawn */
  #rest(milliseconds) {
    clearTimeout(this.#restTimer);
    this.#restTimer = milliseconds && window.setTimeout(() => {
      this.#restTimer = 0;
      this.#work();
    }, milliseconds);
  }

  /** @param {{ x: number, y: number }} [place] as shares of the picture; none ends the inspection */
  select(place) {
    this.selection = place && this.shown && { view: this.shown.view, ...place };
    this.#pickWanted = true;
    this.#work();
  }

  #nextJob() {
    if (this.#wanted === "coarse") return () => this.#draw(true);
    if (this.#restTimer) return undefined;
    if (this.#pickWanted && !this.fault) return () => this.#pick();
    const unfinished = this.shown?.coarse && !this.playing && !this.fault;
    return this.#wanted || unfinished ? () => this.#draw(false) : undefined;
  }

  async #work() {
    if (this.busy) return this.#onChange();
    this.busy = true;
    for (let job; (job = this.#nextJob()); ) {
      this.#onChange();
      try {
        await job();
      } catch (error) {
        this.#failed(error);
      }
    }
    this.busy = false;
    this.#onChange();
  }

  /** @param {unknown} error */
  #failed(error) {
    if (error instanceof DOMException && error.name === "AbortError") return;
    if (!(error instanceof Refusal)) {
      this.fault = { message: `The preview did not answer: ${error}` };
    } else if (error.status === SUPERSEDED) {
      // By another tab. Waiting longer each time lets one of the two finish.
      this.#wanted ??= "full";
      this.#rest(REST_MILLISECONDS * 2 ** Math.min(this.#setbacks++, 8) * (1 + Math.random()));
    } else {
      this.fault = error.fault;
      // The controls stay, since one of them may be the way out.
      if (error.info) this.info = { ...this.info, ...error.info };
    }
  }

  #coarseSize() {
    if (!this.info?.size) return {};
    const [width, height] = this.info.size;
    const scale = Math.min(1, this.#coarseWidth / Math.max(width, height));
    return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
  }

  /** @param {boolean} coarse */
  async #draw(coarse) {
    const { view } = this;
    this.#wanted = undefined;
    this.#cancellable = coarse ? undefined : new AbortController();
    const asked = { ...view, ...(coarse && this.#coarseSize()), coarse, tuning: this.tuning.document };
    const bytes = await (await post("frame", asked, this.#cancellable?.signal)).arrayBuffer();
    const start = 4 + new DataView(bytes).getUint32(0);
    /** @type {Info} */
    const info = JSON.parse(new TextDecoder().decode(bytes.slice(4, start)));
    const bitmap = await createImageBitmap(new Blob([bytes.slice(start)], { type: "image/png" }));
    this.shown?.bitmap.close();
    this.shown = { view, bitmap, coarse, tuning: asked.tuning };
    this.info = info;
    this.fault = undefined;
    this.#setbacks = 0;
    if (this.view.frame >= info.frames) this.view = { ...this.view, frame: info.frames - 1 };
    if (coarse) this.#adapt(info.milliseconds);
    else this.#fullMilliseconds = info.milliseconds;
  }

  /** @param {number} milliseconds that a coarse frame took */
  #adapt(milliseconds) {
    const factor = Math.min(Math.max(Math.sqrt(COARSE_MILLISECONDS / milliseconds), 0.8), 1.1);
    this.#coarseWidth = Math.max(LEAST_WIDTH, Math.min(this.#coarseWidth * factor, window.innerWidth));
  }

  async #pick() {
    const { selection } = this;
    this.#pickWanted = false;
    if (!selection) return;
    const asked = { ...selection.view, x: selection.x, y: selection.y, coarse: false, tuning: this.tuning.document };
    const answer = await (await post("pick", asked)).json();
    if (this.selection !== selection) return;
    if (!answer.hit && !selection.hit) toast("There is no surface there");
    this.selection = answer.hit ? { ...selection, hit: answer } : undefined;
  }
}
