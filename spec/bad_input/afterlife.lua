-- What can be done to a released object without calling a function on it: each must be an error. The spoiled
-- calls cover it as self and as an argument.
local o = require "orrery"
local released = require "released"
local specimens = require "specimens"
local surface = require "surface"
local trial = require "trial"

local function refused(owner, label, action)
  trial.count = trial.count + 1
  local ok, message = pcall(action)
  if ok or not message:find(("the %s has been collected"):format(owner), 1, true) then
    table.insert(trial.faults, ("a released %s, %s: %s"):format(owner, label, ok and "no error" or message))
  end
end

local function tryArray(owner, key)
  local array, item = released[owner](function(object) return object[key] end), specimens[owner]()[key][0]
  for label, action in pairs{
    length = function() return #array end,
    reading = function() return array[0] end,
    setting = function() array[0] = item end,
    pairs = function() return pairs(array)(array) end,
    tostring = function() return tostring(array) end,
    argument = function() return o.Polyline(array) end,
  } do
    refused(owner, ("%s of .%s"):format(label, key), action)
  end
end

for owner, make in pairs(released) do
  local dead, live = make(), specimens[owner]()
  for _, key in ipairs(surface.properties(live)) do
    refused(owner, "reading ." .. key, function() return dead[key] end)
    refused(owner, "setting ." .. key, function() dead[key] = live[key] end)
    if getmetatable(live[key]) == "Array" then tryArray(owner, key) end
  end
  for name in pairs(surface.functions) do
    local separator, key = name:match("^" .. owner .. "([: ])(.*)")
    local holder = separator == " " and debug.getmetatable(dead) or dead
    if key then refused(owner, name, function() holder[key](dead, live) end) end
  end
end

-- The collector runs a few finalizers at a time, so an object can be revived first, and released in mid-call.
local function revivedEarly(owner)
  local kept
  local function abandon()
    local object = specimens[owner]()
    for _ = 1, 5000 do o.Polyline() end
    setmetatable({ object }, { __gc = function(self) kept = self[1] end })
  end
  collectgarbage("incremental", 200, 100, 6) -- in the smallest steps
  collectgarbage()
  collectgarbage "stop"
  abandon()
  collectgarbage "restart"
  while not kept do collectgarbage "step" end
  return kept
end

for owner, use in pairs{
  Polygon = function(polygon) polygon:set{ { 0, 0 }, { 1, 0 }, { 0, 1 } } end,
  Element = function(element) assert(element.obj.nVertex == 3, "it was empty") end,
} do
  local object = revivedEarly(owner)
  use(object)
  refused(owner, "in mid-call", function() for _ = 1, 1e6 do use(object) end end)
end

for owner in ("Element Image Model Module Polygon Polyline Solid Texture"):gmatch "%S+" do
  assert(released[owner], owner .. " was not tried")
end
