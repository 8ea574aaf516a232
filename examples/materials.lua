-- A chart of the material library: orrery render examples/materials.lua -o materials.png
-- With --materials FILE, that file's materials join it.
local o = require "orrery"

local COLUMNS, SPACING, ROW_HEIGHT, TILT = 10, 2.7, 3.65, 24
local names = o.materials.names()
local rows = math.ceil(#names / COLUMNS)
local height = math.max(rows * ROW_HEIGHT + 0.9, (COLUMNS * SPACING + 0.5) * 9 / 16)

-- A ball shows the highlights, and a stepped foot shows flat faces and edges.
local sample = o.group{
  o.sphere{ radius = 0.95 }:translate(0, 0.3, 0),
  o.cylinder{ radius = 0.55, height = 0.2 }:translate(0, -0.67, 0),
  o.cylinder{ radius = 0.9, height = 0.18 }:translate(0, -0.85, 0),
}
local core = o.box{ size = 0.62 }:rotate(35, 40, 0):translate(0, 0.3, 0):material "orange plastic"
local plinth = o.cylinder{ radius = 1.17, height = 0.1 }:translate(0, -1, 0):material "slate"

local function place(i)
  local column, row = (i - 1) % COLUMNS, (i - 1) // COLUMNS
  return (column - (COLUMNS - 1) / 2) * SPACING, ((rows - 1) / 2 - row) * ROW_HEIGHT + 0.35
end

local exhibits = {}
for i, name in ipairs(names) do
  local parts = { plinth, sample:material(name), o.materials.get(name).opacity < 1 and core or nil }
  local x, y = place(i)
  -- Lower rows stand further forward, clear of the shadows of those above.
  exhibits[i] = o.group(parts):rotate(TILT, 0, 0):translate(x, y, -y)
end

return o.scene{
  size = { 1920, 1080 },
  samples = 16,
  model = o.group(exhibits),
  camera = { eye = { 0, 0, 60 }, height = height },
  background = { top = "#353b46", bottom = "#1b1e25" },
  overlay = function(image, _, view)
    local style = { anchor = "top", size = 0.27 * image.rows / height, color = "#d5dae3" }
    for i, name in ipairs(names) do
      local x, y = place(i)
      local across, down = view:project{ x, y - 1.58, 0 }
      image:text(name, { across, down }, style)
    end
  end,
}
