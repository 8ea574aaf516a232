-- Which of a tuning's entries have matched something, and what else is wrong with it.
local check = require "orrery.check"
local params = require "orrery.params"
local provenance = require "orrery.tuning.provenance"

---@class orrery.Findings
---@field private matched table<string, true>
---@field private problems table<string, true>
local Findings = {}
Findings.__index = Findings

---@return orrery.Findings
function Findings.new() return setmetatable({ matched = {}, problems = {} }, Findings) end

---@param entry string such as "stripes.furrows"
function Findings:match(entry) self.matched[entry] = true end

---@param message string
function Findings:warn(message) self.problems[message] = true end

local function lostSurface(id)
  local mark = provenance.markOf(id)
  if mark == 0 then return ("the model has no part %d"):format(id.part) end
  local place = ("%s:%d"):format(id.file or "", id.line or 0)
  if mark then return ("nothing drawn is part %d of what %s made"):format(id.part, place) end
  local gone = provenance.missingLine(id)
  if gone then return ("the script no longer has the line '%s'"):format(gone) end
  return ("nothing is made by '%s' (once %s)"):format(id.text or "", place)
end

---@param tuning orrery.Tuning
---@return string[] warnings about the frames so far
function Findings:warnings(tuning)
  local list = params.tuningWarnings()
  local function expect(entry, explain)
    if not self.matched[entry] then list[#list + 1] = entry .. ": " .. explain() end
  end
  for _, name in ipairs(check.sortedKeys(tuning.stripes or {})) do
    local codes = provenance.stripeCodes()
    expect("stripes." .. name, function()
      return codes[name] and "nothing drawn has this code" or check.unknown(name, "stripe code", codes)
    end)
  end
  for _, name in ipairs(check.sortedKeys(tuning.colorTables or {})) do
    for _, kind in ipairs(check.sortedKeys(tuning.colorTables[name])) do
      for _, code in ipairs(check.sortedKeys(tuning.colorTables[name][kind])) do
        expect(("colorTables.%s.%s.%s"):format(name, kind, code),
          function() return "the scene has no such colour" end)
      end
    end
  end
  for i, entry in ipairs(tuning.surfaces or {}) do
    expect(("surfaces[%d]"):format(i), function() return lostSurface(entry.surface) end)
  end
  local problems = check.sortedKeys(self.problems)
  return table.move(problems, 1, #problems, #list + 1, list)
end

return Findings
