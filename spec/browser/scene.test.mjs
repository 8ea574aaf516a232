import assert from "node:assert/strict";
import { test } from "node:test";
import { changedFrom, says, scene, settled, shows } from "./scene_support.mjs";
import { eventually, Preview } from "./support.mjs";

// The box's centre is at x = t - 1.5, which is 1/8 of the way across in frame 0 and 7/8 in frame 30.
const sliding = (color) => scene(`local box = o.box{ size = 0.6 }:material{ color = "black", emission = ${color} }`,
  "fps = 10, frames = 31, model = function(t) return box:translate(t - 1.5, 0, 0) end");
const BACKGROUND = [0x10, 0x20, 0x30];

const open = (t, script, files = {}) => Preview.open(t, { "scene.lua": script, ...files }, "scene.lua");
const rendered = (preview, number, ...args) => preview.frame(number, "render", "scene.lua", ...args);

async function orbit(preview) {
  const { mouse } = preview.page;
  const before = await settled(preview);
  const { x, y, width, height } = await preview.page.locator("#picture").boundingBox();
  await mouse.move(x + width / 2, y + height / 2);
  await mouse.down();
  await mouse.move(x + 0.6 * width, y + 0.6 * height, { steps: 3 });
  await mouse.up();
  return changedFrom(preview, before);
}

test("scrubbing, stepping and playing show render's frames", async (t) => {
  const preview = await open(t, sliding('"red"'));
  const { page } = preview;
  await shows(preview, rendered(preview, 0));

  await preview.clickAt("#scrub", 0.5, 0.5);
  await says(page.locator("#time"), /1\.50 s · frame 15 of 31/);
  await shows(preview, rendered(preview, 15));
  const picture = await settled(preview);
  assert.equal(picture.at(0.5, 0.5)[0], 255);
  assert.deepEqual(picture.at(1 / 8, 0.5), BACKGROUND);

  for (const [key, frame] of [["ArrowRight", 16], ["Shift+ArrowLeft", 6], ["End", 30], ["Home", 0]]) {
    await page.keyboard.press(key);
    await shows(preview, rendered(preview, frame));
  }

  await page.keyboard.press("Space");
  await page.waitForSelector('#picture:not([data-frame="0"])');
  await page.keyboard.press("Space");
  await says(page.locator("#play"), "Play");
  await shows(preview, rendered(preview, Number(await page.inputValue("#scrub"))));
});

test("the copied camera gives render the orbited view", async (t) => {
  const preview = await open(t, scene("", "model = o.box()"));
  const first = await settled(preview);
  const orbited = await orbit(preview);
  await preview.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await preview.page.click("#copy-camera");
  await says(preview.page.locator("#toast"), "Copied");
  const camera = await preview.page.evaluate(() => navigator.clipboard.readText());
  preview.write("copy.lua", scene("", `model = o.box(), ${camera}`));

  // The copy is rounded, which may move an edge across a few samples.
  const { rgb } = preview.frame(0, "render", "copy.lua");
  const changed = (picture) => picture.rgb.filter((byte, i) => Math.abs(byte - rgb[i]) > 2).length;
  assert.ok(changed(orbited) < changed(first) / 50, `${changed(orbited)} of ${changed(first)} bytes differ`);

  await preview.page.click("#reset-camera");
  await shows(preview, first);
});

for (const [manner, save] of [["in place", "write"], ["by renaming", "replace"]]) {
  test(`saving ${manner} reloads the script and what it loads, at the same time and view`, async (t) => {
    const preview = await open(t, sliding('"red"'), { "tint.lua": 'return "blue"' });
    await settled(preview);
    await preview.page.keyboard.press("End");
    await shows(preview, rendered(preview, 30));

    // Twice for each file, since a watch on a file that was renamed over sees nothing more.
    for (const [name, content] of [
      ["scene.lua", sliding('"lime"')], ["scene.lua", sliding('require "tint"')],
      ["tint.lua", 'return "cyan"'], ["tint.lua", 'return "pink"'],
    ]) {
      const before = await settled(preview);
      preview[save](name, content);
      assert.ok(!rendered(preview, 30).equals(before));
      await shows(preview, rendered(preview, 30));
    }

    const orbited = await orbit(preview);
    preview[save]("tint.lua", 'return "gold"');
    await changedFrom(preview, orbited);
    preview[save]("tint.lua", 'return "pink"');
    await shows(preview, orbited);
  });
}

