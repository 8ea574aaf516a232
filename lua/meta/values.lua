---@meta
-- The value types, which are written in C. This file is for editors and the reference, and is never run.
-- luacheck: no unused

---@class orrery
local o = {}

---@alias orrery.PointLike orrery.Point|orrery.Vector|[number, number, number]
---@alias orrery.ColorLike orrery.Color|[number, number, number]|string "#rrggbb", "#rgb" or a CSS name

---A position. The difference of two is a Vector.
---@class orrery.Point
---@field x number
---@field y number
---@field z number
---@field h number the homogeneous coordinate
---@operator add(orrery.PointLike): orrery.Point
---@operator sub(orrery.Point): orrery.Vector
---@operator sub(orrery.Vector): orrery.Point
---@operator mul(number): orrery.Point
---@operator div(number): orrery.Point
---@operator unm: orrery.Point

---@param x? number the default is 0, as for y and z
---@param y? number
---@param z? number
---@param h? number the default is 1
---@return orrery.Point
---@overload fun(from: orrery.PointLike): orrery.Point
function o.Point(x, y, z, h) end

---A direction and length.
---@class orrery.Vector
---@field x number
---@field y number
---@field z number
---@operator add(orrery.PointLike): orrery.Vector
---@operator sub(orrery.PointLike): orrery.Vector
---@operator mul(number): orrery.Vector
---@operator div(number): orrery.Vector
---@operator unm: orrery.Vector
local Vector = {}

---@param x? number the default is 0, as for y and z
---@param y? number
---@param z? number
---@return orrery.Vector
---@overload fun(from: orrery.PointLike): orrery.Vector
function o.Vector(x, y, z) end

---@return number
function Vector:length() end

---Scales this vector to length 1.
---@return orrery.Vector self
function Vector:normalize() end

---@param other orrery.PointLike
---@return number
function Vector:dot(other) end

---@param other orrery.PointLike
---@return orrery.Vector
function Vector:cross(other) end

---@class orrery.Color
---@field r number
---@field g number
---@field b number

---@param r number from 0 to 1, as are g and b
---@param g number
---@param b number
---@return orrery.Color
---@overload fun(from?: orrery.ColorLike): orrery.Color
function o.Color(r, g, b) end

---A 4 by 4 transform. Its methods change it, and each applies after those before.
---@class orrery.Matrix
---@operator mul(orrery.Matrix): orrery.Matrix
---@operator mul(orrery.Point): orrery.Point
---@operator mul(orrery.Vector): orrery.Vector
local Matrix = {}

---@param from? orrery.Matrix|number[][] a matrix to copy, or four rows; the default is the identity
---@return orrery.Matrix
function o.Matrix(from) end

---@param row integer from 0
---@param column integer from 0
---@return number
function Matrix:get(row, column) end

---@param row integer from 0
---@param column integer from 0
---@param value number
---@return orrery.Matrix self
function Matrix:set(row, column, value) end

---@param x number
---@param y number
---@param z number
---@return orrery.Matrix self
function Matrix:translate(x, y, z) end

---@param x number
---@param y number
---@param z number
---@return orrery.Matrix self
function Matrix:scale(x, y, z) end

---@param degrees number anticlockwise, looking at the origin from the positive axis
---@return orrery.Matrix self
---@overload fun(self: orrery.Matrix, cos: number, sin: number): orrery.Matrix
function Matrix:rotateX(degrees) end

---@param degrees number anticlockwise, looking at the origin from the positive axis
---@return orrery.Matrix self
---@overload fun(self: orrery.Matrix, cos: number, sin: number): orrery.Matrix
function Matrix:rotateY(degrees) end

---@param degrees number anticlockwise, looking at the origin from the positive axis
---@return orrery.Matrix self
---@overload fun(self: orrery.Matrix, cos: number, sin: number): orrery.Matrix
function Matrix:rotateZ(degrees) end
