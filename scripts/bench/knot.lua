-- A tube round a trefoil knot, with normals.
local o = require "orrery"
local cos, sin, pi = math.cos, math.sin, math.pi

local function cross(a, b)
  return { a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1] }
end

local function unit(v)
  local length = math.sqrt(v[1] ^ 2 + v[2] ^ 2 + v[3] ^ 2)
  return { v[1] / length, v[2] / length, v[3] / length }
end

local function spine(a)
  local r = 2 + cos(3 * a)
  return { r * cos(2 * a), r * sin(2 * a), sin(3 * a) }
end

return function(along, around)
  local vertices, normals, faces = {}, {}, {}
  local function index(i, j) return i % along * around + j % around + 1 end
  for i = 0, along - 1 do
    local p, q = spine(2 * pi * i / along), spine(2 * pi * i / along + 1e-4)
    local tangent = { q[1] - p[1], q[2] - p[2], q[3] - p[3] }
    local side = unit(cross(tangent, p))
    local up = unit(cross(side, tangent))
    for j = 0, around - 1 do
      local c, s = cos(2 * pi * j / around), sin(2 * pi * j / around)
      local n = { c * up[1] + s * side[1], c * up[2] + s * side[2], c * up[3] + s * side[3] }
      normals[index(i, j)] = n
      vertices[index(i, j)] = { p[1] + n[1] / 2, p[2] + n[2] / 2, p[3] + n[3] / 2 }
      faces[#faces + 1] = { index(i, j), index(i + 1, j + 1), index(i + 1, j) }
      faces[#faces + 1] = { index(i, j), index(i, j + 1), index(i + 1, j + 1) }
    end
  end
  return o.mesh{ vertices = vertices, normals = normals, faces = faces }
end
