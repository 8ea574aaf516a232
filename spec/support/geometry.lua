-- Reads a Model's geometry back, through an OBJ file.
local o = require "orrery"

local geometry = {}

-- A list of triangles, each of three { position, normal, uv, color }.
function geometry.triangles(model)
  local stem, lists, triangles = os.tmpname(), { v = {}, vn = {}, vt = {} }, {}
  model:save(stem .. ".obj")
  for line in io.lines(stem .. ".obj") do
    local kind, items = line:match "^%a*", {}
    for word in line:gmatch " (%S+)" do items[#items + 1] = tonumber(word) or word end
    if lists[kind] then table.insert(lists[kind], items) end
    if kind == "f" then
      for i, word in ipairs(items) do
        local v, vt, vn = tostring(word):match "(%d+)/?(%d*)/?(%d*)"
        v, vt, vn = lists.v[tonumber(v)], lists.vt[tonumber(vt)], lists.vn[tonumber(vn)]
        items[i] = {
          position = o.Vector(v[1], v[2], v[3]), normal = vn and o.Vector(vn), uv = vt,
          color = { table.unpack(v, 4) },
        }
      end
      triangles[#triangles + 1] = items
    end
  end
  for _, suffix in ipairs{ "", ".obj", ".mtl" } do os.remove(stem .. suffix) end
  assert(#triangles > 0, "the model has no triangles")
  return triangles
end

-- The corners of all the triangles.
function geometry.corners(model)
  local corners = {}
  for _, triangle in ipairs(geometry.triangles(model)) do
    table.move(triangle, 1, 3, #corners + 1, corners)
  end
  return corners
end

-- Vertices less edges plus faces, by position; then the vertices. The faces must be wound alike.
function geometry.euler(model)
  local triangles, numbers, runs, vertices, edges = geometry.triangles(model), {}, {}, 0, 0
  local function number(corner)
    local p = corner.position
    local key = string.pack("ddd", p.x + 0.0, p.y + 0.0, p.z + 0.0)
    if not numbers[key] then vertices, numbers[key] = vertices + 1, vertices + 1 end
    return numbers[key]
  end
  for _, triangle in ipairs(triangles) do
    for i = 1, 3 do
      local from, to = number(triangle[i]), number(triangle[i % 3 + 1])
      assert(not runs[from << 32 | to], "two faces run the same way along an edge")
      runs[from << 32 | to] = true
      if not runs[to << 32 | from] then edges = edges + 1 end
    end
  end
  return vertices - edges + #triangles, vertices
end

return geometry
