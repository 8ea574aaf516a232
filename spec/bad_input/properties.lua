-- A good call for each property that can be set, and for the items of each array: it puts back what is there.
local specimens = require "specimens"
local surface = require "surface"

local calls = {}

local function plain(value)
  local kind = getmetatable(value)
  if kind == "Point" or kind == "Vector" then return { value.x, value.y, value.z } end
  if kind == "Color" or kind == "Pixel" then return { value.r, value.g, value.b } end
  if kind ~= "Array" then return value end
  local items = {}
  for i = 1, #value do items[i] = plain(value[i - 1]) end
  return items
end

local function add(name, called, target, ...)
  calls[#calls + 1] = { name = name, called = called, target = target, arguments = table.pack(...) }
end

local function addProperty(owner, key)
  local make, name = specimens[owner], owner .. "." .. key
  local function set(value)
    local object = make()
    object[key] = value
    return object
  end
  local value = make()[key]
  -- zBuffer is a method too.
  if type(value) == "function" then value = value(make()) end
  local ok, message = pcall(set, plain(value))
  if ok or not message:find "cannot be set" then add(name, key, set, plain(value)) end
  if getmetatable(value) ~= "Array" then return end
  add(name .. "[]", "the index", function(index) return make()[key][index] end, 0)
  add(name .. "[] =", "the ", function(index, item)
    local object = make()
    object[key][index] = item
    return object
  end, 0, plain(value[0]))
end

local owners = {}
for owner, make in pairs(specimens) do owners[#owners + 1] = type(make()) == "userdata" and owner or nil end
table.sort(owners)
for _, owner in ipairs(owners) do
  for _, key in ipairs(surface.properties(specimens[owner]())) do addProperty(owner, key) end
end

return calls
