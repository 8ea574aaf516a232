-- A brass orrery that loops every eight seconds:  orrery render examples/orrery.lua --set teeth=60
local o = require "orrery"

local PERIOD = 8
local TEETH = o.param("teeth", 48) -- on a gear of radius 1

local brass = { color = "#b88a38", specular = "#ffdf9e", shininess = 36 }
local bronze = { color = "#94602c", specular = "#e0ac70", shininess = 28 }
local steel = { color = "#9aa3ad", specular = "#ffffff", shininess = 70 }
local walnut = { color = "#4a2a19", specular = "#6b5a4e", shininess = 90 }
local enamel = { color = "#16264a", specular = "#5a6478", shininess = 120 }

local function band(inner, outer, height)
  local y = height / 2
  return o.lathe{
    segments = 128, profile = { { inner, -y }, { outer, -y }, { outer, y }, { inner, y }, { inner, -y } },
  }
end

local function torus(radius, tube) return o.torus{ radius = radius, tube = tube, segments = 128 } end

local function post(radius, bottom, top)
  return o.cylinder{ radius = radius, height = top - bottom }:translate(0, (bottom + top) / 2, 0)
end

local function gear(radius, spokes)
  local teeth = math.floor(TEETH * radius + 0.5)
  local tooth = o.box{ size = { 0.11, 0.05, 2.6 * radius / teeth } }:translate(radius - 0.01, 0, 0)
  local spoke = o.box{ size = { radius - 0.1, 0.035, 0.06 } }:translate(radius / 2 - 0.05, 0, 0)
  return o.group{
    band(radius - 0.15, radius - 0.045, 0.056), tooth:ring{ count = teeth }, spoke:ring{ count = spokes },
    post(0.1, -0.05, 0.05),
  }
end

local function stand()
  local tick = o.box{ size = { 0.1, 0.008, 0.012 } }
  return o.group{
    o.group{ post(2.75, -0.3, -0.02), torus(2.75, 0.1):translate(0, -0.24, 0) }:material(walnut),
    post(2.3, -0.02, 0):material(enamel),
    o.group{
      band(2.24, 2.62, 0.05), torus(2.64, 0.035), torus(2.24, 0.02):translate(0, 0.02, 0),
      band(1.98, 2, 0.012), o.sphere{ radius = 0.03 }:translate(2.11, 0, 0):ring{ count = 12 },
      post(0.3, 0, 0.1), torus(0.3, 0.045):translate(0, 0.04, 0), post(0.045, 0, 2.2),
    }:material(brass),
    o.group{
      tick:translate(2.54, 0.026, 0):ring{ count = 120 },
      tick:scale(3, 1, 2):translate(2.44, 0.026, 0):ring{ count = 12 },
    }:material(walnut),
  }
end

local function globe(radius, color)
  return o.sphere{ radius = radius }:material{ color = color, specular = "#555555", shininess = 40 }
end

