local ESCAPES = { ["\\"] = "\\e", ["-"] = "\\-", ["'"] = "\\(aq", ["`"] = "\\(ga" }

local function roff(text) return (text:gsub(".", ESCAPES):gsub("^%.", "\\&."):gsub("\n%.", "\n\\&.")) end

local ENDING = [[
.SH EXIT STATUS
0 when done, 1 on failure, 2 for wrong usage and 130 when interrupted.
.SH ENVIRONMENT
.TP
.B ORRERY_SIMD
baseline, avx2 or avx512: the widest kernels to use. The picture is the same with each.
.SH EXAMPLES
.nf
orrery render spin.lua \-o spin.gif
orrery turntable part.stl \-o part.mp4 \-\-material gold
orrery preview spin.lua
.fi
.SH NOTES
A script is a program, and runs with your rights.
.SH SEE ALSO
The manual, which is installed in
.I share/doc/orrery
and starts at
.IR README.md .]]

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
  add ".SH OPTIONS\nThe commands that take an option follow it in brackets."
  for _, option in ipairs(options) do
    local flags = (option.short and "-" .. option.short .. ", " or "") .. "--" .. option.name
    add(".TP\n\\fB%s\\fR \\fI%s\\fR", roff(flags), roff(option.value or ""))
    local names = users[option.name]
    add("%s (%s)", roff(option.help), #names == #commands and "all" or table.concat(names, ", "))
  end
  add(ENDING)
end
