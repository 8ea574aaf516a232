-- Jobs for the classic types, and for drawing on images. ../run.lua says what a job is.
local o = require "orrery"

local STAR = { { 1, 1, 0.5 }, { 14, 2, 0.5 }, { 7, 6, 0.5 }, { 13, 14, 0.5 }, { 2, 12, 0.5 } }
local COLORS, UP = { "red", "lime", "blue", "white", "gold" }, { 0, 0, -1 }

local function points(count)
  local list = {}
  for i = 0, count - 1 do list[i + 1] = { i % 4 * 4, i // 4 * 4 + i % 2, i % 3 / 4 } end
  return list
end

local function star() return o.Polygon(STAR, COLORS, { UP, UP, UP, UP, UP }) end
local function lighting() return o.Lighting():add("point", "white", nil, { 3, 4, -9 }) end
local function picture() return o.Image(16, 16):circle({ 8, 8 }, 6, { fill = "orange", stroke = "navy" }) end

local function module()
  local part = o.Module():bodyColor("red"):polygon(star()):polyline(o.Polyline(STAR)):point{ 3, 3, 0.2 }
  return o.Module():module(part):scale(3, 3, 0.1):cube(true):line(o.Line(0, 0, 4, 3)):module(part)
    :addLight(o.Light("ambient", "gray"))
end

local function draw(root)
  local image = o.Image(16, 16)
  root:draw(o.Matrix(), nil, o.DrawState{ shade = "phong" }, root:parseLighting(nil, lighting()), image)
  return image
end

return {
  { "polygons", function()
    local polygon = o.Polygon():setAll(STAR, COLORS):setNormals{ UP, UP, UP, UP, UP }:copy()
    polygon.vertex = STAR
    return tostring(o.Matrix():scale(2, 2, 2):xformPolygon(polygon)) .. tostring(o.Polyline(STAR):copy())
  end },
  { "copying over a polygon", function(polygon) return tostring(polygon:copy(star())) end, prepare = star },
  { "elements", function() return tostring(o.Element("polygon", star()).obj) end },
  { "fills", function()
    local image = o.Image(16, 16)
    star():drawFill(image, "red"):drawFillB(image, "blue"):draw(image, "white")
    star():shade(o.DrawState(), lighting()):drawShade(image, o.DrawState{ shade = "phong" }, lighting())
    o.Ellipse({ 8, 8 }, 5, 2, 30):drawFill(image, "lime")
    o.BezierCurve(points(4)):draw(image, "gold")
    return image
  end },
  { "building a module", function() return o.group{ module() } end },
  { "bezier modules", function()
    return o.group{
      o.Module():bezierSurface(o.BezierSurface(points(16)), 1, true):bezierCurve(o.BezierCurve(points(4)), 1)
        :bezierSurface(o.BezierSurface(points(16)), 0, false),
    }
  end },
  { "drawing a module", draw, prepare = module },
  { "resizing", function(image) return image:resize(5, 30):resize(9, 9, "cover") end, prepare = picture },
  { "quantizing", function(image) return (image:quantize(4, "diffusion")) end, prepare = picture },
  { "figures", function()
    local paint = { fill = "red", stroke = "blue", width = 2 }
    return picture():arc({ 8, 8 }, 5, 0, 200, paint):rectangle({ 2, 2 }, { 9, 9 }, { rounding = 2 })
      :polyline({ { 0, 0 }, { 9, 3 }, { 2, 9 } }):circle({ 4, 4 }, 3, { pattern = picture() })
  end },
  { "text", function() return o.Image(16, 32):text("Ag\n8", { 0, 0 }, { size = 9, stroke = "red" }) end },
  { "patterns", function()
    return o.Image(8, 8):fillPattern(o.pattern{ image = picture(), size = 6, colors = 2 })
  end },
}