-- A globe painted in belts from pole to pole.
local function banded(radius, colors)
  local belts, rows = {}, 4
  for belt, color in ipairs(colors) do
    local outline = {}
    for row = 0, rows do
      local latitude = math.pi * ((belt - 1 + row / rows) / #colors - 0.5)
      outline[row + 1] = { radius * math.cos(latitude), radius * math.sin(latitude) }
    end
    belts[belt] = o.lathe{ profile = outline }:color(color)
  end
  return o.group(belts):material{ specular = "#444444" }
end

local function moon(distance, radius)
  return o.group{
    o.group{
      post(0.009, 0, distance):rotate(0, 0, -90):translate(0, -0.36, 0),
      post(0.009, -0.36, 0):translate(distance, 0, 0), post(0.04, -0.39, -0.33),
    }:material(steel),
    globe(radius, "#d8d8d2"):translate(distance, 0, 0),
  }
end

local jupiter = banded(0.3, {
  "#a98a68", "#c9ad88", "#e6d6b8", "#b4703f", "#efe2c8", "#bd7a48", "#e6d6b8", "#c9ad88", "#a98a68",
})
local saturn = o.group{
  banded(0.23, { "#b9a478", "#d8c493", "#e9d9a8", "#d9bd82", "#e9d9a8", "#d8c493", "#b9a478" }),
  band(0.3, 0.4, 0.006):color "#d9c9a0", band(0.415, 0.48, 0.006):color "#ad9c7a",
}:rotate(0, 0, 24)

-- Whole numbers of turns in a period make the loop seamless.
local planets = {
  { distance = 0.68, turns = 5, start = 200, body = globe(0.07, "#a59a90") },
  { distance = 0.98, turns = 4, start = 110, body = globe(0.12, "#e8c98a") },
  { distance = 1.5, turns = 3, start = 320, body = globe(0.14, "#2f74d0"), moon = moon(0.27, 0.045) },
  { distance = 1.98, turns = 2, start = 235, body = globe(0.1, "#c8502c") },
  { distance = 2.62, turns = 1, start = 165, body = jupiter, moon = moon(0.43, 0.04) },
  { distance = 3.6, turns = 1, start = 20, body = saturn },
}

local ECLIPTIC = 2.2
for i, planet in ipairs(planets) do
  local height, distance = 1.62 - 0.17 * i, planet.distance
  planet.arm = o.group{
    post(0.05 + 0.018 * i, height - 0.15, height + 0.02):material(i % 2 == 0 and bronze or brass),
    o.group{
      torus(0.06 + 0.018 * i, 0.03):translate(0, height, 0),
      post(0.022, 0, distance):rotate(0, 0, -90):translate(0, height, 0),
      o.sphere{ radius = 0.05 }:translate(distance, height, 0),
      post(0.016, height, ECLIPTIC):translate(distance, 0, 0),
    }:material(brass),
  }
end

local base = stand()
local sun = o.sphere{ radius = 0.42 }:translate(0, ECLIPTIC, 0)
  :material{ color = "#c8961c", emission = "#e07a10", specular = "#d8c040", shininess = 10 }
local wheel = o.group{ gear(1, 6), post(0.17, -0.2, 0.2) }:material(brass)
local pinion = o.group{ gear(0.5, 4):material(bronze), post(0.035, -0.3, 0.14):material(steel) }

local function model(t)
  local turn = 360 * t / PERIOD
  local parts = {
    base, sun, wheel:rotate(0, turn, 0):translate(0, 0.3, 0),
    pinion:rotate(0, 360 / TEETH - 2 * turn, 0):translate(1.5, 0.3, 0):ring{ count = 3 },
  }
  for _, planet in ipairs(planets) do
    local angle = planet.start + planet.turns * turn
    -- Turning the body back keeps its axis pointing the same way all year.
    local body = planet.body:rotate(0, -angle, 0)
    if planet.moon then body = o.group{ body, planet.moon:rotate(0, 5 * turn, 0) } end
    body = body:translate(planet.distance, ECLIPTIC, 0)
    parts[#parts + 1] = o.group{ planet.arm, body }:rotate(0, angle, 0)
  end
  return o.group(parts)
end

return o.scene{
  size = { 1280, 720 }, fps = 30, duration = PERIOD,
  model = model,
  background = "#0e1220",
  lights = {
    { type = "ambient", color = "#dfe6ff", intensity = 0.1 },
    { type = "point", position = { 0, ECLIPTIC, 0 }, color = "#ffd9a0", intensity = 0.7 },
    { type = "direct", direction = { 0.3, -0.6, -0.8 }, color = "#fff4e0", intensity = 0.7 },
    { type = "direct", direction = { -1, -0.15, -0.2 }, color = "#c8d8ff", intensity = 0.25 },
    { type = "point", position = { -5, 5, -5 }, color = "#dfe8ff", intensity = 0.4 },
  },
}
