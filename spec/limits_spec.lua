-- Each limit of docs/limits.md is met with 2 GB of memory and a few seconds of processor time, which
-- expanding or allocating first would use up.
local Sandbox = require "spec.support.sandbox"
local o = require "orrery"

local PRELUDE = [[
local function doubled(model, times)
  for _ = 1, times do model = o.group{ model, model:translate(1, 0, 0) } end
  return model
end
local function doubledModule(md, times)
  for _ = 1, times do md = o.Module():module(md):translate(1, 0, 0):module(md) end
  return md
end
local function nested(model, depth)
  for _ = 1, depth do model = o.group{ model } end
  return model
end
local function nestedModule(md, depth)
  for _ = 1, depth do md = o.Module():module(md) end
  return md
end
local function grid(model, side) return model:array{ count = { side, side, side }, step = { 2, 2, 2 } } end
local function draw(md) md:draw(o.Matrix(), nil, o.DrawState(), nil, o.Image(8, 8)) end
]]

local PARTS, PIXELS = "more than 4000000 parts, which is the limit", "268435456"

describe("past a limit #plain", function()
  local box
  setup(function() box = Sandbox.new() end)
  teardown(function() box:remove() end)

  local function capped(command, body)
    box:script("x.lua", PRELUDE .. (body or ""))
    return box:run(command:gsub("^%a+", "%0 --threads 2"), "ulimit -v 2000000; ulimit -t 3;")
  end

  local function refuses(message, command, body, status)
    local result = capped(command, body)
    assert.matches(message, result.err, 1, true)
    assert.equal(status or 1, result.status)
  end

  local function refusesAll(cases)
    for _, case in ipairs(cases) do
      it(case[1] .. " is refused", function() refuses(case[2], "run x.lua", case[1]) end)
    end
  end

  describe("a group doubled 60 times", function()
    local MODEL = "doubled(o.box{}:color 'red', 60)"
    for _, command in ipairs{ "turntable x.lua -o x.png", "info x.lua", "convert x.lua x.glb" } do
      it("is refused by " .. command, function()
        local file = command:match "x.glb" or "x.lua"
        refuses(file .. ": the model expands to " .. PARTS, command, "return " .. MODEL)
      end)
    end

    it("is refused by render, with or without a camera", function()
      for _, camera in ipairs{ "{}", "{ eye = { 0, 0, 9 } }" } do
        local body = ("return o.scene{ model = %s, camera = %s }"):format(MODEL, camera)
        refuses(PARTS, "render x.lua -o x.png", body)
      end
    end)

    for _, call in ipairs{
      "bounds()", "size()", "area()", "volume()", "triangles()", "watertight()", "materials()", "lights()",
      "align{ 0, 0, 0 }", "save 'y.lua'",
    } do
      it("is refused by :" .. call, function() refuses(PARTS, "run x.lua", MODEL .. ":" .. call) end)
    end

    for _, call in ipairs{
      "subdivide(1)", "smooth()", "weld()", "hull()", "displace(print)", "color(print)",
    } do
      it("is refused by :" .. call, function()
        refuses("10000000 triangles, which is the limit for an operation", "run x.lua", MODEL .. ":" .. call)
      end)
    end

    it("leaves no file in a format without instancing", function()
      for _, format in ipairs{ "obj", "stl", "ply", "objdata" } do
        refuses("100000000 triangles, which is the limit for a format", "convert x.lua out/x." .. format,
          "return grid(o.sphere{}, 30)")
      end
      assert.same({}, box:list "out")
    end)

    it("can still be posed, since joints expand nothing", function()
      local result = capped("run x.lua", [[
        local model = doubled(o.box{}:joint "a", 60):pose{ a = { translate = { 0, 5, 0 } } }
        model = model:attach("a", o.box{})
        print(#model:joints(), model:locate("a").y)]])
      assert.equal("1\t5.0\n", result.out)
    end)
  end)

  refusesAll{
    { "draw(doubledModule(o.Module():cube(true), 60))", PARTS },
    { "o.group{ doubledModule(o.Module():cube(true), 60) }:bounds()", PARTS },
    { "o.render(o.scene{ model = doubled(o.box{}, 60) })", PARTS },
    { "grid(grid(o.box{}, 100), 100):bounds()", PARTS },
    { "grid(o.sphere{}, 100):scale(1, 2, 3):area()", "more than 1000000000 triangles" },
    { "require('orrery.native').Survey(doubled(o.box{}, 60))", PARTS }, -- picking and tuning
    { "doubled(o.group{}, 60):bounds()", "more than 40000000 elements" },
    { "doubled(o.group{}:color 'red', 60):bounds()", "more than 4000000 colours and materials" },
    { "doubled(o.light{ type = 'point' }, 60):lights()", "more than 4000000 lights" },
    { "grid(o.box{}, 101)", "the most is 1000000" },

    { "nested(o.box{}, 200000):bounds()", "more than 200000 deep" },
    { "draw(nestedModule(o.Module(), 200000))", "more than 200000 deep" },
    { "o.group{ nestedModule(o.Module(), 1000) }", "more than 1000 deep" },
    { "nested(o.box{}:joint 'a', 1000):pose{ a = { 0, 0, 9 } }", "at most 1000 deep" },
    { "local md = o.Module() for _ = 1, 5000 do md:cube(true) end o.group{ md:module(md) }",
      "contains itself" },

    { "o.box{}:subdivide(30)", "the limit is 10000000; this model allows levels = 9" },
    { "o.sphere{ segments = 4097 }", "4096" },
    { "o.torus{ segments = 2049 }", "at most 2048" },
    { "o.capsule{ segments = 2049 }", "at most 2048" },
    { "o.box{ rounding = 0.1, segments = 2049 }", "at most 2048" },
    { "o.plane{ segments = 2049 }", "2048" },
    { "o.solid.sphere{}:mesh{ resolution = 2048 }", "about 20 million cells, and the limit is 10000000" },
    { "o.lsystem{ axiom = 'A', rules = { A = 'AA' }, iterations = 22, limit = 1e7, "
      .. "models = { A = o.box() } }",
      "4194304 models, and the limit is 4000000" },
    { "local s = o.scene{ model = o.box{} } for _ = 1, 60 do s = o.sequence{ s, s } end", "10000 scenes" },
    { "o.lsystem{ axiom = 'F', rules = { F = 'FF' }, iterations = 60 }", "limit of 1000000 symbols" },

    { "o.Image(1, 30001)", "30000" },
    { "o.Image(30000, 30000)", PIXELS },
    { "o.Image(1, 1):resize(16385, 16384)", PIXELS },
    { "o.scene{ size = { 30000, 30000 } }", PIXELS },
    { "o.render(o.scene{ model = o.box{} }, { size = { 30000, 30000 } })", PIXELS },
    { "o.texture(o.Image(1, 16385))", "16384" },
  }

  it("a faceted model meets the limit on clusters before it is framed or drawn", function()
    local model, message = "doubled(o.sphere{}:smooth(0), 17)", "more than 16777215 clusters"
    refuses(message, "turntable x.lua -o x.png", "return " .. model)
    local scene = ("return o.scene{ model = %s, camera = { eye = { 0, 0, 9 } } }"):format(model)
    refuses(message, "render x.lua -o x.png", scene)
  end)

  it("--size is wrong usage", function()
    refuses("30000", "render x.lua --size 30001x1", "", 2)
    refuses(PIXELS, "turntable x.lua --size 30000x30000", "", 2)
  end)

  -- The files have no pixels, so a reader that looked for them first would report that instead.
  it("an image file is refused from its header", function()
    local headers = {
      ppm = function(width, height) return ("P6 %d %d 255\n"):format(width, height) end,
      tga = function(width, height) return ("<BBBI5I4I2I2BB"):pack(0, 0, 2, 0, 0, width, height, 24, 0) end,
      bmp = function(width, height)
        return ("<c2I4I4I4I4i4i4I2I2c24"):pack("BM", 54, 0, 54, 40, width, height, 1, 24, "")
      end,
    }
    for format, header in pairs(headers) do
      box:write("huge." .. format, header(30000, 30000))
      refuses(PIXELS, "run x.lua", ("o.Image 'huge.%s'"):format(format))
      refuses(PIXELS, "turntable x.lua -o x.png --background huge." .. format, "return o.box{}", 2)
      box:write("wide." .. format, header(16385, 16000))
      refuses("from 1 to 16384", "run x.lua", ("o.texture 'wide.%s'"):format(format))
    end
  end)

  it("a model nested too deeply to draw is still released", function()
    local result = capped("run x.lua", [[
      nested(o.box{}, 300000)
      nestedModule(o.Module(), 300000)
      collectgarbage()
      print "released"]])
    assert.equal("released\n", result.out)
  end)
end)

describe("within the limits", function()
  it("a model large enough to be counted first is expanded in full", function()
    local pair = o.Module():cube(true):translate(0, 2, 0):bodyColor("red"):cube(true)
    local model = o.group{ pair }:array{ count = { 40, 40, 40 }, step = { 1, 4, 1 } }
    local _, max = model:bounds()
    assert.same({ 39.5, 158.5, 39.5 }, { max.x, max.y, max.z })
    assert.equal(24 * 40 ^ 3, model:triangles())
  end)

  it("a model that is too large fails alike each time, and spoils nothing", function()
    local part = o.box{}
    local model = part
    for _ = 1, 22 do model = o.group{ model, model } end
    for _ = 1, 2 do assert.error_matches(function() model:bounds() end, PARTS) end
    assert.equal(12, part:triangles())
  end)

  it("rounded shapes have all the segments that were asked for", function()
    local n = 528
    assert.equal(n * n, o.torus{ segments = n }:triangles())
    assert.equal(n * n, o.capsule{ segments = n }:triangles())
    assert.equal(12 * (n / 4 + 1) ^ 2, o.box{ rounding = 0.1, segments = n }:triangles())
  end)
end)
