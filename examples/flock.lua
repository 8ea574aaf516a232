-- Birds that chase a moving lure at dusk:  orrery render examples/flock.lua --set birds=500 -o flock.mp4
local o = require "orrery"

local COUNT, SPEED, SIGHT, ROOM = o.param("birds", 260), 9, 4, 2.6

local lure = o.path{ closed = true, points = { { 16, 2, 0 }, { 2, -3, -7 }, { -16, 3, 0 }, { 0, -2, 7 } } }
local body = o.sphere{ segments = 12 }:scale(0.09, 0.08, 0.36)
local tail = o.sphere{ segments = 4 }:scale(0.13, 0.02, 0.24):translate(0, 0, -0.42)
local wing = o.mesh{
  vertices = { { 0, 0, 0.2 }, { 0.36, 0.08, 0.2 }, { 0.9, 0, -0.2 }, { 0.34, 0.06, -0.1 }, { 0, 0, -0.1 } },
  faces = { { 1, 2, 4, 5 }, { 2, 3, 4 } },
}

local function scatter() return o.Vector(math.random() - 0.5, math.random() - 0.5, math.random() - 0.5) end

local birds, clock = {}, 0
for i = 1, COUNT do
  birds[i] = { at = scatter() * 14, velocity = scatter() + o.Vector(1, 0, 0), bank = 0, beat = i }
end

-- Each bird keeps its distance, matches its neighbours' heading and makes for the lure.
local function steer(bird, goal)
  local push, heading, neighbours = o.Vector(0, 0, 0), bird.velocity, 1
  for _, other in ipairs(birds) do
    local squared = (bird.x - other.x) ^ 2 + (bird.y - other.y) ^ 2 + (bird.z - other.z) ^ 2
    if other ~= bird and squared < SIGHT ^ 2 then
      heading, neighbours = heading + other.velocity, neighbours + 1
      if squared < ROOM ^ 2 then push = push + (bird.at - other.at) / (squared + 0.05) end
    end
  end
  return push * 9 + (heading / neighbours - bird.velocity) * 1.5 + (goal - bird.at):normalize() * 9
end

local function step(dt)
  clock = clock + dt
  local goal = o.Vector(lure:at(clock / 9))
  for _, bird in ipairs(birds) do bird.x, bird.y, bird.z = bird.at.x, bird.at.y, bird.at.z end
  for _, bird in ipairs(birds) do bird.force = steer(bird, goal) end
  for _, bird in ipairs(birds) do
    local turning = bird.velocity:cross(bird.force).y / SPEED
    bird.bank = bird.bank + (math.deg(math.atan(turning, 9.8)) - bird.bank) * math.min(1, 4 * dt)
    bird.velocity = (bird.velocity + bird.force * dt):normalize() * SPEED
    bird.at = bird.at + bird.velocity * dt
  end
end

for _ = 1, 45 do step(1 / 15) end -- so that the first frame already shows a flock

return o.scene{
  duration = 10, step = step, shadows = false, occlusion = false,
  background = { top = "#5580b8", bottom = "#ffc48a" },
  fog = { color = "#8a7078", near = 18, far = 90 },
  lights = {
    { type = "ambient", color = "#4a5070" },
    { type = "point", position = { -200, 10, 60 }, color = "#ffc590" },
  },
  camera = function()
    local middle = o.Vector(0, 0, 0)
    for _, bird in ipairs(birds) do middle = middle + bird.at / COUNT end
    return { eye = middle * 0.7 + o.Vector(0, -8, 20), target = middle, fov = 40 }
  end,
  model = function(t)
    local flock = {}
    for i, bird in ipairs(birds) do
      local left = wing:rotate(0, 0, 10 + 38 * math.sin(16 * t + bird.beat))
      flock[i] = o.group{ body, tail, left, left:scale(-1, 1, 1) }
        :transform(o.facing{ direction = bird.velocity, at = bird.at, bank = bird.bank })
    end
    return o.group(flock):color "#3a3038"
  end,
}
