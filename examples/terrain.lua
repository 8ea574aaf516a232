-- A flight around a mountain lake: orrery render examples/terrain.lua -o terrain.mp4
local o = require "orrery"

local SIZE, LAP, DURATION = 150, 34, 24
local SEGMENTS = o.param("segments", 320, { min = 64, max = 2048 })
local seed = o.param("seed", 3)

-- The route is a wavy ring, and the land sinks towards it to make a valley.
local function routeRadius(angle) return LAP + 6 * math.sin(3 * angle) end

local function noise(feature, octaves, gain, variant)
  return o.noise.map{
    size = SIZE, segments = SEGMENTS, featureSize = feature,
    octaves = octaves, gain = gain, seed = seed + variant,
  }
end
local ranges, rough, patches = noise(38, 3, 0.5, 0), noise(9, 5, 0.6, 1), noise(2, 2, 0.5, 0)

local sqrt, atan, exp, abs = math.sqrt, math.atan, math.exp, math.abs
local function altitude(x, z)
  local aside = sqrt(x * x + z * z) - routeRadius(atan(z, x))
  local upland, ridges = 1 - exp(-aside * aside / 256), 1 - 1.6 * abs(ranges(x, z))
  return upland * 15 * ridges * ridges + (2 + 3.5 * upland) * rough(x, z) - 0.9
end

local cover, shades, rock = o.keys{
  { 0, "#c9bb8e" }, { 0.5, "#7d9c48" }, { 3, "#456b35" }, { 6.5, "#6f7350" },
  { 9, "#857c72" }, { 10, "#f7f9fc" },
}, {}, o.Color "#5f605a"
for step = -100, 400 do shades[step] = cover(step / 16) end -- worked out once, not at every vertex

local land = o.heightfield{
  size = SIZE, segments = SEGMENTS, heights = altitude,
  color = function(x, y, z, slope)
    local patch = patches(x, z)
    return slope + 14 * patch > 55 and rock or shades[y * (16 + 5 * patch) // 1]
  end,
}:material{ specular = 0 }
local water = o.plane{ size = SIZE }:material{ color = "#27708f", opacity = 0.86, reflectivity = 0.4 }

local pines, forest = {}, {}
for i = 1, 8 do
  local size = 0.56 + 0.07 * i
  pines[i] = o.cone{ radius = 0.17, height = 0.7, segments = 7 }:translate(0, 0.3, 0):scale(size)
    :material{ specular = 0, color = { 0.14, 0.2 + size / 7, 0.17 } }
end
for _ = 1, 20000 do
  local angle = 2 * math.pi * math.random()
  local radius = routeRadius(angle) + 28 * (math.random() - 0.5)
  local x, z = radius * math.cos(angle), radius * math.sin(angle)
  local y = altitude(x, z)
  if y > 0.4 and y < 2.5 + 14 * rough(z, x) and y < 7 then
    forest[#forest + 1] = pines[math.random(8)]:translate(x, y, z)
  end
end
local scenery = o.group{ land, water, o.group(forest) }

local points = {}
for i = 1, 24 do
  local angle = 2 * math.pi * i / 24
  local radius = routeRadius(angle)
  points[i] = { radius * math.cos(angle), 6.5 + math.sin(2 * angle), radius * math.sin(angle) }
end
local route = o.path{ points = points, closed = true }

local function wing(span, chord) return o.box{ size = { span, 0.03, chord }, rounding = 0.015 } end
local aircraft = o.group{
  o.group{
    o.capsule{ radius = 0.09, height = 0.5 }:translate(0, 0.15, 0),
    o.cone{ radius = 0.02, topRadius = 0.09, height = 0.7 }:translate(0, -0.36, 0),
  }:rotate(90, 0, 0):color "white",
  o.sphere{ radius = 0.07 }:scale(1, 1, 2):translate(0, 0.06, 0.22):material "obsidian",
  o.group{
    wing(1.8, 0.22):translate(0, 0.07, 0.02),
    wing(0.55, 0.13):translate(0, 0.01, -0.64),
    wing(0.22, 0.14):rotate(0, 0, 90):translate(0, 0.11, -0.64),
  }:material{ "gloss_paint", color = "#e0391f" },
}

return o.scene{
  duration = DURATION,
  model = function(t) return o.group{ scenery, route:place(aircraft, t / DURATION, { bank = 35 }) } end,
  camera = route:camera{
    duration = DURATION, offset = { 0.9, 1.6, -4.2 }, fov = 52,
    target = function(t) return route:at(t / DURATION + 0.016) end,
  },
  lights = {
    { type = "ambient", color = "#b9d2ff", intensity = 0.4, gradient = 0.5 },
    { type = "direct", color = "#ffe9c8", intensity = 1.3, direction = { -0.7, -0.6, 0.35 }, softness = 1 },
  },
  background = { top = "#86b2e2", bottom = "white" },
  fog = { color = "#b4cfec", near = 12, density = 0.006 },
  occlusion = false,
}
