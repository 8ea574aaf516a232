---@meta
-- Operations on Models, which are written in C. This file is for editors and the reference, and is never run.
-- luacheck: no unused

---@class orrery.Model
local Model = {}

---@class orrery.SubdivideOptions
---@field levels? integer each has four times the faces of the last; 1 by default
---@field method? "catmullClark"|"loop" for polygons, which is the default, or for triangles
---@field creaseAngle? number edges that bend by this many degrees stay sharp; none do by default

---Rounds the surface by splitting its faces. The result may have 10,000,000 triangles.
---@param options? orrery.SubdivideOptions|integer or just the levels
---@return orrery.Model
function Model:subdivide(options) end

---Moves each vertex. The function returns a distance along the normal, or the new position.
---@param move fun(position: orrery.Point, normal: orrery.Vector): number|orrery.PointLike
---@return orrery.Model
function Model:displace(move) end

---Computes the normals afresh. No vertex moves.
---@param creaseAngle? number the least bend that is shaded as an edge; 60 by default
---@return orrery.Model
function Model:smooth(creaseAngle) end

---Joins vertices that are close, drops the triangles that collapse, and computes the normals afresh.
---@param tolerance? number a distance; by default 1/100,000 of the longest side of the bounds
---@return orrery.Model
function Model:weld(tolerance) end

---The reflection in a plane. Faces still point outward.
---@param axis "x"|"y"|"z"|orrery.PointLike the plane's normal
---@param point? orrery.PointLike on the plane; the origin by default
---@return orrery.Model
function Model:mirror(axis, point) end

---The smallest convex solid around the model, with the material of its first part.
---@return orrery.Model
function Model:hull() end
