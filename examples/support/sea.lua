-- Open water as a convoy sees it: the ships keep their places and the sea streams past towards +z.
-- Lengths are metres. All motion repeats after sea.PERIOD.
local o = require "orrery"

local sea = { PERIOD = 8, HAZE = "#d9dfe0" }
local TAU, TILE = 2 * math.pi, 64 -- one tile of ripples passes in each period

-- Four trains of waves. The swell dies away with distance, where the mesh is too coarse to carry it.
function sea.height(x, z, t)
  local sin, phase, far = math.sin, TAU * t / sea.PERIOD, (x * x + z * z) / 450 ^ 2
  return (0.7 * sin(0.03 * x + 0.075 * z - phase) + 0.45 * sin(-0.09 * x + 0.11 * z - 2 * phase)
    + 0.25 * sin(0.21 * x + 0.15 * z - 2 * phase) + 0.16 * sin(-0.17 * x + 0.33 * z - 3 * phase))
    / (1 + far * far)
end

local function clamp(x) return x < 0 and 0 or x > 1 and 1 or x end

local function mix(a, b, share) return a + (b - a) * share end

local function sheet(rows, cols, point)
  local vertices, uvs, faces = {}, {}, {}
  for row = 0, rows do
    for col = 0, cols do
      local i = #vertices + 1
      vertices[i], uvs[i] = point(col / cols, row / rows)
      if row > 0 and col > 0 then faces[#faces + 1] = { i - cols - 2, i - cols - 1, i, i - 1 } end
    end
  end
  return o.mesh{ vertices = vertices, uvs = uvs, faces = faces }
end

local ripples = o.textures.noise{ size = 256, count = 9, variation = 0.75, heights = true, strength = 1.5 }

-- Froth, thinning towards each side.
local froth, streak = o.textures.noise{ size = 128, count = 10, variation = 0.9 }:image(), o.Image(128, 64)
for col = 0, 63 do
  local middle = math.sin(math.pi * (col + 0.5) / 64)
  for row = 0, 127 do
    streak:seta(row, col, clamp((middle - 0.15 + 2.4 * (froth:getc(row, col, 0) - 0.5)) * middle))
  end
end
local foam = o.texture{ streak:fillrgb(0.9, 0.97, 1), wrap = { "clamp", "repeat" } }

-- A fan of rows that widen with distance, so that its faces are of a size on the screen. It is made upright,
-- where the planar mapping lays the ripples on it, and then tipped over.
function sea.surface(t)
  return o.surface{
    segments = { 90, 150 }, creaseAngle = 180,
    position = function(across, out)
      local distance = 30 * 400 ^ (out ^ 1.5)
      local x = (2 * across - 1) * distance
      return x, distance, sea.height(x, -distance, t)
    end,
  }:material{
    color = "#0b4260", reflectivity = 0.5, specular = 0.6, shininess = 220, shadow = false,
    bumpMap = { ripples, mapping = "planar", scale = 1 / TILE, offset = { 0, t / sea.PERIOD } },
  }:rotate(-90, 0, 0)
end

-- Foam that starts at (x, z), and drifts sideways by `spread` as it thins out over `length`.
function sea.foam(t, x, z, spread, length, width)
  local pieces, count = {}, 10
  for i = 1, count do
    pieces[i] = sheet(4, 4, function(u, v)
      local age = (i - 1 + v) / count
      local px, pz = x + spread * age ^ 0.8 + (u - 0.5) * width * (0.5 + age), z + length * age
      return { px, sea.height(px, pz, t) + 0.3, pz }, { u, pz / TILE - t / sea.PERIOD }
    end):material{ opacity = 1 - ((i - 1) / count) ^ 1.5 }
  end
  return o.group(pieces):material{ texture = foam, shading = "constant", shadow = false }
end

-- A backdrop that pales to the haze at `horizon`, a share of its height from the bottom.
function sea.sky(horizon)
  local sky, haze, blue = o.Image(180, 320), o.Color(sea.HAZE), o.Color "#4f88c4"
  sky:fillrgb(haze.r, haze.g, haze.b)
  for row = 0, math.floor(180 * (1 - horizon)) - 1 do
    local up = 1 - (row + 0.5) / 180 / (1 - horizon)
    local share, far, density = up ^ 0.8, 1 / (up + 0.4), 0.85 * clamp(2.5 * up)
    local r, g, b = mix(haze.r, blue.r, share), mix(haze.g, blue.g, share), mix(haze.b, blue.b, share)
    for col = 0, 319 do
      local cloud = density * clamp(2.6 * o.noise.fractal((col / 320 - 0.5) * 2.4 * far, 5.4 * far) - 0.05)
      sky:setColor(row, col, { mix(r, 0.98, cloud), mix(g, 0.95, cloud), mix(b, 0.91, cloud) })
    end
  end
  return sky
end

return sea
