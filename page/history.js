const MOST_STEPS = 500;

/**
 * A value that is replaced, never changed, with undo and redo.
 * @template Value
 */
export class UndoHistory {
  /** @type {Value[]} */
  #past = [];
  /** @type {Value[]} */
  #future = [];
  /** @type {string | undefined} */
  #gesture;

  /** @param {Value} value */
  constructor(value) {
    this.value = value;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /**
   * @param {Value} value
   * @param {string} [gesture] changes that share it are one step, until endGesture()
   */
  commit(value, gesture) {
    if (gesture === undefined || gesture !== this.#gesture) this.#past.push(this.value);
    if (this.#past.length > MOST_STEPS) this.#past.shift();
    this.#future = [];
    this.#gesture = gesture;
    this.value = value;
  }

  endGesture() {
    this.#gesture = undefined;
  }

  undo() {
    this.#move(this.#past, this.#future);
  }

  redo() {
    this.#move(this.#future, this.#past);
  }

  /**
   * @param {Value[]} from
   * @param {Value[]} to
   */
  #move(from, to) {
    if (from.length === 0) return;
    to.push(this.value);
    this.value = /** @type {Value} */ (from.pop());
    this.endGesture();
  }
}
