// Playing, stepping and scrubbing. The clock decides the frame, so a slow scene drops frames and keeps time.
import { find } from "../dom.js";

const scrub = find("scrub", HTMLInputElement);

export class Transport {
  #session;
  #animation = 0;

  /** @param {import("./session.js").Session} session */
  constructor(session) {
    this.#session = session;
    scrub.addEventListener("input", () => this.seek(scrub.valueAsNumber));
  }

  get #timing() {
    const { frames = 1, fps = 30 } = this.#session.info ?? {};
    return { frames, fps };
  }

  toggle() {
    const session = this.#session;
    if (session.playing) return this.seek(session.view.frame);
    if (this.#timing.frames < 2) return;
    session.playing = true;
    let position = session.view.frame;
    let before = performance.now();
    const tick = () => {
      const { frames, fps } = this.#timing;
      const now = performance.now();
      position = (position + ((now - before) * fps) / 1000) % frames;
      before = now;
      if (Math.floor(position) !== session.view.frame) session.look({ frame: Math.floor(position) });
      this.#animation = requestAnimationFrame(tick);
    };
    tick();
    session.redraw();
  }

  /**
   * Pauses at a frame, or at the nearer end.
   * @param {number} frame
   */
  seek(frame) {
    cancelAnimationFrame(this.#animation);
    this.#session.playing = false;
    this.#session.look({ frame: Math.min(Math.max(frame, 0), this.#timing.frames - 1) });
  }

  /**
   * @param {number} direction 1 or -1
   * @param {boolean} bySecond
   */
  step(direction, bySecond) {
    this.seek(this.#session.view.frame + direction * (bySecond ? Math.ceil(this.#timing.fps) : 1));
  }

  refresh() {
    const { frames, fps } = this.#timing;
    const { frame } = this.#session.view;
    /** @type {(at: number, format: (at: number) => string) => string} */
    const padded = (at, format) => format(at).padStart(format(frames - 1).length);
    find("transport", HTMLElement).hidden = frames < 2;
    const play = find("play", HTMLElement);
    const action = this.#session.playing ? "Pause" : "Play";
    if (play.textContent !== action) play.textContent = action;
    scrub.max = String(frames - 1);
    scrub.value = String(frame);
    find("time", HTMLElement).textContent =
      `${padded(frame, (at) => (at / fps).toFixed(2))} s · frame ${padded(frame, String)} of ${frames}`;
  }
}
