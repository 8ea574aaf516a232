local definitions = require "orrery.cli.options"

local help = {}

---@param name string
---@param command orrery.Command
---@return string
function help.synopsis(name, command)
  local operands = table.concat(command.operands, " ") .. (command.repeats and "..." or "")
  if command.rest then return ("orrery %s [options] %s [%s...]"):format(name, operands, command.rest) end
  return ("orrery %s %s [options]"):format(name, operands)
end

---@param names string[] the commands
---@return string
function help.overview(names)
  local lines = { "Orrery renders scripted 3D animation on the CPU.", "", "Usage:" }
  for _, name in ipairs(names) do
    local command = require("orrery.commands." .. name)
    lines[#lines + 1] = ("  %-38s %s"):format(help.synopsis(name, command), command.summary)
  end
  lines[#lines + 1] = "  orrery COMMAND --help\n  orrery --version\n"
  return table.concat(lines, "\n")
end

---@param name string
---@param command orrery.Command
---@return string
function help.command(name, command)
  local lines = {
    "Usage: " .. help.synopsis(name, command), "", command.summary .. ".", command.details, "", "Options:",
  }
  local function describe(key)
    local option = definitions[key]
    local flags = (option.short and "-" .. option.short .. ", " or "") .. "--" .. key
    local text = command.optionHelp and command.optionHelp[key] or option.help
    lines[#lines + 1] = ("  %-20s %s"):format(flags .. " " .. (option.value or ""), text)
  end
  for _, key in ipairs(command.options) do describe(key) end
  describe("help")
  return table.concat(lines, "\n") .. "\n"
end

return help
