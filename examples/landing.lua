-- A landing as the day ends: orrery render examples/landing.lua -o landing.mp4
-- Add --set light=day or --set light=dusk to hold one colour table.
local o = require "orrery"

local DURATION, LENGTH, FIELD = 20, 1230, 200 -- metres; the runway runs north from the origin
local DAY = {
  faces = { sky = "#3f84d8", cloud = "white", haze = "#c9dcee", grass = "#6c9a3c", wheat = "#dcc06a",
    canola = "#dcd044", beet = "#3f7a3a", soil = "#6d5236", tree = "#3a6630", tar = "#555", paint = "#eee" },
  lights = { sun = "#fff4e0", air = "#8fa3c0", edge = "#999", lead = "#999", start = "#575", stop = "#755" },
}
local DUSK = {
  faces = { sky = "#1c2c66", cloud = "#d9786a", haze = "#d48f62", grass = "#5c8048", wheat = "#b8a468",
    canola = "#b8b048", beet = "#35603c", soil = "#54402f", tree = "#23402a", tar = "#555", paint = "#eee" },
  lights = { sun = "#c08850", air = "#586c94", edge = "#fea", lead = "white", start = "#4f8", stop = "#f32" },
}
local light, random = o.param("light", "sunset", { choices = { "day", "sunset", "dusk" } }), o.random(5)
local dusk = o.keys{
  { 3, light == "dusk" and 1 or 0 }, { 13, light == "day" and 0 or 1, ease = "inOutSine" },
}

local function stripes(code, color, nextColor)
  code.toNextColor = nextColor ~= nil
  return { texture = o.stripes(code), color = { code = color }, nextColor = { code = nextColor or color },
    specular = 0, shadow = false }
end
local function slab(width, length, x, y, z) return o.plane{ size = { width, length } }:translate(x, y, z) end

local crops = {}
for i, crop in ipairs{ "wheat", "grass", "canola", "soil", "grass", "wheat", "beet", "beet" } do
  crops[i] = stripes({ name = crop .. i, fade = 0.02, translation = { brightness = 0.2, contrast = 1.1 },
    { map = "sine", angle = 90 * (i % 2) + 7 * (i // 3), period = 4 + 0.7 * i },
    { map = "noise", yaw = 50 * i, period = 60, seed = i },
  }, crop, crop == "soil" and "beet" or "soil")
end
local mown = stripes({ name = "mown", translation = { brightness = 0.3, contrast = 0.4 },
  { map = "square", yaw = 45, period = 18 }, { map = "noise", yaw = 130, period = 12 },
}, "grass")
local asphalt = stripes({ name = "asphalt", translation = { brightness = 0.25, contrast = 0.5 },
  { map = "noise", period = 2.5 }, { map = "bands", yaw = 90, period = 15 },
}, "tar")
local function paint(name, map, yaw, period)
  return stripes({ { map = map, yaw = yaw, period = period }, name = name, fade = 0 }, "paint", "tar")
end
local clouds = stripes({ name = "clouds", translation = { 0, 0, 0, 40, 200, 255, 255 },
  { map = "noise", yaw = 80, period = 2300, seed = 4 }, { map = "noise", yaw = 25, period = 3300, seed = 1 },
  { map = "noise", yaw = 140, period = 2800 }, { map = "noise", yaw = 105, period = 1300, seed = 3 },
}, "cloud", "sky")

local world = {
  slab(9e5, 9e5, 0, 1500, 0):material(clouds):material{ shading = "constant" },
  slab(9e5, 9e5, 0, -1, 0):material(crops[2]),
  slab(FIELD - 5, 10 * FIELD - 5, 0, -0.2, -2.5 * FIELD):material(mown),
  slab(36, LENGTH, 0, -0.04, -LENGTH / 2):material(asphalt),
  slab(1, LENGTH - 120, 0, 0, -LENGTH / 2):material(paint("centre line", "square", 90, 50)),
  slab(32, 30, 0, 0, -22):material(paint("threshold", { 0, 255, 255, 0 }, 0, 4)),
  slab(26, 45, 0, -0.02, -200):material(paint("aiming point", { 0, 0, 255, 255, 0, 0 }, 0, 19.5)),
}
local tree = o.icosahedron{}:subdivide{ method = "loop" }:material{ color = { code = "tree" }, specular = 0 }
for x = -30 * FIELD, 30 * FIELD, FIELD do
  for z = -40 * FIELD, 8 * FIELD, FIELD do
    if x ~= 0 or z > 2 * FIELD or z < -7 * FIELD then
      world[#world + 1] = slab(FIELD - 5, FIELD - 5, x, -0.4, z):material(random:choice(crops))
    end
    local hedged = x ~= 0 and math.abs(x) < 2000 and z > -3000 and random:number() < 0.5
    for _ = 1, hedged and 24 or 0 do
      local size = random:number(5, 9)
      world[#world + 1] = tree:scale(size):translate(x + random:number(-90, 90), size / 2, z + FIELD / 2)
    end
  end
end
world = o.group(world)

local bulb, lamps = o.sphere{ segments = 8 }:material{ color = "black", specular = 0, shadow = false }, {}
local function row(code, half, step, z)
  for x = -half, half, step do lamps[#lamps + 1] = { o.Point(x, 0.3, z), { emission = { code = code } } } end
end
for z = -LENGTH + 30, -30, 40 do row("edge", 19, 38, z) end
for z = 30, 420, 30 do row("lead", z % 150 == 0 and 14 or 2, 2, z) end
row("start", 21, 3, 2)
row("stop", 18, 3, -LENGTH)

local position = o.keys{ { 0, { 40, 110, 1150 } }, { 7, { 6, 46, 560 } }, { 14, { 0, 9, 20 } },
  { 17.5, { 0, 3.5, -190 } }, { DURATION, { 0, 3.5, -300 } }, smooth = true }

return o.scene{
  duration = DURATION,
  model = function(t)
    local parts, eye, glare = { world }, o.Point(position(t)), 0.0016 * dusk(t)
    for i, lamp in ipairs(lamps) do -- a lit lamp's glare does not shrink with distance
      parts[i + 1] = bulb:scale(0.12 + glare * (lamp[1] - eye):length()):translate(lamp[1]):material(lamp[2])
    end
    return o.group(parts)
  end,
  camera = function(t) return { eye = position(t), target = { 0, 0, position(t)[3] - 900 }, fov = 34 } end,
  colorTables = { day = DAY, dusk = DUSK },
  colorTable = function(t) return { from = "day", to = "dusk", blend = dusk(t) } end,
  lights = { { type = "ambient", name = "air" },
    { type = "direct", name = "sun", direction = { 5, -4, 2 } } },
  background = { code = "haze" }, fog = { near = 300, density = 0.00006 }, occlusion = false,
}
