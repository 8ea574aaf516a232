-- Swaying trees of 1,000 limbs each. Every frame makes each limb afresh, with its own colour and turn.
local o = require "orrery"

local TREES = o.param("parts", 10000, { min = 1000 }) // 1000
local BRANCHES, COLUMNS = { 9, 10, 10 }, math.ceil(math.sqrt(2 * TREES))
local bar = o.box{ size = { 0.12, 1, 0.12 } }:translate(0, 0.5, 0)

local function limb(depth, phase, t)
  local own = bar:color{ 0.25 + 0.2 * depth, 0.55 + 0.25 * math.sin(phase), 0.3 }
  local count = BRANCHES[depth + 1]
  if not count then return own end
  local parts = { own }
  for i = 1, count do
    local sway = 50 + 15 * math.sin(2 * t + phase + i)
    parts[i + 1] = limb(depth + 1, phase + i, t):scale(0.5):rotate(sway, 137.5 * i, 0)
      :translate(0, 0.3 + 0.7 * i / count, 0)
  end
  return o.group(parts)
end

return o.scene{
  size = { 1920, 1080 }, frames = 30,
  camera = { eye = { 0, 0.55 * COLUMNS, 1.35 * COLUMNS }, target = { 0, 0.5, 0 } },
  model = function(t)
    local trees = {}
    for i = 0, TREES - 1 do
      local x, z = i % COLUMNS - (COLUMNS - 1) / 2, i // COLUMNS - (TREES - 1) // COLUMNS / 2
      trees[i + 1] = limb(0, i, t):rotate(0, 20 * t, 0):translate(1.3 * x, 0, 1.6 * z)
    end
    return o.group(trees)
  end,
}
