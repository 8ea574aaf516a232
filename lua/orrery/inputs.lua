-- The files that a piece of work has read or looked for, gathered from the engine's log of them.
local native = require "orrery.native"

---@class orrery.Input
---@field path string
---@field stamp string what native.stamp gave when it was read

---@class orrery.Inputs
---@field stamps table<string, string> the latest stamp of every path so far
local Inputs = {}
Inputs.__index = Inputs

---@return orrery.Inputs
function Inputs.new() return setmetatable({ stamps = {} }, Inputs) end

---Empties the log, which native.logInputs starts.
---@return orrery.Input[] those that are read for the first time, or again after a change, in order
function Inputs:gather()
  local fresh = {}
  for path, stamp in native.takeInput do
    if self.stamps[path] ~= stamp then fresh[#fresh + 1] = { path = path, stamp = stamp } end
    self.stamps[path] = stamp
  end
  return fresh
end

---The digest of what was read: "unknown" if it was a pipe or a device, or has changed since.
---@param input orrery.Input
---@return string
function Inputs.digest(input)
  local digest = native.digestFile(input.path)
  return native.stamp(input.path) == input.stamp and digest or "unknown"
end

return Inputs
