---@meta
-- Papering, which is written in C. This file is for editors and the reference, and is never run.
-- luacheck: no unused

---@class orrery
local o = {}

---@class orrery.PaperOptions
---@field vertices orrery.PointLike[] in one plane, anticlockwise from the front
---@field pattern orrery.Image|orrery.Texture|string
---@field pointSize? number the side of one point of the pattern; the default is 1
---@field rotation? number degrees that the polygon is turned under the pattern, anticlockwise
---@field shift? [integer, integer] points that the pattern is moved right and up

---A flat polygon covered with a pattern, with holes where that is transparent.
---@param options orrery.PaperOptions
---@return orrery.Model
function o.paper(options) end
