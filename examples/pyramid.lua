-- A brick pyramid turns on a chequered plain. Each face, each fence and the plain is a single polygon.
--   orrery render examples/pyramid.lua --set point=2 -o pyramid.mp4
local o = require "orrery"

local POINT = o.param("point", 1.0) -- the size of one point of the bricks

-- The shift puts a joint on the middle of each face, so that the bricks of neighbouring faces meet.
local pyramid = o.paper{
  vertices = { { -100, 0, 100 }, { 100, 0, 100 }, { 0, 142, 0 } },
  pattern = "patterns/brick.pat", pointSize = POINT, shift = { math.floor(100 / POINT), 0 },
}:ring{ count = 4 }:material{ specular = 0.05 }

local plain = o.paper{
  vertices = { { -5e3, 0, 5e3 }, { 5e3, 0, 5e3 }, { 5e3, 0, -5e3 }, { -5e3, 0, -5e3 } },
  pattern = "patterns/chequer.pat", pointSize = 3.125,
}:material{ specular = 0.1 }

-- Transparent points are holes, which the sun shines through.
local fence = o.group{
  o.paper{
    vertices = { { -200, 0, 0 }, { 200, 0, 0 }, { 200, 50, 0 }, { -200, 50, 0 } },
    pattern = "patterns/lattice.pat", pointSize = 25 / 16,
  },
  o.group{ o.box{ size = { 9, 56, 9 } }:translate(0, 28, 0), o.sphere{ radius = 6 }:translate(0, 61, 0) }
    :color("#f6efe0"):array{ count = 5, step = { 100, 0, 0 }, centered = true },
}:translate(0, 0, -200):ring{ count = 2, angle = 90 }

return o.scene{
  duration = 6,
  model = function(t) return o.group{ plain, fence, pyramid:rotate(0, 15 * t, 0) } end,
  camera = { eye = { 270, 130, 390 }, target = { 0, 52, 0 }, fov = 32 },
  lights = {
    { type = "ambient", color = "#c4d4f5", intensity = 0.45, gradient = 0.4 },
    { type = "direct", direction = { 1, -0.62, -0.55 }, color = "#ffe9c8", intensity = 1.15, softness = 0.7 },
  },
  background = "#cfdcea",
  fog = { near = 600, far = 4200, density = 0.0006 },
}
