-- Involute gears in mesh: a sun and three planets inside a ring.
--   orrery render examples/gears.lua --set sun=15 --set planet=21
local o = require "orrery"

local TEETH = { min = 12, max = 45, step = 3 }
local sun, planet = o.param("sun", 18, TEETH), o.param("planet", 15, TEETH)
local ring = sun + 2 * planet
assert((sun + ring) % 3 == 0, "three planets fit only if sun + planet is a multiple of 3")
local PRESSURE, PLAY = math.rad(o.param("pressure", 22, { min = 18, max = 28, step = 0.5 })), 0.04

local function polar(radius, angle) return { radius * math.cos(angle), radius * math.sin(angle) } end
local function involute(angle) return math.tan(angle) - angle end

-- The unit is the gears' module, so a pitch circle's diameter is its number of teeth.
local function teeth(count, below, above, play)
  local base, points = count / 2 * math.cos(PRESSURE), {}
  for tooth = 0, count - 1 do
    for step = 0, 13 do
      local radius = count / 2 - below + (below + above) * math.min(step, 13 - step) / 6
      local half = (math.pi / 2 - play) / count + involute(PRESSURE)
        - involute(math.acos(math.min(1, base / radius)))
      points[#points + 1] = polar(radius, 2 * math.pi * tooth / count + (step < 7 and -half or half))
    end
  end
  return points
end

local function circle(radius, centre)
  local points = {}
  for i = 1, 96 do
    local p = polar(radius, math.pi * i / 48)
    points[i] = centre and { p[1] + centre[1], p[2] + centre[2] } or p
  end
  return points
end

local function gear(count, material)
  local holes = {}
  for i = 1, 5 do holes[i] = circle(count * 0.085, polar(count * 0.25, 2 * math.pi * i / 5)) end
  return o.group{
    o.extrude{ outline = teeth(count, 1.25, 1, PLAY), holes = holes, depth = 3, rounding = 0.14 }
      :material(material),
    o.extrude{ outline = circle(count * 0.11), holes = { circle(0.7) }, depth = 5, rounding = 0.2 }
      :material "steel",
  }
end

local bolts = { teeth(ring, 0.85, 1.25, -PLAY) }
for i = 1, 12 do bolts[i + 1] = circle(0.7, polar(ring / 2 + 3, math.pi * i / 6)) end
local housing = o.extrude{ outline = circle(ring / 2 + 4.8), holes = bolts, depth = 3.6, rounding = 0.14 }
  :material{ "steel", color = "#8fa3b8" }
local sunGear, planetGear = gear(sun, "copper"), gear(planet, "gold")

return o.scene{
  duration = 12,
  model = function(t)
    local carrier = 30 * t
    local sunAngle = carrier * (1 + ring / sun) + (planet % 2 == 0 and 180 / sun or 0)
    local parts = { housing, sunGear:rotate(0, 0, sunAngle) }
    for i = 1, 3 do
      local around = carrier + 120 * i
      parts[#parts + 1] = planetGear:rotate(0, 0, -around * ring / planet):translate((sun + planet) / 2, 0, 0)
        :rotate(0, 0, around)
    end
    return o.group(parts):rotate(-90, 0, 0)
  end,
  camera = { eye = { 0, 1.05 * (ring + 10), 1.2 * (ring + 10) }, target = { 0, -5.5, 0 }, fov = 29 },
  background = { top = "#171b23", bottom = "#39414f" },
  ground = true,
}
