-- The built-in textures: orrery render examples/textures.lua -o textures.png
local o = require "orrery"

local SAMPLES = {
  { "checker", { colors = { "#f2ead8", "#b5342c" }, count = 4 } },
  { "grid", { colors = { "#2a7f9e", "#e8eef0" }, count = 5 }, relief = 0.15, gloss = 0.5 },
  { "brick", { count = { 3, 8 } }, relief = 1 },
  { "wood", {}, relief = 1, gloss = 0.15 },
  { "marble", {}, gloss = 0.6 },
  { "noise", { colors = { "#27401c", "#b9c46a" } }, relief = 2 },
}

-- The same recipe with `heights` gives the bumps that belong to the colours.
local function surface(kind, recipe, relief, gloss)
  local bumps = { heights = true, strength = relief }
  for key, value in pairs(recipe) do bumps[key] = value end
  return {
    texture = o.textures[kind](recipe), bumpMap = relief and o.textures[kind](bumps),
    specular = { gloss or 0, gloss or 0, gloss or 0 }, shininess = 80,
  }
end

local floor = surface("wood", { planks = 8, colors = { "#8a6a4c", "#46301f" }, scale = 12 }, nil, 0.1)
local parts = { o.plane{ size = 60 }:material(floor) }
for i, sample in ipairs(SAMPLES) do
  sample[2].size = 256 -- more than a side of the box covers
  local look = surface(sample[1], sample[2], sample.relief, sample.gloss)
  -- A sphere is twice as far round as it is from pole to pole.
  sample[2].scale = { 2, 1 }
  local wrapped = surface(sample[1], sample[2], sample.relief, sample.gloss)
  local label = o.text{ text = sample[1], size = 0.38, depth = 0.03 }:color "ivory"
  parts[#parts + 1] = o.group{
    o.box{ size = 1.5 }:material(look):rotate(0, -20, 0):translate(0, 0.75, 0),
    o.sphere{ radius = 0.62 }:material(wrapped):translate(0, 2.12, 0),
    label:rotate(-30, 0, 0):translate(0, 0.08, 2),
  }:translate((i - 3.5) * 2.3, 0, 0)
end

return o.scene{
  size = { 1920, 720 },
  model = o.group(parts),
  camera = { eye = { 0, 11, 28 }, target = { 0, 1.1, 0 }, fov = 11 },
}
