---@meta
-- Joints, which are written in C. This file is for editors and the reference, and is never run.
-- luacheck: no unused

---@class orrery.Model
local Model = {}

---@alias orrery.Turn orrery.PointLike|orrery.Rotation|orrery.Matrix degrees, or any transform

---@class orrery.Pose
---@field scale? number|orrery.PointLike
---@field rotate? orrery.Turn
---@field translate? orrery.PointLike

---Makes the whole model a joint, which `pose` can move once it is part of a larger one.
---@param name string
---@param options? { pivot?: orrery.PointLike } the default pivot is the origin
---@return orrery.Model
function Model:joint(name, options) end

---The names of the joints inside, parents first.
---@return string[]
function Model:joints() end

---Each pose replaces the earlier pose of every joint of that name.
---@param poses table<string, orrery.Turn|orrery.Pose>
---@return orrery.Model
function Model:pose(poses) end

---Adds a part or a light that moves with the joint.
---@param name string
---@param part orrery.Model|orrery.Module in the space that the joint's part was modelled in
---@return orrery.Model
function Model:attach(name, part) end

---Where a joint's pivot is, or another point of its part.
---@param name string
---@param point? orrery.PointLike as the part was modelled
---@return orrery.Point position
---@return orrery.Matrix transform from the space that the part was modelled in
function Model:locate(name, point) end

---A camera that rides on a joint. By default it looks from the pivot along the part's +z.
---@param name string
---@param camera? orrery.Camera with eye, target and up as the part was modelled
---@return orrery.Camera
function Model:camera(name, camera) end
