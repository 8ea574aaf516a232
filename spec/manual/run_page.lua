-- Runs the code blocks of one page in order, in the working folder. docs/development.md has the rules.
-- usage: orrery run run_page.lua PAGE
local markdown = dofile "../support/markdown.lua"
local o = require "orrery"

local path = ...
local pageName = path:match("[^/]*$")
local TINY = { 48, 28 }

local function write(name, text)
  local file <close> = assert(io.open(name, "w"))
  assert(file:write(text))
end

local function shell(commands)
  write(".block.sh", commands)
  local ok, _, status = os.execute("bash -e -o pipefail .block.sh </dev/null")
  if not ok then error("exit status " .. status, 0) end
end

-- Blocks see `shared`, which gathers their top-level locals.
local function environment(shared)
  local function keepLocals()
    for index = 1, math.huge do
      local name, value = debug.getlocal(2, index)
      if not name then return end
      shared[name] = value
    end
  end
  return setmetatable({ keepLocals = keepLocals }, {
    __index = function(_, name)
      if shared[name] ~= nil then return shared[name] end
      return _G[name] or error(("'%s' is not defined"):format(name), 2)
    end,
  })
end

local function evaluate(code, line, shared)
  local before, last = ("\n" .. code):match("^(.*\n)(return%f[%W].*)")
  code = before and before:sub(2) .. "keepLocals() " .. last or code .. "\nkeepLocals()"
  return assert(load(("\n"):rep(line) .. code, "@" .. pageName, "t", environment(shared)))()
end

local function draw(result)
  local kind = getmetatable(result)
  if kind == "Model" then
    assert(result:bounds(), "the model is empty")
    o.render(o.scene{ model = result }, { size = TINY })
  elseif type(kind) == "table" and kind.__name == "Scene" then
    o.render(result, { size = TINY })
  end
end

local shared, run = { o = o }, {}

function run.lua(block)
  local code, file = block.code, block.code:match("^%-%- ([%w_-]+%.lua)%f[%s:,]")
  if block.given then evaluate(block.given, block.line - 2, shared) end
  if code:find("^%a+ = ") then code = "return o.scene{ model = o.sphere(), " .. code .. "}" end
  if not file then return draw(evaluate(code, block.line, shared)) end
  -- A file has to stand alone.
  local own = {}
  write(file, code)
  draw(evaluate(code, block.line, own))
  for name, value in pairs(own) do shared[name] = value end
end

function run.sh(block) shell((block.given or "") .. "\n" .. block.code) end

local C_FRAGMENT = [[
#include <orrery.h>
#include <stdio.h>
int main(void) {
%s
%s
fputs(orrery_error(), stderr);
}
]]

function run.c(block)
  local code = ('#line %d "%s"\n%s'):format(block.line + 1, pageName, block.code)
  write("main.c", code:find("int main%(") and code or C_FRAGMENT:format(block.given or "", code))
  shell [[
    cc -std=c99 -Wall -Werror main.c $(pkg-config --cflags --libs orrery) -o main
    ./main 2>.errors
    ! grep '' .errors >&2]]
end

-- One with a version is a tuning file. Its entries need not match scene.lua, so warnings are let pass.
function run.json(block)
  if not assert(require("orrery.json").decode(block.code)).version then return end
  write("block.json", block.code)
  shell "orrery render scene.lua --tuning block.json -o block.png 2>.errors || { cat .errors >&2; false; }"
end

function run.materials(block)
  write("block.materials", block.code)
  o.materials.load "block.materials"
end

function run.pat(block)
  write("block.pat", block.code)
  o.pattern "block.pat"
end

function run.text() end

local failed = false
for _, block in ipairs(markdown.read(path).blocks) do
  local ok, reason = true, nil
  if not run[block.language] then
    ok, reason = false, "the block must be marked lua, sh, c, json, materials, pat or text"
  elseif not block.notRun then
    ok, reason = pcall(run[block.language], block)
  end
  if not ok then io.stderr:write(("%s:%d: this block fails: %s\n"):format(pageName, block.line, reason)) end
  failed = failed or not ok
end
os.exit(not failed)
