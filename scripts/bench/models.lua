-- Writes a model for the benchmark: orrery run models.lua knot1m|TRIANGLES PATH
local o = require "orrery"

local model
if arg[1] == "knot1m" then
  model = require("knot")(4000, 125)
else
  -- Two linked rings, each with twice as many segments round its axis as round its tube.
  local around, profile = math.ceil(math.sqrt(tonumber(arg[1]) / 8)), {}
  for i = 0, around do
    local angle = 2 * math.pi * (i % around) / around
    profile[i + 1] = { 2.2 + 0.9 * math.cos(angle), 0.9 * math.sin(angle) }
  end
  local ring = o.lathe{ profile = profile, segments = 2 * around }
  model = o.group{ ring:translate(-1.1, 0, 0), ring:rotate(90, 0, 0):translate(1.1, 0, 0) }:rotate(30, 0, 0)
end
model:save(arg[2])
