// The controls of a stripe code, for one surface or for all that share the code.
import { element } from "../dom.js";
import { checkField, choiceField, group, numberField, row } from "../fields.js";
import { choiceButton } from "./buttons.js";

/** @typedef {import("./tuning.js").Path} Path */
/** @typedef {import("./types.js").Code} Code */

const COMBINATIONS = ["mean", "product", "min", "max"];
const CHANNELS = ["Red", "Green", "Blue"];

/** @param {{ get: () => string, set: (channels: string) => void }} binding */
function channelsField({ get, set }) {
  const buttons = group(CHANNELS.map((label, index) => choiceButton({
    id: `channel-${"rgb"[index]}`, label,
    pressed: () => get().includes("rgb"[index]),
    press() {
      const channels = [..."rgb"].filter((letter, k) => get().includes(letter) !== (k === index)).join("");
      if (channels) set(channels);
    },
  })));
  buttons.element.className = "row";
  return { element: row("Channels", buttons.element), refresh: buttons.refresh };
}

/**
 * @param {import("./tuning.js").Tuning} tuning
 * @param {Path} path of the vector
 * @param {number} index
 * @param {() => import("./types.js").PatternVector | undefined} drawn
 */
function vectorFields(tuning, path, index, drawn) {
  const title = `Pattern vector ${index + 1}`;
  /**
   * @param {keyof import("./types.js").PatternVector} key
   * @param {string} label
   * @param {import("../fields.js").Limits} limits
   */
  const field = (key, label, limits) => numberField({
    id: `vector-${index + 1}-${key}`, label, name: `${title} ${key}`, ...limits,
    ...tuning.bind([...path, key], () => Number((drawn()?.[key] ?? 0).toPrecision(6))),
  });
  const spacing = drawn()?.spacing ?? 1;
  return group([
    field("yaw", "Yaw", { step: 1, slider: [-180, 180] }),
    field("pitch", "Pitch", { step: 1, slider: [-90, 90] }),
    field("spacing", "Spacing", { min: 1e-9, slider: [spacing / 16, spacing * 16], logarithmic: true }),
    field("start", "Start", { step: 1, slider: [0, 1024] }),
  ], title);
}

/**
 * @param {import("./tuning.js").Tuning} tuning
 * @param {Path} path of the code's changes
 * @param {string[]} names of the scene's codes
 * @param {() => Code & { name: string }} drawn
 */
export function stripeFields(tuning, path, names, drawn) {
  /** @type {<Key extends keyof Code>(key: Key) => { get: () => Code[Key], set: (value: Code[Key]) => void }} */
  const bind = (key) => tuning.bind([...path, key], () => /** @type {Code} */ (drawn())[key]);
  const { name } = drawn();
  return group([
    element("h3", {}, "Texture code"),
    choiceField({
      id: "stripes-use", label: "Code", choices: [...new Set([...names, name])].sort(),
      get: () => tuning.get([...path, "use"]) ?? name,
      // Changes to one code's vectors would make no sense for another's.
      set: (use) =>
        tuning.set([...path, "use"], path[0] === "stripes" && use === name ? undefined : use, [[...path, "vectors"]]),
    }),
    channelsField(bind("channels")),
    ...drawn().vectors.map((_, index) =>
      vectorFields(tuning, [...path, "vectors", index], index, () => drawn().vectors[index])),
    element("h3", {}, "Modulation"),
    choiceField({ id: "stripes-combine", label: "Combine", choices: COMBINATIONS, ...bind("combine") }),
    numberField({ id: "stripes-fade", label: "Fade", min: 0, max: 1, step: 0.01, slider: [0, 1], ...bind("fade") }),
    checkField({ id: "stripes-to-next", label: "To next", name: "To next colour", ...bind("toNextColor") }),
    checkField({ id: "stripes-moving", label: "Moving", ...bind("moving") }),
  ]);
}
