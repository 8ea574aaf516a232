-- A shelf bracket to print, in millimetres.
--   orrery turntable examples/bracket.lua --set width=40
--   orrery convert examples/bracket.lua bracket.stl
local o = require "orrery"
local solid = o.solid

local length, width = o.param("length", 60.0), o.param("width", 34.0)
local wall, screw = o.param("wall", 5.0), o.param("screw", 4.5)

-- One arm lies along x, with a countersunk hole on each side of the rib. The other is its mirror image.
local function bothArms(part) return part + part:scale(-1, 1, 1):rotate(0, 0, -90) end

local slab = solid.box{ size = { length, wall, width } }:translate(length / 2, wall / 2, 0)
local corners = solid.box{ size = { 2 * length, 100, width }, rounding = 8 }
local arm = slab * corners

local shank = solid.cylinder{ radius = screw / 2, height = 3 * wall }
local head = solid.cone{ radius = 0, topRadius = screw + 1, height = screw + 1 }
local hole = shank + head:translate(0, wall + 1 - (screw + 1) / 2, 0)
local holes = hole:translate(0.75 * length, 0, 0.29 * width) + hole:translate(0.75 * length, 0, -0.29 * width)

local reach = 0.85 * length
local rib = solid.extrude{ outline = { { 1, 1 }, { reach, 1 }, { 1, reach } }, depth = wall }
local window = solid.cylinder{ radius = 0.13 * length, height = width }:rotate(90, 0, 0)
rib = rib:difference(window:translate(0.29 * length, 0.29 * length, 0), 1.5)

-- A blend swells the back too, so it is trimmed flat again.
local quadrant = solid.box{ size = 2 * length }:translate(length, length, 0)
local bracket = bothArms(arm):union(rib, 3) * quadrant - bothArms(holes)

return bracket:mesh{ cell = o.param("cell", 0.4) }:color "#e8702a"
