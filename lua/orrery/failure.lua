-- Errors on their way to the user, with an exit status, a frame number and the user's part of the stack.
local hints = require "orrery.hints"

local failure = {}

---@class orrery.Failure
---@field message string
---@field status integer the exit status
---@field frame? integer
---@field traceback? string[]
local Failure = {}

function Failure:__tostring()
  local lines = { self.message }
  if self.frame then lines[#lines + 1] = ("  in frame %d (t = %g)"):format(self.frame, self.time) end
  for _, call in ipairs(self.traceback or {}) do lines[#lines + 1] = "  at " .. call end
  return table.concat(lines, "\n")
end

---Stops the command for a reason that is not a fault in the script's code.
---@param message string
function failure.raise(message)
  error(setmetatable({ message = message, status = 1 }, Failure))
end

---Stops the command because its arguments are wrong.
---@param message string
function failure.usage(message)
  error(setmetatable({ message = message, status = 2 }, Failure))
end

---Calls a native function on a file's model. An error names the file, since no script's line is at fault.
---@param path string
---@param call fun(model: orrery.Model): any
---@param model orrery.Model
function failure.blaming(path, call, model)
  local ok, result = pcall(call, model)
  if ok then return result end
  if failure.is(result) then error(result) end
  failure.raise(("%s: %s"):format(path, (result:gsub("^%S+: ", ""))))
end

---@param value any
---@return boolean
function failure.is(value)
  return getmetatable(value) == Failure
end

---@param info debuginfo
---@return string
function failure.fileOf(info)
  return info.source:match("^@(.*)") or info.short_src
end

local LIBRARY_PREFIX = "=[orrery] "
local MOST_CALLS, MOST_LEVELS = 16, 200

---Whether a level of the stack is in the user's Lua code.
---@param info debuginfo with its source and current line
---@return boolean
function failure.isUsers(info)
  return info.currentline > 0 and info.source:sub(1, #LIBRARY_PREFIX) ~= LIBRARY_PREFIX
end

local function userTraceback()
  local calls = {}
  for level = 1, MOST_LEVELS do
    local info = debug.getinfo(level, "Sln")
    if not info then break end
    if failure.isUsers(info) then
      if #calls == MOST_CALLS then
        calls[#calls + 1] = "..."
        break
      end
      local caller = debug.getinfo(level + 1, "S")
      local namedByUser = info.name and caller and caller.source:sub(1, #LIBRARY_PREFIX) ~= LIBRARY_PREFIX
      local name = namedByUser and (" in '%s'"):format(info.name) or ""
      calls[#calls + 1] = ("%s:%d%s"):format(failure.fileOf(info), info.currentline, name)
    end
  end
  return calls
end

local function describe(problem)
  if type(problem) == "table" and type(problem.message) == "string" then return problem.message end
  if type(problem) == "string" then return hints.add(problem) end
  local ok, text = pcall(tostring, problem)
  return ok and text or "an error that cannot be shown"
end

---The message handler for xpcall.
---@param problem any
---@return orrery.Failure
function failure.capture(problem)
  if getmetatable(problem) == Failure then return problem end
  return setmetatable({ message = describe(problem), status = 1, traceback = userTraceback() }, Failure)
end

---Calls `work`, and marks any error in it with the frame.
---@param frame integer
---@param time number
---@param work function
---@return any
function failure.inFrame(frame, time, work, ...)
  local ok, result = xpcall(work, failure.capture, ...)
  if ok then return result end
  -- Running out of memory skips the handler.
  result = failure.capture(result)
  if result.status == 1 and not result.frame then result.frame, result.time = frame, time end
  error(result)
end

return failure
