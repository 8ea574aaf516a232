-- Assertions and measures for the specs of the graphics types.
local assert = require "luassert"

local graphics = {}

-- Checks the first items of an array property, or of a Point's or Color's, against a list.
function graphics.near(expected, actual, tolerance)
  local kind = getmetatable(actual)
  local items = kind == "Array" and actual or kind == "Color" and actual.c or kind == "Pixel" and actual.rgb
    or actual.val
  for i, value in ipairs(expected) do assert.near(value, items[i - 1], tolerance or 1e-6) end
end

function graphics.fails(message, work)
  local ok, reason = pcall(work)
  assert.is_false(ok)
  assert.matches(message, reason, 1, true)
end

-- How many pixels are not black, and the box around them: { count, top, bottom, left, right }.
function graphics.lit(image)
  local count, top, bottom, left, right = 0, math.huge, -1, math.huge, -1
  for row = 0, image.rows - 1 do
    for col = 0, image.cols - 1 do
      if image:getc(row, col, 0) + image:getc(row, col, 1) + image:getc(row, col, 2) > 0 then
        count, top, bottom = count + 1, math.min(top, row), row
        left, right = math.min(left, col), math.max(right, col)
      end
    end
  end
  return { count, top, bottom, left, right }
end

return graphics
