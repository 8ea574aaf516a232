// The content policy would stop a script that got in, so these look for the markup itself.
import assert from "node:assert/strict";
import { test } from "node:test";
import { changedFrom, says, scene, settled, shows } from "./scene_support.mjs";
import { Preview } from "./support.mjs";

const markup = (name) => `"'><b id=intruder>${name} &amp; é<img src=x onerror=alert(1)>`;
const lua = (name) => `[==[${markup(name)}]==]`;
const FILE = `${markup("file")}.lua`;

async function isText(preview, selector, name) {
  await says(preview.page.locator(selector), markup(name));
  assert.equal(await preview.page.locator("#intruder, img[onerror]").count(), 0);
}

test("names from a script stay text, and come back from the tuning file", async (t) => {
  const script = scene(`local size = o.param(${lua("param")}, 1.5)
o.param("choice", ${lua("choice")}, { choices = { ${lua("choice")}, "plain" } })
local bars = o.stripes{ { map = "sine", period = 0.5 }, name = ${lua("stripes")} }
local wall = o.box{ size = size }:material{ color = { code = ${lua("code")} }, texture = bars } -- ${markup("line")}`,
  `model = wall, colorTable = ${lua("table")},
  colorTables = { [ ${lua("table")} ] = { faces = { [ ${lua("code")} ] = "white" } } }`);
  const preview = await Preview.open(t, { [FILE]: script }, FILE);
  let picture = await settled(preview);
  await preview.clickAt("#picture", 0.5, 0.45);
  for (const [selector, name] of [
    ["#file", "file"], ["#params", "param"], ["#params", "choice"], ["#tables", "table"], ["#tables", "code"],
    ["#inspector", "stripes"], ["#inspector", "line"], ["#inspector", "file"],
  ]) await isText(preview, selector, name);

  await preview.control("scope-code").click();
  for (const [id, value] of [[`param-${markup("param")}`, 1.2], ["vector-1-pitch", 30], ["table-color-red", 0]]) {
    await preview.type(id, value);
    picture = await changedFrom(preview, picture);
  }
  await preview.page.click("#save");
  await isText(preview, "#toast", "file");
  assert.ok(preview.frame(0, "render", FILE, "--tuning", `${markup("file")}.tuning.json`).equals(picture));
});

test("names that JavaScript's objects already have are ordinary names", async (t) => {
  const script = scene('local x, y = o.param("__proto__", 0.5), o.param("constructor", 0.5)',
    "model = o.box{ size = { x, y, 1 } }");
  const preview = await Preview.open(t, { "scene.lua": script }, "scene.lua");
  assert.equal(await preview.control("param-constructor").inputValue(), "0.5");
  await preview.type("param-__proto__", 2.5);
  await preview.type("param-constructor", 1.5);
  await shows(preview, preview.frame(0, "render", "scene.lua", "--set", "__proto__=2.5", "--set", "constructor=1.5"));
});

test("error text stays text, even where it is not UTF-8", async (t) => {
  const script = scene(`error(${lua("error")} .. "\\xff\\1")`, "model = o.box()");
  const preview = await Preview.open(t, { [FILE]: script }, FILE);
  await isText(preview, "#error-message", "error");
  await isText(preview, "#error-place", "file");
});
