std = "lua54"
max_line_length = 110
include_files = { "**/*.lua", ".luacheckrc" }
exclude_files = { "build", "node_modules" }

files["spec"] = { std = "+busted" }
