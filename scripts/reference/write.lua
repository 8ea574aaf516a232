-- usage, from the top folder: orrery run scripts/reference/write.lua pages | definitions FILE
local what, path = ...
package.path = "./?.lua"
local declarations = require("scripts.reference.api").read()

local function write(name, text)
  local file <close> = assert(io.open(name, "w"))
  assert(file:write(text))
end

if what == "definitions" then
  write(path, require "scripts.reference.definitions"(declarations))
else
  local texts = require "scripts.reference.pages"(declarations)
  assert(os.execute("rm -rf docs/reference && mkdir docs/reference"))
  for name, text in pairs(texts) do write(name, text) end
end
