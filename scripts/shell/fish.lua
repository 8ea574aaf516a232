local function quoted(text) return "'" .. text:gsub("[\\']", "\\%0") .. "'" end

return function(commands, add)
  add "complete -c orrery -n __fish_use_subcommand -l version -d 'print the version'"
  for _, command in ipairs(commands) do
    add("complete -c orrery -n __fish_use_subcommand -f -a %s -d %s", command.name, quoted(command.summary))
    local seen = "__fish_seen_subcommand_from " .. command.name
    if command.jobs then
      add("complete -c orrery -n '%s; and not __fish_seen_subcommand_from %s' -f -a '%s'",
        seen, command.jobs, command.jobs)
    end
    for _, option in ipairs(command.options) do
      local value = option.choices and " -x -a " .. quoted(option.choices)
        or option.takesFile and " -r -F" or option.value and " -x" or ""
      add("complete -c orrery -n '%s' -l %s%s%s -d %s",
        seen, option.name, option.short and " -s " .. option.short or "", value, quoted(option.help))
    end
  end
end
