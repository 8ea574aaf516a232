// What the tests of the scene page share.
import assert from "node:assert/strict";
import { eventually } from "./support.mjs";

/** A small scene seen squarely from the front, 4 units wide and 2 high. `before` starts on line 2. */
export const scene = (before, keys) => `local o = require "orrery"
${before}
return o.scene{
  size = { 160, 80 }, background = "#102030", camera = { eye = { 0, 0, 9 }, target = { 0, 0, 0 }, height = 2 },
  ${keys}
}
`;

/** The picture, once the page has drawn all that it was asked for. */
export async function settled(preview) {
  await preview.page.waitForSelector('#picture[aria-busy="false"][data-quality="full"]');
  return preview.canvas("#picture");
}

/** Waits until the page shows exactly this picture. */
export function shows(preview, expected) {
  return eventually(async () => assert.ok((await settled(preview)).equals(expected), "the picture differs"));
}

/** Waits for a picture other than the one given, and gives it. */
export function changedFrom(preview, before) {
  return eventually(async () => {
    const picture = await settled(preview);
    assert.ok(!picture.equals(before), "the picture has not changed");
    return picture;
  });
}

/** Waits until an element is visible with text that matches a pattern or contains a string. */
export function says(locator, expected) {
  return eventually(async () => {
    assert.ok(await locator.isVisible(), `${locator} is hidden`);
    const text = await locator.textContent();
    assert.ok(expected.test?.(text) ?? text.includes(expected), `${locator} says "${text}", not ${expected}`);
  });
}
