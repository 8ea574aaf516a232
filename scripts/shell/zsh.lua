local function quoted(text) return "'" .. text:gsub("'", [['\'']]) .. "'" end

local function addOption(add, option, flag, joiner)
  local action = option.choices and "(" .. option.choices .. ")" or option.takesFile and "_files" or " "
  local value = option.value and (":%s:%s"):format(option.value:gsub(":", "\\:"), action) or ""
  local text = option.help:gsub("[][:\\]", "\\%0")
  add("    %s", quoted(("*%s%s[%s]%s"):format(flag, option.value and joiner or "", text, value)))
end

return function(commands, add)
  add "#compdef orrery\n\nlocal -a commands flags\ncommands=("
  for _, command in ipairs(commands) do add("  %s", quoted(command.name .. ":" .. command.summary)) end
  add ")\nif (( CURRENT == 2 )); then\n  _describe command commands"
  add "  compadd -- --help --version\n  return\nfi"
  add "shift words\n(( CURRENT-- ))"
  -- A job's options join those of the command that runs it, so that command comes first.
  for _, runsJobs in ipairs{ true, false } do
    for _, command in ipairs(commands) do
      if (command.jobs ~= nil) == runsJobs then
        add("if [[ $words[1] == %s ]]; then\n  flags+=(", command.name)
        for _, option in ipairs(command.options) do
          addOption(add, option, "--" .. option.name, "=")
          if option.short then addOption(add, option, "-" .. option.short, "") end
        end
        add "  )"
        if runsJobs then
          add("  local job=${words[(i)(%s)]}", (command.jobs:gsub(" ", "|")))
          add("  if (( job >= CURRENT )); then")
          add("    _arguments $flags ':job:(%s)'\n    return\n  fi", command.jobs)
          add "  shift $(( job - 1 )) words\n  (( CURRENT -= job - 1 ))"
        end
        add "fi"
      end
    end
  end
  add "_arguments $flags '*:file:_files'"
end
