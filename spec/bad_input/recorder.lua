-- Lets good calls be written as ordinary Lua, and keeps them as data. `o` stands for the library, and
-- `a.Image` for a fresh specimen, either as an argument or before a method.
local recorder = {}

local Specimen = {}

-- The type that a value stands for, if it is one such as `a.Image`.
function recorder.specimenOf(value) return getmetatable(value) == Specimen and value.type or nil end

-- Runs `write(o, a)`. Gives its calls, each { name, arguments }, with names such as "o.box" and "Image:fill".
function recorder.record(write)
  local calls = {}
  local function callable(name)
    return setmetatable({}, {
      __index = function(_, key) return callable(name .. "." .. key) end,
      __call = function(_, ...)
        local call = { name = name, arguments = table.pack(...) }
        calls[#calls + 1] = call
        -- What the call returns may be called in turn.
        return function(...)
          calls[#calls + 1] = { name = name, maker = call, arguments = table.pack(...) }
        end
      end,
    })
  end
  function Specimen.__index(self, key)
    return callable(self.type .. (key:find "^__" and " " or ":") .. key)
  end
  write(callable "o", setmetatable({}, {
    __index = function(_, name) return setmetatable({ type = name }, Specimen) end,
  }))
  return calls
end

return recorder
