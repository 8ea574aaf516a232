-- A 2D hierarchy: a sail is part of a rotor, a rotor of a mill, and three mills of a landscape.
--   orrery render examples/windmills.lua
local o = require "orrery"

local PERIOD = 6

local function box(left, bottom, right, top)
  return o.Polygon{ { left, bottom }, { right, bottom }, { right, top }, { left, top } }
end

local function disc(x, y, radius)
  local points = {}
  for i = 1, 72 do
    points[i] = { x + radius * math.cos(math.rad(5 * i)), y + radius * math.sin(math.rad(5 * i)) }
  end
  return o.Polygon(points)
end

local function hill(height, swell, phase)
  local points = { { 12, -12 }, { -12, -12 } }
  for x = -12, 12, 0.125 do points[#points + 1] = { x, height + swell * math.sin(0.42 * x + phase) } end
  return o.Polygon(points)
end

local function mix(from, to, share)
  local a, b = o.Color(from), o.Color(to)
  return { a.r + (b.r - a.r) * share, a.g + (b.g - a.g) * share, a.b + (b.b - a.b) * share }
end

local sky = o.Module():color("#fbc687"):polygon(box(-12, -12, 12, 12))
for band = 0, 95 do
  sky:color(mix("#fbc687", "#4f6fae", band / 95)):polygon(box(-12, band / 16 - 1, 12, 12))
end
sky:color("#fff1c9"):polygon(disc(0.6, -0.7, 1.3))

local cloud = o.Module():color("#f6e2d8"):polygon(box(-0.9, -0.3, 1, 0.1))
  :polygon(disc(-0.9, 0.05, 0.35)):polygon(disc(-0.25, 0.3, 0.58)):polygon(disc(0.5, 0.2, 0.45))
  :polygon(disc(1, 0, 0.3))

local sail = o.Module():color("#fdf3df"):polygon(box(0.45, 0, 2.1, 0.48)):color("#4a2f2a")
for x = 0.45, 2.11, 0.33 do sail:polygon(box(x - 0.012, 0, x + 0.012, 0.48)) end
sail:polygon(box(0, -0.04, 2.2, 0.04)):polygon(box(0.45, 0.46, 2.1, 0.485))

local rotor = o.Module()
for _ = 1, 4 do rotor:module(sail):rotateZ(90) end
rotor:color("#4a2f2a"):polygon(disc(0, 0, 0.15))

local tower = o.Module():color("#6b3a35"):polygon(disc(0, 2.75, 0.52))
  :color("#b5543f"):polygon(o.Polygon{ { -0.85, -0.5 }, { 0.85, -0.5 }, { 0.5, 2.7 }, { -0.5, 2.7 } })
  :color("#94412f"):polygon(o.Polygon{ { -0.85, -0.5 }, { -0.35, -0.5 }, { -0.2, 2.7 }, { -0.5, 2.7 } })
  :color("#3b2625"):polygon(box(-0.1, -0.5, 0.3, 0.5)):polygon(disc(0.1, 0.5, 0.2))
  :color("#ffd98a"):polygon(box(-0.02, 1.3, 0.2, 1.62))

local function mill(x, y, size, angle)
  local parts = o.Module():module(tower):rotateZ(angle):translate2D(0, 2.8):module(rotor)
  return o.Module():scale2D(size, size):translate2D(x, y):module(parts)
end

local function landscape(turn)
  local world = o.Module():module(sky)
  for i, height in ipairs{ 3.3, 2.2, 3.7 } do
    world:scale2D(1.2 - i / 5, 1.2 - i / 5):translate2D((turn + i / 3) % 1 * 20 - 10, height)
      :module(cloud):identity()
  end
  return world
    :module(mill(6, -0.75, 0.42, 20 - 360 * turn)):color("#8c8fa8"):polygon(hill(-1, 0.4, -1))
    :module(mill(3.3, -1.8, 0.68, 50 - 270 * turn)):color("#5f7f6e"):polygon(hill(-2.1, 0.45, 0.2))
    :module(mill(-3.8, -2.7, 1.3, 30 - 180 * turn)):color("#35584a"):polygon(hill(-3.2, 0.6, 3.1))
end

return o.scene{
  duration = PERIOD, model = o.group{}, camera = { eye = { 0, 0, 1 } }, samples = 1,
  overlay = function(image, t)
    local view = o.View2D{ dx = 16, screenx = image.cols, screeny = image.rows }
    landscape(t / PERIOD):draw(o.Matrix():setView2D(view), nil, o.DrawState{ shade = "constant" }, nil, image)
  end,
}
