-- A still life at night: a lantern circles between columns, under a spotlight and a cold moon.
--   orrery render examples/lighting.lua
local o = require "orrery"

local stone = { color = "#b9b2a6", specular = 0.1 }
local floor = o.box{ size = { 60, 0.2, 60 } }:translate(0, -0.1, 0)
  :material{ color = "#8d8a86", specular = 0.2 }

local column = o.group{
  o.box{ size = { 0.8, 0.2, 0.8 } }:translate(0, 0.1, 0),
  o.cylinder{ radius = 0.27, height = 2.4 }:translate(0, 1.4, 0),
  o.box{ size = { 0.7, 0.16, 0.7 } }:translate(0, 2.68, 0),
}:material(stone)

local still = o.group{
  floor,
  o.cylinder{ radius = 1.5, height = 0.3 }:translate(0, 0.15, 0):material(stone),
  o.sphere{ radius = 0.6 }:translate(-0.45, 0.9, -0.3):material "gold",
  o.sphere{ radius = 0.4 }:translate(0.45, 0.7, 0.75):material{ "glass", color = "#9fe0d8" },
  o.box{ size = 0.6 }:rotate(0, 30, 0):translate(0.7, 0.6, -0.45)
    :material{ color = "#b3261e", reflectivity = 1 },
  column:translate(0, 0, 3.8):ring{ count = 7, angle = 240 }:rotate(0, 75, 0),
}

-- The light rides with its bulb, which glows and so does not shadow it.
local lantern = o.group{
  o.sphere{ radius = 0.09 }:material{ color = "black", emission = "#fff0cf" },
  o.light{ type = "point", color = "#ffc27d", intensity = 2, attenuation = { 0.2, 1.1 }, softness = 2 },
}

return o.scene{
  duration = 8,
  camera = { eye = { 2.2, 3.4, 8.6 }, target = { 0, 0.9, 0 }, fov = 38 },
  background = "#0b0f1a",
  fog = { near = 9, far = 24 },
  lights = {
    { type = "ambient", color = "#8fa5d8", intensity = 0.07, gradient = 0.5 },
    { type = "direct", direction = { 3, -4, 2 }, color = "#9db4ff", intensity = 0.2, softness = 2 },
    { type = "spot", position = { -2.5, 7, 3.5 }, angle = 32, sharpness = 45, intensity = 1.4 },
  },
  model = function(t)
    return o.group{ still, lantern:translate(2.5, 1.3, 0):rotate(0, 45 * t + 20, 0) }
  end,
}
