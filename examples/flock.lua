-- Birds that chase a moving lure at dusk:  orrery render examples/flock.lua --set birds=500 -o flock.mp4
local o = require "orrery"

local COUNT, SPEED, CELL = o.param("birds", 260), 9, 4
local REACTION = 2 -- steps between looks at the neighbours

local lure = o.path{ closed = true, points = { { 16, 2, 0 }, { 2, -3, -7 }, { -16, 3, 0 }, { 0, -2, 7 } } }
local body = o.sphere{ segments = 12 }:scale(0.09, 0.08, 0.36)
local tail = o.sphere{ segments = 4 }:scale(0.13, 0.02, 0.24):translate(0, 0, -0.42)
local wing = o.mesh{
  vertices = { { 0, 0, 0.2 }, { 0.36, 0.08, 0.2 }, { 0.9, 0, -0.2 }, { 0.34, 0.06, -0.1 }, { 0, 0, -0.1 } },
  faces = { { 1, 2, 4, 5 }, { 2, 3, 4 } },
}

local function scatter(size) return size * (math.random() - 0.5) end

-- The simulation keeps plain numbers, which are many times faster than Vectors in a loop.
local birds, clock, steps = {}, 0, 0
for i = 1, COUNT do
  birds[i] = {
    x = scatter(14), y = scatter(14), z = scatter(14), vx = 1 + scatter(1), vy = scatter(1), vz = scatter(1),
    ax = 0, ay = 0, az = 0, lean = 0, bank = 0, beat = i,
  }
end

-- Neighbours are the birds in one cell of a grid, which moves each time so that its walls leave no mark.
local function neighbourhoods()
  local groups, byCell, dx, dy, dz = {}, {}, scatter(CELL), scatter(CELL), scatter(CELL)
  for i = 1, COUNT do
    local bird = birds[i]
    local cell = ((bird.x + dx) // CELL * 1000 + (bird.y + dy) // CELL) * 1000 + (bird.z + dz) // CELL
    local group = byCell[cell]
    if not group then
      group = { vx = 0, vy = 0, vz = 0 }
      byCell[cell], groups[#groups + 1] = group, group
    end
    group[#group + 1] = bird
    group.vx, group.vy, group.vz = group.vx + bird.vx, group.vy + bird.vy, group.vz + bird.vz
  end
  return groups
end

-- Each bird keeps its distance, matches its neighbours' heading and makes for the lure.
local function steer(group, goal)
  local count, goalX, goalY, goalZ = #group, goal.x, goal.y, goal.z
  for i = 1, count do
    local bird = group[i]
    local x, y, z = bird.x, bird.y, bird.z
    local ax, ay, az = goalX - x, goalY - y, goalZ - z
    local pull = 9 / math.sqrt(ax * ax + ay * ay + az * az)
    ax = pull * ax + 1.5 * (group.vx / count - bird.vx)
    ay = pull * ay + 1.5 * (group.vy / count - bird.vy)
    az = pull * az + 1.5 * (group.vz / count - bird.vz)
    for j = 1, count do
      local other = group[j]
      local dx, dy, dz = x - other.x, y - other.y, z - other.z
      local push = 8 / (dx * dx + dy * dy + dz * dz + 0.3)
      ax, ay, az = ax + push * dx, ay + push * dy, az + push * dz
    end
    bird.ax, bird.ay, bird.az = ax, ay, az
    bird.lean = math.deg(math.atan((bird.vz * ax - bird.vx * az) / SPEED, 9.8))
  end
end

local function step(dt)
  if steps % REACTION == 0 then
    local goal = lure:at(clock / 9)
    for _, group in ipairs(neighbourhoods()) do steer(group, goal) end
  end
  clock, steps = clock + dt, steps + 1
  local sqrt, ease = math.sqrt, math.min(1, 4 * dt)
  for i = 1, COUNT do
    local bird = birds[i]
    local vx, vy, vz = bird.vx + bird.ax * dt, bird.vy + bird.ay * dt, bird.vz + bird.az * dt
    local scale = SPEED / sqrt(vx * vx + vy * vy + vz * vz)
    vx, vy, vz = scale * vx, scale * vy, scale * vz
    bird.vx, bird.vy, bird.vz = vx, vy, vz
    bird.x, bird.y, bird.z = bird.x + vx * dt, bird.y + vy * dt, bird.z + vz * dt
    bird.bank = bird.bank + (bird.lean - bird.bank) * ease
  end
end

for _ = 1, 90 do step(1 / 30) end -- so that the first frame already shows a flock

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
    for _, bird in ipairs(birds) do middle = middle + o.Vector(bird.x, bird.y, bird.z) / COUNT end
    return { eye = middle * 0.7 + o.Vector(0, -8, 20), target = middle, fov = 40 }
  end,
  model = function(t)
    local flock = {}
    for i, bird in ipairs(birds) do
      local left = wing:rotate(0, 0, 10 + 38 * math.sin(16 * t + bird.beat))
      flock[i] = o.group{ body, tail, left, left:scale(-1, 1, 1) }:transform(o.facing{
        direction = { bird.vx, bird.vy, bird.vz }, position = { bird.x, bird.y, bird.z }, bank = bird.bank,
      })
    end
    return o.group(flock):color "#3a3038"
  end,
}
