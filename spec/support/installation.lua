-- A sandbox with the build installed under its folder "prefix", where pkg-config looks.
local Sandbox = require "spec.support.sandbox"

local Installation = setmetatable({}, { __index = Sandbox })
Installation.__index = Installation

Installation.build = Sandbox.program:match("^(.*)/")

function Installation.new()
  local box = setmetatable(Sandbox.new(), Installation)
  box:make 'install PREFIX="$PWD/prefix"'
  return box
end

-- Runs a command that must succeed with nothing on standard error, and gives its output.
function Installation:quietly(command)
  local environment = 'export PKG_CONFIG_PATH="$PWD/prefix/lib/pkgconfig"; unset LD_LIBRARY_PATH; '
  local result = self:shell(environment .. command)
  local report = ("%s: status %d\n%s"):format(command, result.status, result.err)
  assert(result.status == 0 and result.err == "", report)
  return result.out
end

-- The build is taken as it stands (-o), and named by a relative path, since make cannot have spaces in one.
function Installation:make(arguments)
  local root = Sandbox.source "."
  return self:quietly(('MAKEFLAGS= make -s -C %s -o all BUILD="$(realpath --relative-to=%s %s)" %s'):format(
    root, root, Sandbox.quote(self.build), arguments))
end

function Installation:buildExample(flags)
  self:quietly(("cp %s . && cc %s armillary.c $(pkg-config --cflags --libs orrery) -o armillary"):format(
    Sandbox.source "examples/c/armillary.c", flags))
end

-- Has stock Lua make an image with the module in the folder, and gives the file's bytes.
function Installation:imageFromLua(folder)
  self:write("dot.lua", [[
    local image = require("orrery").Image(1, 1)
    image:fillrgb(1, 0, 0.2)
    image:write "dot.ppm"]])
  self:quietly(("LUA_PATH= LUA_CPATH='%s/?.so' lua5.4 dot.lua"):format(folder))
  return self:read "dot.ppm"
end

return Installation
