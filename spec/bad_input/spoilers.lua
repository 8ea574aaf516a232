-- The values that take the place of a good one. Each is { label, make, kind }. A kind is a Lua type that must
-- be refused unless a good call has it in that place, or "never" for a value that is wrong everywhere.
-- One with no kind may be legal.
local o = require "orrery"
local released = require "released"

local spoilers = {}

local function constant(label, value, kind)
  return { label = label, make = function() return value end, kind = kind }
end

local closedFile, loop = io.tmpfile(), {}
closedFile:close()
loop[1], loop[2], loop[3] = loop, loop, loop

local ANYWHERE = {
  constant("nil", nil), constant("false", false), constant("{}", {}), constant("a list of itself", loop),
  constant("true", true, "boolean"), constant("'nonsense'", "nonsense", "string"),
  constant("a function", function() end, "function"), constant("-1", -1, "number"),
  constant("nan", 0 / 0, "never"), constant("inf", math.huge, "never"), constant("-inf", -math.huge, "never"),
  constant("a coroutine", coroutine.create(print), "never"), constant("a closed file", closedFile, "never"),
  constant("a Circle", o.Circle(), "Circle"),
}

local NUMBERS = {}
for i, number in ipairs{
  0, 0.5, 1e-300, 1e-20, 1e20, 3e38, 1e300, -1e300, 1.7e308, 0x7fffffff, -0x80000000, math.maxinteger,
  math.mininteger,
} do
  NUMBERS[i] = constant(tostring(number), number)
end

local function vast() return o.Matrix():scale(1e300, 1e300, 1e300):scale(1e300, 1e300, 1e300) end

-- By the kind of the good value.
local ALIKE = {
  number = NUMBERS,
  string = {
    constant("''", ""), constant("'a\\0b'", "a\0b"), constant("'%s%n\\xff'", "%s%n\xff"),
    constant("a long string", ("-"):rep(1200)),
  },
  table = {
    constant("an infinite Vector", o.Vector(1, 1, 1) / 0, "never"), constant("{0, 0, 0}", { 0, 0, 0 }),
    constant("{1e300, 1e300, 1e300}", { 1e300, 1e300, 1e300 }), constant("1e300", 1e300),
  },
  Image = { { label = "an empty Image", make = function() return o.Image() end } },
  Matrix = {
    { label = "a Matrix of zeros", make = function() return o.Matrix():clear() end },
    { label = "a Matrix that has overflowed", make = vast },
  },
  Model = {
    constant("an empty Model", o.group{}), constant("a flat Model", o.box():joint("lid"):scale(0)),
    constant("a vast Model", o.box():joint("lid"):scale(1e30)),
  },
  Point = { { label = "an infinite Point", make = function() return o.Point(1, 0, 1) / 0 end } },
  Vector = { { label = "an infinite Vector", make = function() return o.Vector(1, 0, 1) / 0 end } },
}

for name, make in pairs(released) do
  ALIKE[name] = ALIKE[name] or {}
  local spoiler = { label = "a released " .. name, make = function() return make() end, kind = "never" }
  table.insert(ALIKE[name], spoiler)
end

-- The spoilers for a place whose good value is of the kind. One with no good value may be for a number.
function spoilers.of(kind)
  local alike = ALIKE[kind == "nil" and "number" or kind] or {}
  return table.move(alike, 1, #alike, #ANYWHERE + 1, { table.unpack(ANYWHERE) })
end

return spoilers
