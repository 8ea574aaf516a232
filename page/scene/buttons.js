import { element } from "../dom.js";

/** @typedef {import("../fields.js").Field} Field */

/**
 * A button that stays down while it is the one chosen.
 * @param {{ id: string, label: string, pressed: () => boolean, press: () => void }} options
 * @returns {Field}
 */
export function choiceButton({ id, label, pressed, press }) {
  const button = element("button", { "data-test": id, title: label }, label);
  button.addEventListener("click", press);
  return { element: button, refresh: () => button.setAttribute("aria-pressed", String(pressed())) };
}

/**
 * Removes the changes at a place in the tuning, and shows only while there are some.
 * @param {import("./tuning.js").Tuning} tuning
 * @param {{ id: string, label: string, path: import("./tuning.js").Path }} options
 * @returns {Field}
 */
export function revertButton(tuning, { id, label, path }) {
  const button = element("button", { class: "revert", "data-test": id }, label);
  button.addEventListener("click", () => tuning.set(path, undefined));
  return { element: button, refresh: () => (button.hidden = tuning.get(path) === undefined) };
}

/**
 * @param {string} className
 * @param {Field} field
 */
export function styled(className, field) {
  field.element.className = className;
  return field;
}