test("a model file is shown as its turntable, and reloads", async (t) => {
  const wedge = (top) => `v -1 0 0\nv 1 0 0\nv ${top} 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 2 3 4\nf 3 1 4\n`;
  const view = ["part.obj", "--size", "120x90"];
  const preview = await Preview.open(t, { "part.obj": wedge(0) }, ...view);
  const first = preview.frame(0, "turntable", ...view);
  await shows(preview, first);
  preview.replace("part.obj", wedge(1));
  assert.ok((await changedFrom(preview, first)).equals(preview.frame(0, "turntable", ...view)));
});

test("each way of failing is shown over the last good frame, until the script is mended", async (t) => {
  const preview = await open(t, sliding('"red"'));
  const { page } = preview;
  const faults = {
    "a syntax error": [scene("\nlocal = 1", "model = o.box()"), /scene\.lua:3\b/, /<name> expected/],
    "a wrong key": [scene("local box = o.box{ sise = 1 }", "model = box"), /scene\.lua:2\b/, /did you mean 'size'/],
    "an error in a frame": [scene("", 'model = function() error "no such gear" end'), /scene\.lua:5\b/, /no such gear/],
    "an exit": [scene("os.exit(3)", "model = o.box()"), /scene\.lua:2\b/, /os\.exit/],
  };
  let shade = 0;
  for (const [name, [script, place, message]] of Object.entries(faults)) {
    await t.test(name, async () => {
      const good = await settled(preview);
      preview.write("scene.lua", script);
      await says(page.locator("#error-place"), place);
      await says(page.locator("#error-message"), message);
      assert.ok((await preview.canvas("#picture")).equals(good));

      preview.write("scene.lua", sliding(`{ 0, 1, ${(shade += 0.2)} }`));
      await page.waitForSelector("#error", { state: "hidden" });
      await shows(preview, rendered(preview, 0));
    });
  }
});

test("a script that is broken from the start is drawn once it is mended", async (t) => {
  const script = sliding('require "tint"');
  const preview = await open(t, script);
  await says(preview.page.locator("#error-message"), "tint");
  preview.write("tint.lua", 'return "blue"');
  await shows(preview, rendered(preview, 0));
});

test("an endless loop is reported with its line, and the preview lives on", async (t) => {
  const preview = await Preview.open(t, { "scene.lua": sliding('"red"') }, "scene.lua", "--time-limit", "2");
  const good = await settled(preview);
  preview.write("scene.lua", scene("\n\nwhile true do end", "model = o.box()"));
  await says(preview.page.locator("#error-place"), /scene\.lua:4\b/);
  assert.ok((await preview.canvas("#picture")).equals(good));
  preview.write("scene.lua", sliding('"blue"'));
  await shows(preview, rendered(preview, 0));
});

test("saving ends a loop that catches every error", async (t) => {
  const preview = await Preview.open(t, { "scene.lua": sliding('"red"') }, "scene.lua", "--time-limit", "3600");
  await settled(preview);
  const loop = 'io.open("looping", "w"):close() while true do pcall(function() while true do end end) end';
  preview.write("scene.lua", scene(loop, "model = o.box()"));
  await eventually(() => preview.read("looping"));
  preview.write("scene.lua", sliding('"blue"'));
  await shows(preview, rendered(preview, 0));
});

test("the page says when the server has gone", async (t) => {
  const preview = await open(t, sliding('"red"'));
  await settled(preview);
  assert.ok(await preview.page.isHidden("#offline"));
  await preview.stop();
  await says(preview.page.locator("#offline"), "stopped");
});
