local o = require "orrery"

local function eased(name) return o.keys{ { 0, 0 }, { 1, 1, ease = name } } end

describe("o.keys", function()
  it("is linear between keys, holds at the ends and jumps between keys at one time", function()
    local track = o.keys{ { 1, 10 }, { 3, 20 }, { 3, 50 }, { 4, 0 } }
    for t, expected in pairs{ [-5] = 10, [1] = 10, [2] = 15, [3] = 50, [3.5] = 25, [9] = 0 } do
      assert.equal(expected, track(t))
    end
  end)

  it("blends lists, vectors and colours", function()
    assert.same({ 1, 2, 3 }, o.keys{ { 0, { 0, 0, 0 } }, { 2, { 2, 4, 6 } } }(1))
    assert.equal(o.Vector(1, 2, 3), o.keys{ { 0, { 0, 0, 0 } }, { 2, o.Vector(2, 4, 6) } }(1))
    assert.equal(o.Color(0.5, 0, 0.5), o.keys{ { 0, "red" }, { 2, { 0, 0, 1 } } }(1))
  end)

  it("eases by the usual formulas", function()
    assert.near(0.25 ^ 2, eased "inQuad" (0.25), 1e-12)
    assert.near(1 - 0.75 ^ 3, eased "outCubic" (0.25), 1e-12)
    assert.near((1 - math.cos(math.pi / 4)) / 2, eased "inOutSine" (0.25), 1e-12)
    for x, height in pairs{ [0.5] = 0.25, [1] = 1, [1.5] = 0.75, [2.25] = 0.9375, [2.625] = 63 / 64 } do
      assert.near(height, eased "outBounce" (x / 2.75), 1e-9)
    end
    assert.near(1.1, eased "outBack" (0.58), 1e-3)
  end)

  it("has no jump in any easing", function()
    for name in pairs(require "orrery.easing") do
      local track = eased(name)
      for step = 0, 999 do assert(math.abs(track((step + 1) / 1000) - track(step / 1000)) < 0.05, name) end
    end
  end)

  it("explains bad keys", function()
    assert.error_matches(function() eased "outBonce" end, "o.keys: .*did you mean 'outBounce'")
    assert.error_matches(function() o.keys{ { 0, 1, eas = "x" } } end, "did you mean 'ease'")
    assert.error_matches(function() o.keys{ { 1, 0 }, { 0, 1 } } end, "key 2 .* is earlier")
    assert.error_matches(function() o.keys{ { 0, 0 }, { 1, "red" } } end, "key 2 must be a number")
    assert.error_matches(function() o.keys{} end, "at least one key")
  end)
end)
