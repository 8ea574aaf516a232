local o = require "orrery"

-- A roof whose ridge runs along y.
local function roof(options)
  options.vertices = { { 0, -1, 1 }, { 0, 1, 1 }, { -1, 0, 0 }, { 1, 0, 0 } }
  options.faces = { { 1, 2, 3 }, { 2, 1, 4 } }
  return o.mesh(options)
end

describe("o.mesh's areas", function()
  it("are one for each face", function()
    assert.error_matches(function() roof{ areas = { 1 } } end, "areas has 1 items, but there are 2 faces")
  end)

  it("are names or whole numbers", function()
    assert.equal(1, select(2, roof{ inside = { 0, 0, 0 }, areas = { "port", 2 } }:bounds()).z)
    assert.error_matches(function() roof{ areas = { 1, {} } } end, "a name or a whole number")
  end)
end)
