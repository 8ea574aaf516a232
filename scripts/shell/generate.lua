-- Prints the man page or a shell's completion, from the tables that the command line itself reads.
-- usage: orrery run generate.lua man|bash|zsh|fish
local definitions = require "orrery.cli.options"
local help = require "orrery.cli.help"
local materials = require("orrery").materials

local FILE_VALUES = { FILE = true, OUT = true }

local function describeOption(name)
  local option = definitions[name]
  local choices = name == "material" and table.concat(materials.names(), " ") or option.choices
  if not choices and option.value and option.value:find("|") then choices = option.value:gsub("|", " ") end
  return {
    name = name, short = option.short, value = option.value, help = option.help, choices = choices,
    takesFile = FILE_VALUES[option.value] or name == "background",
  }
end

local commands = {}
for i, name in ipairs(require "orrery.cli.commands") do
  local command, options = require("orrery.commands." .. name), {}
  for j, key in ipairs(command.options) do options[j] = describeOption(key) end
  options[#options + 1] = describeOption "help"
  commands[i] = {
    name = name, summary = command.summary, details = command.details, options = options,
    synopsis = help.synopsis(name, command), jobs = command.jobs and table.concat(command.jobs, " "),
  }
end

local lines = {}
local function add(format, ...) lines[#lines + 1] = select("#", ...) > 0 and format:format(...) or format end
require(arg[1])(commands, add)
io.write(table.concat(lines, "\n"), "\n")
