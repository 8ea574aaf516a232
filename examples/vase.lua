-- Pottery from profiles: orrery render examples/vase.lua -o vase.mp4
local o = require "orrery"

-- Each profile is {radius, y}: up the outside, over the lip and down the inside. A point twice is a corner.
local vase = o.lathe{
  smooth = true, segments = 128,
  profile = {
    { 0, 0 }, { 0.48, 0 }, { 0.48, 0 }, { 0.44, 0.14 }, { 0.44, 0.14 }, { 0.74, 0.75 }, { 0.98, 1.6 },
    { 0.72, 2.2 }, { 0.3, 2.52 }, { 0.27, 2.85 }, { 0.46, 3.16 }, { 0.46, 3.16 }, { 0.41, 3.18 },
    { 0.41, 3.18 }, { 0.22, 2.85 }, { 0.24, 2.5 }, { 0, 2.3 },
  },
}
local bottle = o.lathe{
  smooth = true,
  profile = {
    { 0, 0 }, { 0.34, 0 }, { 0.34, 0 }, { 0.68, 0.55 }, { 0.42, 1.08 }, { 0.14, 1.45 }, { 0.1, 1.85 },
    { 0.17, 2.15 }, { 0.17, 2.15 }, { 0.13, 2.15 }, { 0.13, 2.15 }, { 0, 1.7 },
  },
}
local bowl = o.lathe{
  smooth = true,
  profile = {
    { 0, 0 }, { 0.34, 0 }, { 0.34, 0 }, { 0.34, 0.08 }, { 0.34, 0.08 }, { 0.72, 0.3 }, { 0.92, 0.68 },
    { 0.92, 0.68 }, { 0.87, 0.68 }, { 0.87, 0.68 }, { 0.62, 0.29 }, { 0, 0.12 },
  },
}

local function gilding(radius, y)
  return o.torus{ radius = radius, tube = 0.03, segments = 128 }:translate(0, y, 0):material "gold"
end

local function orange(x, y, z)
  return o.sphere{ radius = 0.29 }:translate(x, y, z):material{ "satin_paint", color = "#f08a1c" }
end

local stillLife = o.group{
  vase:material{ "porcelain", color = "#1d3f94" },
  gilding(0.44, 3.17), gilding(0.26, 2.68), gilding(0.975, 1.6), gilding(0.44, 0.14), gilding(0.47, 0.03),
  o.group{ bottle:material "celadon", gilding(0.15, 2.15) }:translate(-1.85, 0, 0.35),
  o.group{
    bowl:material "porcelain", gilding(0.895, 0.68),
    orange(-0.3, 0.5, 0.14), orange(0.27, 0.5, 0.22), orange(0.04, 0.5, -0.33), orange(0, 0.96, 0.01),
  }:translate(1.8, 0, 0.8),
}

return o.scene{
  duration = 8,
  model = function(t) return stillLife:rotate(0, 45 * t, 0) end,
  camera = { eye = { 0, 3.6, 9.6 }, target = { 0, 1.35, 0 }, fov = 26 },
  background = { top = "#cfc3b4", bottom = "#f3ece1" },
  ground = true,
}
