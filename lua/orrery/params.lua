-- Values from --set, and the record of which ones the script has asked for.
local check = require "orrery.check"
local failure = require "orrery.failure"
local parse = require "orrery.parse"
local o = require("orrery.native").public

local params = {}

local given, asked = {}, {}

local function parseCoordinates(make)
  return function(text)
    local numbers = parse.numbers(text)
    return numbers and #numbers == 3 and make(numbers) or nil, "three numbers such as 1,2,3"
  end
end

-- By the default's type. Each returns the value or nil, and what it expects.
local parsers = {
  string = function(text) return text end,
  boolean = function(text) return parse.boolean(text), "true or false" end,
  number = function(text, default)
    local number = parse.number(text)
    if number and math.type(default) == "float" then return number + 0.0 end
    return number and math.tointeger(number) or number, "a number"
  end,
  table = function(text, default)
    local numbers = parse.numbers(text)
    local color = not numbers and parse.color(text)
    if color then numbers = { color.r, color.g, color.b } end
    return numbers and #numbers == #default and numbers or nil, #default .. " numbers with commas between"
  end,
  Color = function(text) return parse.color(text), "a colour" end,
  Point = parseCoordinates(o.Point),
  Vector = parseCoordinates(o.Vector),
}

---Gives the value from `--set NAME=VALUE`, read as the default's type, or else the default.
---@generic T: number|string|boolean|number[]|orrery.Color|orrery.Point|orrery.Vector
---@param name string
---@param default T
---@return T
function params.get(name, default)
  if type(name) ~= "string" then check.expected(name, "name", "a string") end
  local parser = parsers[type(default) == "userdata" and getmetatable(default) or type(default)]
  if not parser then check.expected(default, "default", "a number, string, boolean, vector or colour") end
  asked[name] = true
  local text = given[name]
  if not text then return default end
  local value, expected = parser(text, default)
  if value == nil then failure.usage(("--set %s must be %s, not '%s'"):format(name, expected, text)) end
  return value
end

---@param values table<string, string>?
function params.set(values)
  given, asked = values or {}, {}
end

---@return string? name a given name that the script has not asked for
function params.unasked()
  for _, name in ipairs(check.sortedKeys(given)) do
    if not asked[name] then return name end
  end
end

---Raises if a given name has not been asked for.
function params.rejectUnasked()
  local name = params.unasked()
  if not name then return end
  failure.usage("--set: " .. check.unknown(name, "parameter", asked)
    .. (next(asked) and "" or "; the script has no o.param"))
end

return params
