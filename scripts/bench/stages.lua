-- Where a frame's time goes. One thread does everything in turn, so the shares add up. A run of frame 0 alone
-- is taken away, and with it all that is prepared once.
local measure = require "measure"

local FRAMES = 24
local STAGES = { "script", "flatten", "shadow", "occlusion", "geometry", "visibility", "shading", "encode" }

local function report(name, encodes, command)
  local function upTo(last)
    return measure.stats(measure.run(command("--threads", 1, "--stats", "--range", "0:" .. last)))
  end
  local first, all, times, sum = upTo(0), upTo(FRAMES - 1), {}, 0
  for i, stage in ipairs(STAGES) do
    times[i] = (encodes or stage ~= "encode") and math.max(0, all[stage] - first[stage]) or 0
    sum = sum + times[i]
  end
  local line = ("%-10s %8.2f"):format(name, sum / (FRAMES - 1))
  for _, time in ipairs(times) do line = ("%s %9.0f%%"):format(line, 100 * time / sum) end
  print(line)
end

return function(bench)
  print("Share of a frame in each stage, on one thread, at 1920x1080 with 4 samples")
  print(("%-10s %8s" .. (" %10s"):rep(#STAGES)):format("scene", "ms", table.unpack(STAGES)))
  for _, scene in ipairs(bench.scenes) do
    report(scene, false, function(...) return measure.scene(bench, scene, 4, "-o", "-", ...) end)
  end
  report("turntable", true, function(...)
    return bench.orrery, "turntable", measure.BUNNY, "--size", "1920x1080", "--frames", FRAMES,
      "-o", bench.folder:gsub("%%", "%%%%") .. "/stages/%04d.png", ...
  end)
  return true
end
