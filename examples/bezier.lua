-- A Bezier surface that follows its sixteen control points, shown with the net that joins them.
--   orrery render examples/bezier.lua
local o = require "orrery"

local PERIOD = 6
local bead, rod = o.sphere{ radius = 0.055 }:color("#ffc857"), o.cylinder{ radius = 0.009 }:color("#d9dee8")

local function strut(from, to)
  local along = to - from
  local tilt, heading = math.acos(along.y / along:length()), math.atan(along.x, along.z)
  return rod:scale(1, along:length(), 1):rotate(math.deg(tilt), math.deg(heading), 0)
    :translate(from + along / 2)
end

local function model(t)
  local phase, surface, net = 2 * math.pi * t / PERIOD, o.BezierSurface(), {}
  for u = 0, 3 do
    for v = 0, 3 do
      local height = 1.05 * math.sin(phase + 1.7 * u) * math.cos(1.3 * v - 1.6)
      local point = o.Point(1.3 * (u - 1.5), height, 1.1 * (v - 1.5))
      surface:setPoint(point, u, v)
      net[#net + 1] = bead:translate(point)
      if u > 0 then net[#net + 1] = strut(surface:getPoint(u - 1, v), point) end
      if v > 0 then net[#net + 1] = strut(surface:getPoint(u, v - 1), point) end
    end
  end
  return o.Module():module(o.group(net))
    :bodyColor("#2a9db5"):surfaceColor("#909090"):surfaceCoeff(60):bezierSurface(surface, 5, true)
end

return o.scene{
  duration = PERIOD, model = model, camera = { eye = { 3.2, 3.9, 5.6 }, target = { 0, -0.2, 0 }, fov = 32 },
}
