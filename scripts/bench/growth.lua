-- What ten times the triangles or the pixels costs. Fixed costs would flatter a whole process, so the time
-- to the first frame and that of a frame are judged apart.
local large = require "large"
local measure = require "measure"

local function compare(bench, before, after)
  local medians = {}
  for _, key in ipairs{ "start", "draw", "megabytes", "triangles" } do medians[key] = { {}, {} } end
  for round = 1, bench.rounds do
    for side, arguments in ipairs{ before, after } do
      local function render(frames)
        return large.renderFile(bench, arguments[1], "--fps", 12, "--frames", frames,
          table.unpack(arguments, 2))
      end
      local run = render(12)
      run.start = render(1).seconds
      for key, values in pairs(medians) do values[side][round] = run[key] end
    end
  end
  for key, values in pairs(medians) do
    medians[key] = { measure.median(values[1]), measure.median(values[2]) }
  end
  return medians
end

return function(bench)
  local million = large.model(bench, 1e6, "rings1m.ply")
  local tenMillion = large.model(bench, 1e7, "rings10m.ply")
  print("Two rings from a PLY file, from 1 to 10 million triangles, at 1920x1080 with 4 samples")
  local triangles = compare(bench, { million }, { tenMillion })
  assert(math.abs(triangles.triangles[2] / triangles.triangles[1] - 10) < 0.1, "a model is the wrong size")
  local passed = large.growth("triangles, to the first frame", table.unpack(triangles.start))
  passed = large.growth("triangles, a frame", table.unpack(triangles.draw)) and passed
  print(("  peak memory %.0f MB to %.0f MB"):format(table.unpack(triangles.megabytes)))

  print("The smaller model, from 2429x1366 to 7680x4320")
  local pixels = compare(bench, { million, "--size", "2429x1366" }, { million, "--size", "7680x4320" })
  passed = large.growth("pixels, a frame", table.unpack(pixels.draw)) and passed
  print(("  peak memory %.0f MB to %.0f MB"):format(table.unpack(pixels.megabytes)))
  os.remove(million)
  os.remove(tenMillion)
  return passed
end
