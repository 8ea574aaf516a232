-- Open water as a convoy sees it: the ships keep their places and the sea streams past towards +z.
-- Lengths are metres. All motion repeats after sea.PERIOD.
local o = require "orrery"

local sea = { PERIOD = 8, HAZE = "#d9dfe0" }
local TAU, TILE = 2 * math.pi, 64 -- one tile of ripples passes in each period

-- Height, wave numbers along x and z, and crests that pass in a period.
local SWELLS = {
  { 0.7, 0.03, 0.075, 1 }, { 0.45, -0.09, 0.11, 2 }, { 0.25, 0.21, 0.15, 2 }, { 0.16, -0.17, 0.33, 3 },
}

-- The swell dies away with distance, where the mesh is too coarse to carry it.
function sea.height(x, z, t)
  local sum = 0
  for _, s in ipairs(SWELLS) do
    sum = sum + s[1] * math.sin(s[2] * x + s[3] * z - s[4] * TAU * t / sea.PERIOD)
  end
  return sum / (1 + ((x * x + z * z) / 450 ^ 2) ^ 2)
end

-- A function of u and v with period 1 in each, mostly between -1 and 1.
local function noise(longest, shortest)
  local waves = {}
  for i = 1, 48 do
    local k, angle = longest * (shortest / longest) ^ (i / 48), 2.4 * i
    waves[i] = { k * math.cos(angle) // 1, k * math.sin(angle) // 1, math.random(), (longest / k) ^ 0.8 / 5 }
  end
  return function(u, v)
    local sum = 0
    for _, w in ipairs(waves) do sum = sum + w[4] * math.sin(TAU * (w[1] * u + w[2] * v + w[3])) end
    return sum
  end
end

local function picture(rows, cols, paint)
  local image = o.Image(rows, cols)
  for row = 0, rows - 1 do
    for col = 0, cols - 1 do
      local color, alpha = paint((col + 0.5) / cols, 1 - (row + 0.5) / rows)
      image:setColor(row, col, color):seta(row, col, alpha or 1)
    end
  end
  return image
end

local function clamp(x) return math.max(0, math.min(1, x)) end

local function mix(a, b, share)
  return o.Color(a.r + (b.r - a.r) * share, a.g + (b.g - a.g) * share, a.b + (b.b - a.b) * share)
end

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

local chop, froth, cloud = noise(3, 44), noise(5, 50), noise(2, 30)
local ripples = o.texture{ strength = 1.1, picture(256, 256, function(u, v)
  local grey = clamp(0.5 + 0.28 * chop(u, v))
  return { grey, grey, grey }
end) }
local foam = o.texture{ wrap = { "clamp", "repeat" }, picture(192, 96, function(u, v)
  local middle = math.sin(math.pi * u)
  return { 0.9, 0.97, 1 }, clamp((middle - 0.15 + 0.55 * froth(u / 2, v)) * middle)
end) }

-- A fan of rows that widen with distance, so that its faces are of a size on the screen.
function sea.surface(t)
  return sheet(150, 90, function(across, out)
    local distance = 30 * 400 ^ (out ^ 1.5)
    local x, z = (2 * across - 1) * distance, -distance
    return { x, sea.height(x, z, t), z }, { x / TILE, t / sea.PERIOD - z / TILE }
  end):material{
    color = "#0b4260", bumpMap = ripples, reflectivity = 0.5, specular = 0.6, shininess = 220,
    shadow = false,
  }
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
  local haze, blue, white = o.Color(sea.HAZE), o.Color "#4f88c4", o.Color "#fbf3e8"
  return picture(180, 320, function(u, v)
    local up = (v - horizon) / (1 - horizon)
    if up <= 0 then return haze end
    local cover = clamp(cloud((u - 0.5) * 0.4 / (up + 0.4), 0.9 / (up + 0.4)) - 0.1)
    return mix(mix(haze, blue, up ^ 0.8), white, 0.85 * cover * clamp(2.5 * up))
  end)
end

return sea
