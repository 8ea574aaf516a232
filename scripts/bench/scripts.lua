-- A script that rebuilds a hierarchy of 10,000 moving parts in every frame, and one of ten times as many.
local measure = require "measure"
local targets = require "targets"

local TARGET, SLACK, MOST_GROWTH = 30, 1.1, 11 -- the target is "about" 30 ms
local PLAIN = { "--no-shadows", "--no-occlusion" }

-- Milliseconds a frame, in all and in the script.
local function time(bench, parts, frames, ...)
  local whole, script = {}, {}
  for round = 1, bench.rounds do
    local stats = measure.run(bench.orrery, "render", "scripts/bench/hierarchy.lua", "-o", "-", "--quiet",
      "--stats", "--set", "parts=" .. parts, "--frames", frames, ...)
    whole[round] = tonumber(stats:match("elapsed%s+%S+%s+(%S+)"))
    script[round] = tonumber(stats:match("script%s+%S+%s+(%S+)"))
  end
  return measure.median(whole), measure.median(script)
end

return function(bench)
  local function report(name, whole, script, ratio)
    print(("  %-30s %6.1f ms a frame, %5.1f in the script; %s"):format(name, whole, script, ratio))
  end
  local function against(whole) return ("%.2f times the target of %d ms"):format(whole / TARGET, TARGET) end
  print "A hierarchy rebuilt in every frame, at 1080p"
  local default, defaultScript = time(bench, 10000, 40)
  report("10,000 parts, default look", default, defaultScript, against(default))
  local plain, plainScript = time(bench, 10000, 40, table.unpack(PLAIN))
  report("10,000 parts, plain", plain, plainScript, against(plain))
  local large, largeScript = time(bench, 100000, 10, table.unpack(PLAIN))
  report("100,000 parts, plain", large, largeScript, ("%.1f times as long"):format(large / plain))
  local quick = targets.atMost("10,000 moving parts, plain look, ms", plain, SLACK * TARGET)
  return targets.atMost("Ten times the instances, a frame", large / plain, MOST_GROWTH) and quick
end
