-- One Module in the six shade modes: frame, constant and depth above; flat, Gouraud and Phong below.
--   orrery render examples/shade-modes.lua
local o = require "orrery"

local PERIOD = 8
local MODES = { "frame", "constant", "depth", "flat", "gouraud", "phong" }

-- Coarse, so that the three lit modes differ.
local function torus(around, across)
  local module = o.Module()
  for i = 1, around do
    for j = 1, across do
      local points, normals = {}, {}
      for k, corner in ipairs{ { i, j }, { i + 1, j }, { i + 1, j + 1 }, { i, j + 1 } } do
        local turn = o.Matrix():rotateY(360 * corner[1] / around)
        local outward = o.Matrix():rotateZ(360 * corner[2] / across) * o.Vector(1, 0, 0)
        points[k], normals[k] = turn * (o.Point(1, 0, 0) + outward * 0.36), turn * outward
      end
      module:polygon(o.Polygon(points):setNormals(normals))
    end
  end
  return module
end

local ring = torus(18, 10)
local lighting = o.Lighting():add("ambient", { 0.2, 0.2, 0.25 })
  :add("point", { 0.95, 0.9, 0.8 }, nil, { -3, 5, 6 }):add("direct", { 0.15, 0.2, 0.35 }, { -1, 0.4, -0.3 })

local function subject(angle)
  return o.Module():surfaceColor{ 0.7, 0.7, 0.7 }:surfaceCoeff(70)
    :color("#ff9457"):bodyColor("#f0763a"):rotateY(angle):rotateX(48):rotateZ(18):module(ring):identity()
    :color("#6fd0f0"):bodyColor("#45b4dc"):scale(0.66, 0.66, 0.66):rotateY(35 - angle):rotateX(30):cube(true)
end

local function overlay(image, t)
  local width, height = math.max(image.cols // 3, 1), math.max(image.rows // 2, 1)
  local view = o.View3D{
    vrp = { 0, 0, 2 }, vpn = { 0, 0, -1 }, d = 2.4, du = 1.95, dv = 1.95 * height / width, b = 3.6,
    screenx = width, screeny = height,
  }
  local module = subject(360 * t / PERIOD)
  for i, mode in ipairs(MODES) do
    local vtm = o.Matrix():setView3D(view):translate2D((i - 1) % 3 * width, (i - 1) // 3 * height)
    module:draw(vtm, nil, o.DrawState{ shade = mode, viewer = { 0, 0, 4.4 } }, lighting, image)
  end
end

return o.scene{
  duration = PERIOD, background = "#0c0e13", model = o.group{}, camera = { eye = { 0, 0, 1 } }, samples = 1,
  overlay = overlay,
}
