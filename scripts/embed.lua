-- Writes the C source that embeds Lua modules and the preview's page:
-- lua5.4 scripts/embed.lua lua/orrery/init.lua ... page/index.html ... > library.c
local modules, page = {}, {}

io.write('#include "bind/library.h"\n')
for index, path in ipairs(arg) do
  local file <close> = assert(io.open(path, "rb"))
  local source, name, list = file:read("a"), path:match("^page/(.*)"), page
  if not name then
    assert(load(source, "@" .. path, "t"))
    name, list = path:gsub("^lua/", ""):gsub("%.lua$", ""):gsub("/init$", ""):gsub("/", "."), modules
  end
  local bytes = source:gsub(".", function(byte) return byte:byte() .. (byte == "\n" and ",\n" or ",") end)
  io.write(("static const unsigned char source%d[] = {\n%s0};\n"):format(index, bytes))
  list[#list + 1] = ('{"%s", source%d, %d},\n'):format(name, index, #source)
end
io.write("const LibraryModule library_modules[] = {\n", table.concat(modules), "{0}};\n")
io.write("const LibraryModule library_page[] = {\n", table.concat(page), "{0}};\n")
