local Playback = require "orrery.playback"
local failure = require "orrery.failure"
local job = require "orrery.cli.job"
local native = require "orrery.native"
local scene = require "orrery.scene"
local script = require "orrery.script"
local o = require "orrery"

local FRAMES = 120
local BACKGROUND = "#e8eaed"
-- Between two of these the outline can grow by 1 / cos(7.5 degrees), under 1%, which the margin absorbs.
local MEASURED_ANGLES = 24

local function loadModel(path)
  if not path:lower():find("%.lua$") then return native.load(path) end
  local result = script.run(path)
  if getmetatable(result) == "Model" then return result end
  if getmetatable(result) == "Module" then return o.group{ result } end
  local hint = scene.is(result) and "; for a scene, use 'orrery render'" or ""
  failure.raise(("%s must return a Model or a Module%s"):format(path, hint))
end

local function loadScene(path, options)
  local model = loadModel(path)
  local min, max = model:bounds()
  if not min then failure.raise(path .. ": the model is empty") end
  local centred = model:translate((min + max) / -2)
  local turntable
  local function turned(t) return centred:rotate(0, 360 * t * turntable.fps / turntable.frames, 0) end
  local ground = { height = (min.y - max.y) / 2 }
  local defaults = o.scene{ frames = FRAMES, model = turned, ground = ground, background = BACKGROUND }
  turntable = scene.override(defaults, options)
  return Playback.new(turntable)
end

-- Turning the directions instead of the model measures the whole turn in one pass over the vertices.
local function measureTurn(model, directions)
  local turned, greatest = {}, {}
  for step = 1, MEASURED_ANGLES do
    local turn = o.Matrix():rotateY(360 * step / MEASURED_ANGLES)
    for _, direction in ipairs(directions) do turned[#turned + 1] = turn * direction end
  end
  for index, reach in ipairs(native.reach(model, turned)) do
    local i = (index - 1) % #directions + 1
    greatest[i] = math.max(greatest[i] or reach, reach)
  end
  return greatest
end

local function frame(playback)
  local model = playback:value("model", 0)
  local function measure(directions) return measureTurn(model, directions) end
  playback:place(measure)
  return playback
end

---@type orrery.Command
return {
  summary = "Spin a model file, or a script that returns a Model",
  details = ("One turn takes %d frames unless --frames is given, and loops without a seam."):format(FRAMES),
  operands = { "MODEL" },
  options = job.OPTIONS,
  run = function(operands, options)
    local path = operands[1]
    job.run(path, options, { load = function() return loadScene(path, options) end, frame = frame })
  end,
}
