-- Writes the C source that embeds Lua modules: lua5.4 scripts/embed.lua lua/orrery/init.lua ... > library.c
local entries = {}

io.write('#include "bind/library.h"\n')
for index, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local source = file:read("a")
  assert(load(source, "@" .. path, "t"))
  local name = path:gsub("^lua/", ""):gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", ".")
  local bytes = source:gsub(".", function(byte) return byte:byte() .. (byte == "\n" and ",\n" or ",") end)
  io.write(("static const unsigned char source%d[] = {\n%s0};\n"):format(index, bytes))
  entries[index] = ('{"%s", source%d, %d},\n'):format(name, index, #source)
end
io.write("const LibraryModule library_modules[] = {\n", table.concat(entries), "{0}};\n")
