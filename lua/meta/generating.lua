---@meta
-- Noise, random streams and L-systems, which are written in C. This file is for editors and the reference,
-- and is never run.
-- luacheck: no unused

---@class orrery
local o = {}

---@class orrery.NoiseOptions
---@field seed? integer 0
---@field period? integer|integer[] it repeats after this many units along each axis; 0 is never

---@class orrery.FractalOptions: orrery.NoiseOptions
---@field octaves? integer from 1 to 16; 4
---@field lacunarity? number each octave's frequency over that of the one before; 2
---@field gain? number each octave's strength over that of the one before; 0.5
---@field ridged? boolean folds each octave into sharp crests

---Noise with features about one unit across. Coordinates that are left out are 0.
o.noise = {}

---Smooth noise from -1 to 1, which is 0 where all coordinates are whole.
---@param x number
---@param y? number
---@param z? number
---@param options? integer|orrery.NoiseOptions a number is the seed
---@return number
---@overload fun(point: orrery.PointLike, options?: integer|orrery.NoiseOptions): number
function o.noise.gradient(x, y, z, options) end

---Octaves of gradient noise, from -1 to 1.
---@param x number
---@param y? number
---@param z? number
---@param options? integer|orrery.FractalOptions a number is the seed
---@return number
---@overload fun(point: orrery.PointLike, options?: integer|orrery.FractalOptions): number
function o.noise.fractal(x, y, z, options) end

---Distances to scattered points, of which each unit cube has one.
---@param x number
---@param y? number
---@param z? number
---@param options? integer|orrery.NoiseOptions a number is the seed
---@return number nearest
---@return number second
---@return integer id of the nearest
---@overload fun(point: orrery.PointLike, options?: integer|orrery.NoiseOptions): number, number, integer
function o.noise.cellular(x, y, z, options) end

---@class orrery.NoiseMapOptions: orrery.FractalOptions
---@field size? orrery.GridSize of a centred grid in xz; the default is 1
---@field segments? orrery.GridSegments the default is 80
---@field featureSize? number how far across the largest features are; the default is 1

---Fractal noise over a grid, worked out at once. The function that it returns interpolates the grid.
---@param options? orrery.NoiseMapOptions
---@return fun(x: number, z: number): number
function o.noise.map(options) end

---@class orrery.Random
local Random = {}

---A stream of random values of its own, the same on every machine.
---@param seed? integer 0
---@return orrery.Random
function o.random(seed) end

---A number in a range, with all parts of it equally likely.
---@param low? number 0; alone, it is `high`
---@param high? number 1
---@return number
function Random:number(low, high) end

---Both ends are included.
---@param low integer alone, it is `high`, and the range starts at 1
---@param high? integer
---@return integer
function Random:integer(low, high) end

---A number from a normal distribution.
---@param mean? number 0
---@param deviation? number 1
---@return number
function Random:normal(mean, deviation) end

---One item of a list.
---@generic T
---@param list T[]
---@param weights? number[] one for each item
---@return T
function Random:choice(list, weights) end

---A copy in a random order.
---@generic T
---@param list T[]
---@return T[]
function Random:shuffle(list) end

---A unit vector, with all directions equally likely.
---@return orrery.Vector
function Random:direction() end

---A point in a box, with all places equally likely.
---@param min orrery.PointLike
---@param max orrery.PointLike
---@return orrery.Point
function Random:inBox(min, max) end

---@class orrery.LSystemOptions
---@field axiom string
---@field rules? table<string, string|(string|{ [1]: string, [2]: number })[]> a text, or weighted choices
---@field iterations? integer from 0 to 64; 4
---@field angle? number of a turn, in degrees; 25
---@field jitter? number each turn is off by up to this many degrees; 0
---@field length? number of a step; 1
---@field radius? number 0.1
---@field taper? number each step multiplies the radius by this; 1
---@field narrow? number `!` multiplies the radius by this; 0.7
---@field shorten? number `'` multiplies the length by this; 0.8
---@field tropism? orrery.PointLike added to the heading before each step
---@field segments? integer around a tube; 8
---@field material? orrery.MaterialLike of the tubes
---@field models? table<string, orrery.Model|orrery.Module> placed at these symbols, with y along the heading
---@field growth? number from 0, nothing, to 1, the default
---@field seed? integer 0
---@field limit? integer the most symbols; a million

---Rewrites the axiom and draws it with a turtle, which starts at the origin and heads up y.
---@param options orrery.LSystemOptions
---@return orrery.Model
function o.lsystem(options) end
