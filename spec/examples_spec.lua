-- Every script in examples/ renders, whoever adds it.
local lfs = require "lfs"
local Sandbox = require "spec.support.sandbox"

local names = {}
for name in lfs.dir("examples") do names[#names + 1] = name:match("^.+%.lua$") end
table.sort(names)
assert(#names > 0, "examples/ has no scripts")

describe("the example", function()
  local box
  before_each(function() box = Sandbox.new() end)
  after_each(function() box:remove() end)

  for _, name in ipairs(names) do
    it(name .. " draws a picture without a warning", function()
      local script = Sandbox.source("examples/" .. name)
      local file <close> = assert(io.open("examples/" .. name))
      local command = file:read("a"):find("orrery turntable examples/", 1, true) and "turntable" or "render"
      local frames, result = box:frames(("%s %s --size 96x54 --frames 1"):format(command, script))
      assert.are.equal("", result.err)
      assert.are.equal(1, #frames)
      local colors, count = {}, 0
      for pixel in frames[1].pixels:gmatch("...") do
        if not colors[pixel] then colors[pixel], count = true, count + 1 end
      end
      assert.is_true(count > 20, "only " .. count .. " colours")
    end)
  end
end)
