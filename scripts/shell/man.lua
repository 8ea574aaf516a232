local ESCAPES = { ["\\"] = "\\e", ["-"] = "\\-", ["'"] = "\\(aq", ["`"] = "\\(ga" }

local function roff(text) return (text:gsub(".", ESCAPES):gsub("^%.", "\\&."):gsub("\n%.", "\n\\&.")) end

local ENDING = [[
.SH EXIT STATUS
0 when done, 1 on failure, 2 for wrong usage, and 130 or 143 when stopped by Ctrl\-C or SIGTERM.
.SH ENVIRONMENT
.TP
.B ORRERY_SIMD
baseline, avx2 or avx512: the widest kernels to use. The picture is the same with each.
.SH EXAMPLES
With this in
.IR spin.lua :
.PP
.RS
.nf
local o = require "orrery"
return o.scene{
  duration = 3,
  model = function(t) return o.box():rotate(0, 30 * t, 0) end,
}
.fi
.RE
.PP
.nf
orrery render spin.lua \-o spin.gif
orrery turntable part.stl \-o part.mp4 \-\-material gold
orrery preview spin.lua
.fi
.SH NOTES
A script is a program, and runs with your rights.
.SH SEE ALSO
The manual and the examples are in
.I share/doc/orrery
under the installation's prefix, such as
.I /usr
or
.IR /usr/local .
Start at
.IR README.md .]]

local function groupByUsers(options, users, commandCount)
  local groups, byTitle = {}, {}
  for _, option in ipairs(options) do
    local names = users[option.name]
    local title = #names == commandCount and "every command" or table.concat(names, ", ")
    if not byTitle[title] then
      byTitle[title] = { title = title }
      groups[#groups + 1] = byTitle[title]
    end
    table.insert(byTitle[title], option)
  end
  return groups
end

return function(commands, add)
  add('.TH ORRERY 1 "" "Orrery %s"', require("orrery").version)
  add ".nh\n.ad l\n.SH NAME\norrery \\- render 3D animation and turntables on the CPU\n.SH SYNOPSIS\n.nf"
  for _, command in ipairs(commands) do add(roff(command.synopsis)) end
  add "orrery \\-\\-version\n.fi\n.SH COMMANDS"
  local options, users = {}, {}
  for _, command in ipairs(commands) do
    add(".TP\n.B %s\n%s.\n%s", command.name, roff(command.summary), roff(command.details))
    for _, option in ipairs(command.options) do
      if not users[option.name] then options[#options + 1], users[option.name] = option, {} end
      table.insert(users[option.name], command.name)
    end
  end
  add ".SH OPTIONS"
  for _, group in ipairs(groupByUsers(options, users, #commands)) do
    add(".SS For %s", group.title)
    for _, option in ipairs(group) do
      local flags = (option.short and "-" .. option.short .. ", " or "") .. "--" .. option.name
      add(".TP\n\\fB%s\\fR \\fI%s\\fR\n%s", roff(flags), roff(option.value or ""), roff(option.help))
    end
  end
  add(ENDING)
end
