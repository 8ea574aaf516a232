// The colour tables: a swatch for each code, and a mixer for the one chosen.
import { element } from "../dom.js";
import { choiceField, group, mixerField, rebuilt } from "../fields.js";
import { choiceButton, revertButton, styled } from "./buttons.js";

/** @typedef {import("./session.js").Session} Session */

/**
 * Every table has the same codes.
 * @param {Session} session
 * @param {string} part "faces" or "lights"
 */
export function colorCodes(session, part) {
  return Object.keys(Object.values(session.info?.colorTables ?? {})[0]?.[part] ?? {}).sort();
}

/** @param {Session} session */
export function tablesPanel(session) {
  /** @type {{ table?: string, part?: string, code?: string }} */
  const chosen = {};
  /** @type {string | undefined} */
  let inspected;
  const names = () => Object.keys(session.info?.colorTables ?? {}).sort();
  const table = () =>
    [chosen.table, session.info?.colorTable].find((name) => names().includes(name ?? "")) ?? names()[0];

  /** @type {(part: string, code: string) => { get: () => string, set: (color: string) => void }} */
  const entry = (part, code) => session.tuning.bind(["colorTables", table(), part, code],
    () => session.info?.colorTables?.[table()]?.[part]?.[code] ?? "#000000");

  /** @param {typeof chosen} change */
  function choose(change) {
    Object.assign(chosen, change);
    panel.refresh();
  }

  /** @type {(part: string, code: string) => import("../fields.js").Field} */
  function swatch(part, code) {
    const chip = element("i");
    const button = choiceButton({
      id: `table-${part}-${code}`, label: code,
      pressed: () => chosen.part === part && chosen.code === code,
      press: () => choose({ part, code }),
    });
    button.element.prepend(chip);
    return {
      element: button.element,
      refresh() {
        button.refresh();
        chip.style.background = entry(part, code).get();
      },
    };
  }

  /** @param {string} part */
  function partFields(part) {
    const codes = colorCodes(session, part);
    const current = () => (chosen.part === part ? codes.find((code) => code === chosen.code) : undefined);
    return codes.length > 0 && group([
      styled("swatches", group(codes.map((code) => swatch(part, code)))),
      rebuilt(current, () => {
        const code = current();
        return group([code !== undefined && mixerField({ id: "table-color", label: code, ...entry(part, code) })]);
      }),
    ], part === "faces" ? "Faces" : "Lights");
  }

  const panel = rebuilt(
    () => [names(), table(), session.info?.colorTable, colorCodes(session, "faces"), colorCodes(session, "lights")],
    () => group([
      choiceField({
        id: "table", label: "Table", choices: names(), get: table, set: (name) => choose({ table: name }),
        describe: (name) => (name === session.info?.colorTable ? `${name} (in use)` : name),
      }),
      partFields("faces"),
      partFields("lights"),
      revertButton(session.tuning, {
        id: "revert-table", label: "Revert this table", path: ["colorTables", table() ?? ""],
      }),
    ]));

  return {
    element: panel.element,
    refresh() {
      const code = session.selection?.hit?.colorCode;
      if (code && code !== inspected) Object.assign(chosen, { part: "faces", code });
      inspected = code;
      panel.refresh();
    },
  };
}
