// Lists warnings. One about an entry of the tuning starts with its place, and offers to remove it, since a
// surface that the script has lost cannot be clicked.
import { element } from "../dom.js";
import { group, rebuilt } from "../fields.js";

/** @typedef {import("./tuning.js").Path} Path */

/**
 * @param {string} warning
 * @param {any} part of the tuning
 * @param {string} place how warnings name that part
 * @returns {Path | undefined}
 */
function pathOf(warning, part, place) {
  if (place && warning.startsWith(`${place}: `)) return [];
  if (!warning.startsWith(place) || typeof part !== "object") return undefined;
  const listed = Array.isArray(part);
  for (const [key, child] of Object.entries(part)) {
    const rest = pathOf(warning, child, listed ? `${place}[${Number(key) + 1}]` : `${place}${place && "."}${key}`);
    if (rest) return [listed ? (child.surface ?? Number(key)) : key, ...rest];
  }
  return undefined;
}

/** @param {import("./session.js").Session} session */
export function warningsPanel(session) {
  const warnings = () => Array.from(session.info?.warnings ?? [],
    (text) => ({ text, path: pathOf(text, session.shown?.tuning, "") }));
  return rebuilt(warnings, () => group(warnings().map(({ text, path }) => {
    const remove = element("button", { "data-test": "remove-entry" }, "Remove");
    remove.addEventListener("click", () => path && session.tuning.set(path, undefined));
    return element("div", { class: "row" }, element("span", { class: "spacer" }, text), path && remove);
  })));
}
