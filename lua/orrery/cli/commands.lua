-- To add a command, name it here and write orrery/commands/NAME.lua.
return { "render", "turntable", "run", "info", "convert", "preview", "assemble", "farm" }
