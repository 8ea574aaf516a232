local Playback = require "orrery.playback"
local check = require "orrery.check"
local failure = require "orrery.failure"
local native = require "orrery.native"
local scene = require "orrery.scene"
local shots = require "orrery.shots"

---@alias orrery.Area { x: integer, y: integer, width: integer, height: integer } pixels from the upper left

---@class orrery.RenderOptions: orrery.SceneOptions
---@field model? orrery.Model|orrery.Module|fun(t: number): orrery.Model|orrery.Module
---@field frame? integer from 0, the default
---@field time? number in seconds, instead of a frame
---@field progress? fun(fraction: number, image: orrery.Image, tile: orrery.Area): boolean? false cancels

local readers = {
  frame = function(value, what) return check.integer(value, what, 0, scene.MAX_FRAMES) end,
  time = function(value, what) return check.number(value, what, 0, scene.MAX_FRAMES) end,
  progress = check.callback,
}
for key, read in pairs(scene.readers) do readers[key] = read end

-- How far each simulation has run, by its step function. It cannot be wound back.
local reached = setmetatable({}, { __mode = "k" })

local function chooseFrame(settings, options)
  if options.frame and options.time then check.fail("give frame or time, not both") end
  local frame = options.frame or (options.time or 0) * settings.fps
  if math.abs(frame - math.floor(frame + 0.5)) < 1e-6 then frame = math.floor(frame + 0.5) end
  if options.frame and frame >= settings.frames then
    check.fail(("frame %d is outside the frames 0:%d"):format(frame, settings.frames - 1))
  end
  if frame < (reached[settings.step] or 0) then
    check.fail(("the simulation is at frame %d, and cannot go back"):format(reached[settings.step]))
  end
  return frame
end

local function prepare(playback, frame)
  local step = playback.scene.step
  playback.stepped = reached[step] or 0
  local _ <close> = setmetatable({}, {
    __close = function() if step then reached[step] = playback.stepped end end,
  })
  playback:place(function(directions)
    if step then return native.reach(playback:value("model", frame), directions) end
    return playback:measure(directions)
  end)
  local list = shots.of(playback, frame)
  -- A progress function could change a Module while it is being drawn.
  for _, shot in ipairs(list) do shot.model = native.public.group{ shot.model } end
  return list
end

local function draw(playback, frame, progress)
  local size = playback.scene.size
  local image, names = native.Renderer():image(prepare(playback, frame), size[1], size[2], progress)
  if not image then return nil end
  shots.checkSwitches(names)
  local overlay = playback:overlay(frame)
  if overlay then overlay(image) end
  return image
end

---Draws one frame of a scene. Any key of a scene among the options overrides the scene's.
---@param original orrery.Scene
---@param options? orrery.RenderOptions
---@return orrery.Image? image
---@return "cancelled"? reason
return function(original, options)
  if not scene.is(original) then check.expected(original, "scene", "the result of o.scene") end
  options = check.options(options == nil and {} or options, "options", readers)
  local settings = scene.override(original, options)
  local frame = chooseFrame(settings, options)
  -- Playback seeds math.random, which must not make the caller's numbers repeat.
  local seed = math.random(0)
  local ok, result = pcall(draw, Playback.new(settings), frame, options.progress)
  math.randomseed(seed)
  if not ok then error(failure.is(result) and tostring(result) or result, 0) end
  if result then return result end
  return nil, "cancelled"
end
