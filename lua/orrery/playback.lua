-- Turns a scene into shots, one for each frame. A shot depends on the frame number alone: the simulation is
-- stepped from frame 0, and math.random is seeded afresh for each call into the script.
local background = require "orrery.background"
local failure = require "orrery.failure"
local framing = require "orrery.framing"
local lights = require "orrery.lights"
local native = require "orrery.native"

---@class orrery.Playback
---@field scene orrery.Scene
---@field private stepped integer the frame that the simulation has reached
---@field placement? { eye: orrery.Vector, target: orrery.Vector } for a camera with no eye
local Playback = {}
Playback.__index = Playback

local STREAMS = { step = 1, model = 2, camera = 3, lights = 4, background = 5, overlay = 6, fog = 7 }
local MOST_MEASURED_FRAMES = 360
local GOLDEN_RATIO = (1 + math.sqrt(5)) / 2

---@param scene orrery.Scene with `frames` set
---@return orrery.Playback
function Playback.new(scene)
  return setmetatable({ scene = scene, stepped = 0 }, Playback)
end

local function call(self, key, frame, ...)
  math.randomseed(frame, STREAMS[key])
  return failure.inFrame(frame, frame / self.scene.fps, self.scene[key], ...)
end

---One of the scene's values at a frame. Frames must be asked for in order.
---@param key "model"|"camera"|"lights"|"background"
---@param frame integer
---@return any
function Playback:value(key, frame)
  local scene = self.scene
  while scene.step and self.stepped < frame do
    self.stepped = self.stepped + 1
    call(self, "step", self.stepped, 1 / scene.fps)
  end
  if type(scene[key]) ~= "function" then return scene[key] end
  return call(self, key, frame, frame / scene.fps)
end

---The scene's overlay at a frame, if it has one.
---@param frame integer
---@return fun(image: orrery.Image)?
function Playback:overlay(frame)
  local scene = self.scene
  return scene.overlay and function(image)
    call(self, "overlay", frame, image, frame / scene.fps)
    if image.cols ~= scene.size[1] or image.rows ~= scene.size[2] then
      failure.raise(("the overlay changed the size of the image in frame %d"):format(frame))
    end
  end
end

-- A long sequence is sampled unevenly, since an even stride could keep time with a repeating motion.
local function framesToMeasure(count)
  local frames, samples = {}, math.min(count, MOST_MEASURED_FRAMES)
  for i = 0, samples - 1 do
    local first, after = i * count // samples, (i + 1) * count // samples
    frames[i + 1] = first + math.floor(i * GOLDEN_RATIO % 1 * (after - first))
  end
  frames[samples] = count - 1
  return frames
end

---How far the whole sequence reaches along each direction. This plays the scene to its end.
---@param directions orrery.Vector[]
---@return number[]
function Playback:measure(directions)
  local greatest, previous = {}, nil
  local scene = self.scene
  local moves = type(scene.model) == "function" or scene.step and getmetatable(scene.model) == "Module"
  for _, frame in ipairs(framesToMeasure(moves and scene.frames or 1)) do
    local model = self:value("model", frame)
    if model ~= previous or getmetatable(model) == "Module" then
      for i, reach in ipairs(native.reach(model, directions)) do
        greatest[i] = math.max(greatest[i] or reach, reach)
      end
    end
    previous = model
  end
  return greatest
end

---Plays the scene without drawing, until `done` returns true.
---@param done fun(): boolean
function Playback:rehearse(done)
  for _, frame in ipairs(framesToMeasure(self.scene.frames)) do
    for _, key in ipairs{ "model", "camera", "lights", "background" } do self:value(key, frame) end
    local overlay, size = self:overlay(frame), self.scene.size
    if overlay and not done() then overlay(native.Image(size[2], size[1])) end
    if done() then return end
  end
end

---Fixes the view that frames use when their camera has no eye.
---@param view orrery.Camera
---@param azimuth number
---@param measure orrery.Measure
function Playback:place(view, azimuth, measure)
  local aspect = self.scene.size[1] / self.scene.size[2]
  local eye, target = framing.fit(view, aspect, azimuth, measure)
  self.placement = { eye = eye, target = target }
end

local function placed(self, view, frame)
  if view.eye then return view end
  if not self.placement then
    failure.raise(("the camera has an eye in frame 0, so it needs one in frame %d too"):format(frame))
  end
  local copy = { eye = self.placement.eye, target = self.placement.target }
  for key, value in pairs(view) do copy[key] = value end
  return copy
end

---Everything that the renderer needs for a frame.
---@param frame integer
---@return table
function Playback:shot(frame)
  local scene = self.scene
  local model = self:value("model", frame)
  local view = placed(self, self:value("camera", frame), frame)
  local backdrop, fog, ground = self:value("background", frame), self:value("fog", frame), scene.ground
  return {
    model = model, camera = view,
    lights = lights.resolve(self:value("lights", frame) or lights.studio(view), scene.linear),
    background = background.fit(backdrop, scene.size[1], scene.size[2]),
    fog = fog and {
      color = fog.color or background.tone(backdrop), near = fog.near, far = fog.far, density = fog.density,
    } or nil,
    groundHeight = ground and (ground.height or self.floor) or nil,
    groundOpacity = ground and ground.opacity or nil,
    depthCue = scene.depthCue or nil, quality = scene.quality,
    shadows = scene.shadows, occlusion = scene.occlusion,
    samples = scene.samples, linear = scene.linear,
  }
end

return Playback
