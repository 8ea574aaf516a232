-- Fits one camera to everything that a sequence shows.
--
-- Take x, y and z along the camera's right, up and back. An eye at (X, Y, Z) sees a point within the slope s
-- to its right if x - X <= s (Z - z). That holds for every point if X + s Z is at least the geometry's reach
-- along (1, 0, s). With the same for the left, Z = (right + left) / 2s and X = (right - left) / 2 fit
-- exactly. Width or height needs the greater Z; the other then spans a smaller slope, and is centred for it.
-- So reach is measured at several slopes and, being convex in s, is safely interpolated between them.
local camera = require "orrery.camera"

local framing = {}

local FILL = 0.88 -- of the picture's width or height
local ELEVATION = 22
local SLOPES = 3 -- evenly spaced from 0 to the edge of the view

---@alias orrery.Measure fun(directions: orrery.Vector[]): number[] the geometry's reach along each

-- One of the picture's two axes, with its reach to each side at each slope.
local function newSpan(axis, slope, back, directions)
  local span = { axis = axis, slope = slope, first = #directions + 1 }
  for step = 0, SLOPES - 1 do
    local lean = back * (slope * step / (SLOPES - 1))
    directions[#directions + 1] = lean + axis
    directions[#directions + 1] = lean - axis
  end
  return span
end

local function sides(span, reach, share)
  local step = math.min(math.floor(share * (SLOPES - 1)), SLOPES - 2)
  local at, weight = span.first + 2 * step, share * (SLOPES - 1) - step
  local function blend(i) return reach[i] + (reach[i + 2] - reach[i]) * weight end
  return blend(at), blend(at + 1)
end

local function depthToFit(span, reach, target)
  local ahead, behind = sides(span, reach, 1)
  if not target then return (ahead + behind) / (2 * span.slope) end
  local centre = span.axis:dot(target)
  return math.max(ahead - centre, behind + centre) / span.slope
end

local function centreAtDepth(span, reach, depth)
  local low, high = 0, 1
  for _ = 1, 40 do
    local share = (low + high) / 2
    local ahead, behind = sides(span, reach, share)
    if ahead + behind > 2 * share * span.slope * depth then low = share else high = share end
  end
  local ahead, behind = sides(span, reach, high)
  return (ahead - behind) / 2
end

---Finds the eye and target for a camera that has no eye.
---@param view orrery.Camera as camera.read returns it
---@param aspect number width over height
---@param azimuth number degrees to the right of the front
---@param measure orrery.Measure
---@return orrery.Vector eye, orrery.Vector target
function framing.fit(view, aspect, azimuth, measure)
  local right, up, back = camera.axes(camera.orbit(view.up, azimuth, ELEVATION), view.up)
  local slope = view.height and 0 or FILL * math.tan(math.rad(view.fov) / 2)
  local directions = { back, -back }
  local spans = { newSpan(right, slope * aspect, back, directions), newSpan(up, slope, back, directions) }
  local reach = measure(directions)
  if reach[1] == -math.huge then
    local target = view.target or back * 0
    return target + back, target
  end

  local nearest, farthest = reach[1], -reach[2]
  local size = nearest - farthest
  for _, span in ipairs(spans) do size = math.max(size, reach[span.first] + reach[span.first + 1]) end
  if size <= 0 then size = 1 end
  local targetDepth = view.target and back:dot(view.target) or (nearest + farthest) / 2
  local depth = math.max(nearest, targetDepth) + (view.height and size or size / 20)
  if not view.height then
    for _, span in ipairs(spans) do depth = math.max(depth, depthToFit(span, reach, view.target)) end
  end
  local across, above = centreAtDepth(spans[1], reach, depth), centreAtDepth(spans[2], reach, depth)
  local target = view.target or right * across + up * above + back * targetDepth
  return target + back * (depth - targetDepth), target
end

return framing
