-- A cherry tree grows from a seedling, and its petals start to fall.
--   orrery render examples/tree.lua -o tree.mp4 --set seed=7
local o = require "orrery"

local seed = o.param("seed", 3)
local random = o.random(seed)

local blade = o.mesh{
  vertices = { { 0, 0, 0 }, { 0.3, 0.55, 0.12 }, { 0, 1, 0 }, { -0.3, 0.55, 0.12 } },
  faces = { { 1, 2, 3 }, { 1, 3, 4 } },
}
local function matte(color, glow) return { color = color, emission = glow, specular = "black" } end

-- A spray of blossom, for the end of a twig. Welding makes one mesh of each run of a colour.
local pinks, petals = { "#ffd9e3", "#ffb7cd", "#f799b9", "#fff0f3" }, {}
for i = 1, 30 do
  petals[i] = blade:scale(0.19, 0.13, 0.15):material(matte(pinks[i // 8 + 1], "#4a2a34"))
    :rotate(random:inBox({ 0, 0, 0 }, { 360, 360, 360 })):translate(random:direction() * random:number(0.34))
end
local blossom = o.group(petals):weld()

-- Each bud A lengthens, and forks in two or three. The buds that remain at the end are in flower.
local function tree(growth)
  return o.lsystem{
    axiom = "F(0.4) !(0.85) F(0.5) A",
    rules = { A = {
      { "F +(4) F [&(40) ! ' A] /(137) [&(46) ! ' A] /(137) &(14) !(0.8) ' A", 3 },
      { "F -(6) F [B] /(90) [&(36) ! ' A] /(180) &(22) !(0.85) ' A", 2 },
    }, B = "&(60) !(0.25) F(0.7) ' '(0.6) A" },
    iterations = 7, seed = seed, growth = growth,
    length = 0.72, radius = 0.3, taper = 0.92, narrow = 0.66, shorten = 0.79, jitter = 12,
    tropism = { 0, -0.03, 0 }, models = { A = blossom }, material = matte "#54392e",
  }
end

-- Tufts of grass, taller and paler in patches.
local tuft = {}
for i = 1, 9 do
  tuft[i] = blade:scale(0.1, 1, 0.1):rotate(random:normal(0, 4), random:number(360), 0)
    :translate(random:inBox({ -0.2, 0, -0.2 }, { 0.2, 0, 0.2 }))
end
tuft = o.group(tuft):weld()
local lawn = { o.cylinder{ radius = 4.6, height = 0.3 }:translate(0, -0.15, 0):material(matte "#5f8a3a") }
for _ = 1, 1400 do
  local spot = random:inBox({ -4.6, 0, -4.6 }, { 4.6, 0, 4.6 })
  local lush = o.noise.fractal(spot * 0.7, { seed = seed })
  if spot.x ^ 2 + spot.z ^ 2 < 4.4 ^ 2 then
    lawn[#lawn + 1] = tuft:scale(1, 0.26 + 0.4 * lush, 1):rotate(0, random:number(360), 0):translate(spot)
      :material(matte({ 0.5 + 0.4 * lush, 0.7 + 0.2 * lush, 0.26 }, "#1c2c10"))
  end
end
lawn = o.group(lawn)

local falling = {}
for i = 1, 120 do
  falling[i] = { from = random:inBox({ -3, 3.5, -3 }, { 3, 5, 3 }), at = random:number(4.5, 8) }
end

local function petalsAt(t)
  local flying = {}
  for i, petal in ipairs(falling) do
    local age = math.min(t - petal.at, petal.from.y - 0.2)
    if age > 0 then
      flying[#flying + 1] = petals[i % #petals + 1]:scale(math.min(3 * age, 0.8)):rotate(0, 200 * age, 0)
        :translate(petal.from + o.Vector(o.noise.gradient(age, i + 0.5), -age, 0))
    end
  end
  return o.group(flying)
end

local growth = o.keys{ { 0, 0.2 }, { 6, 1, ease = "outSine" } }

return o.scene{
  duration = 8,
  model = function(t) return o.group{ lawn, tree(growth(t)), petalsAt(t) } end,
  camera = function(t)
    return { eye = { 17 * math.sin(t / 12), 4.2, 17 * math.cos(t / 12) }, target = { 0, 2.45, 0 }, fov = 29 }
  end,
  lights = {
    { type = "ambient", color = "#e8ecff", intensity = 0.6, gradient = 0.4 },
    { type = "direct", direction = { -0.6, -0.8, -0.6 }, color = "#fff1da", intensity = 0.95 },
  },
  background = { top = "#6fa3d8", bottom = "#f6ead9" },
}
