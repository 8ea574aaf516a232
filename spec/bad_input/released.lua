-- For each type that has a finalizer, a function that gives an object of it as a script's own finalizer
-- sees it after the object's has run. `part(object)`, if given, is taken while it lives, and given instead.
local specimens = require "specimens"

local released = {}

local function supply(make)
  local kept = {}
  return function(part)
    local stock = part and {} or kept
    if #stock == 0 then
      local holder = { __gc = function(self) stock[#stock + 1] = self.value end }
      local function abandon() setmetatable({}, holder).value = part and part(make()) or make() end
      -- One collection serves for many.
      collectgarbage "stop"
      for _ = 1, part and 1 or 200 do abandon() end
      collectgarbage "restart"
      collectgarbage()
    end
    return (assert(table.remove(stock)))
  end
end

for name, make in pairs(specimens) do
  if name ~= "file" and debug.getmetatable(make()).__gc then released[name] = supply(make) end
end

return released
