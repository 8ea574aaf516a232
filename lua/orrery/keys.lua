local check = require "orrery.check"
local native = require "orrery.native"
local o = native.public

local function same(numbers) return numbers end

local function readList(value, what)
  local numbers = {}
  for i = 1, check.list(value, what) do numbers[i] = check.number(value[i], ("%s[%d]"):format(what, i)) end
  return numbers
end

local function readCoordinates(value, what)
  local point = check.point(value, what)
  return { point.x, point.y, point.z }
end

local function readColor(value, what)
  local color = check.color(value, what)
  return { color.r, color.g, color.b }
end

-- Every value is blended as a list of numbers. A kind says how to get to that list and back.
local kinds = {
  number = {
    read = function(value, what) return { check.number(value, what) } end,
    make = function(numbers) return numbers[1] end,
  },
  table = { read = readList, make = same },
  Point = { read = readCoordinates, make = o.Point },
  Vector = { read = readCoordinates, make = o.Vector },
  Color = { read = readColor, make = o.Color },
}
kinds.string = kinds.Color

-- A plain list can stand for a point or a colour, so any other value decides.
local function kindOf(keys)
  for index, key in ipairs(keys) do
    local value = key[2]
    local kind = kinds[type(value) == "userdata" and getmetatable(value) or type(value)]
    if not kind then check.expected(value, "the value of key " .. index, "a number, vector or colour") end
    if kind ~= kinds.table then return kind end
  end
  return kinds.table
end

local function readKeys(keys)
  if check.list(keys, "keys") == 0 then check.fail("there must be at least one key") end
  for index, key in ipairs(keys) do
    if type(key) ~= "table" then check.expected(key, "key " .. index, "{time, value}") end
    for name in pairs(key) do
      if name ~= 1 and name ~= 2 then check.choice(name, "key", { ease = true }) end
    end
  end
  local kind, track = kindOf(keys), {}
  for index, key in ipairs(keys) do
    local time = check.number(key[1], "the time of key " .. index)
    local numbers = kind.read(key[2], "the value of key " .. index)
    local before = track[index - 1]
    if before and time < before.time then
      check.fail(("key %d (at %g) is earlier than the key before it"):format(index, time))
    elseif before and #numbers ~= #before.numbers then
      check.fail(("key %d has %d numbers, but key 1 has %d"):format(index, #numbers, #before.numbers))
    end
    local ease = check.choice(key.ease or "linear", "ease", require "orrery.easing")
    track[index] = { time = time, numbers = numbers, ease = ease }
  end
  return track, kind
end

local function lastKeyReached(track, t)
  local low, high = 1, #track
  while low < high do
    local middle = (low + high + 1) // 2
    if track[middle].time <= t then low = middle else high = middle - 1 end
  end
  return low
end

---@class orrery.Key
---@field [1] number the time in seconds
---@field [2] number|number[]|orrery.Point|orrery.Vector|orrery.ColorLike the value
---@field ease? string shapes the approach to this key, such as "inOutSine"; the default is "linear"

---Makes a function of time that passes through the keys and holds at both ends. Two keys at one time jump.
---@param keys orrery.Key[] in order of time
---@return fun(t: number): any
return function(keys)
  local track, kind = readKeys(keys)
  return native.entry("o.keys", function(t)
    local index = lastKeyReached(track, check.number(t, "t"))
    local from, to = track[index], track[index + 1]
    local numbers = { table.unpack(from.numbers) }
    if to and t > from.time then
      local share = to.ease((t - from.time) / (to.time - from.time))
      for i, start in ipairs(numbers) do numbers[i] = start + (to.numbers[i] - start) * share end
    end
    return kind.make(numbers)
  end)
end
