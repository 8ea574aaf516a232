local START = [[
# Completion for orrery. With no reply, bash offers file names.
_orrery() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
  local flags= words= other
  # Bash splits --name=value at the sign.
  [ "$word" != = ] || word=
  [ "$before" != = ] || before=${COMP_WORDS[COMP_CWORD - 2]}]]

local ENDING = [[
  if [ -z "$words" ] && [ "${word:0:1}" = - ]; then words=$flags; fi
  [ -z "$words" ] || compopt +o default 2>/dev/null
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _orrery orrery]]

local function flagsOf(command)
  local flags = {}
  for i, option in ipairs(command.options) do flags[i] = "--" .. option.name end
  return table.concat(flags, " ")
end

return function(commands, add)
  add(START)
  local names, seen = {}, {}
  for i, command in ipairs(commands) do
    names[i] = command.name
    if command.jobs then
      add('  if [ "$command" = %s ]; then\n    flags="%s"', command.name, flagsOf(command))
      add('    for other in "${COMP_WORDS[@]:2:COMP_CWORD-2}"; do')
      add("      case $other in %s) command=$other && break ;; esac", (command.jobs:gsub(" ", " | ")))
      add("    done\n  fi")
    end
  end
  add "  case $command in"
  for _, command in ipairs(commands) do
    if command.jobs then
      add('    %s) [ "${word:0:1}" = - ] || words="%s" ;;', command.name, command.jobs)
    else
      add('    %s) flags+=" %s" ;;', command.name, flagsOf(command))
    end
  end
  add "  esac\n  case $before in"
  for _, command in ipairs(commands) do
    for _, option in ipairs(command.options) do
      if option.choices and not seen[option.name] then
        add('    --%s) words="%s" ;;', option.name, option.choices)
      end
      seen[option.name] = true
    end
  end
  add('  esac\n  [ "$COMP_CWORD" -gt 1 ] || words="%s --help --version"', table.concat(names, " "))
  add(ENDING)
end
