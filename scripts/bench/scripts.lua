-- A script that rebuilds a hierarchy of 10,000 moving parts in every frame, and one of ten times as many.
local measure = require "measure"
local targets = require "targets"

local TARGET, SLACK, MOST_GROWTH = 30, 1.1, 11 -- the target is "about" 30 ms
local PLAIN = { "--no-shadows", "--no-occlusion" }

-- Milliseconds a frame, in all and in the script. The jobs take turns, so that noise slows all alike.
local function time(bench, jobs)
  local whole, script = {}, {}
  for i in ipairs(jobs) do whole[i], script[i] = {}, {} end
  for round = 1, bench.rounds do
    for i, job in ipairs(jobs) do
      local stats = measure.run(bench.orrery, "render", "scripts/bench/hierarchy.lua", "-o", "-", "--quiet",
        "--stats", "--set", "parts=" .. job.parts, "--frames", job.frames, table.unpack(job.look))
      whole[i][round] = tonumber(stats:match("elapsed%s+%S+%s+(%S+)"))
      script[i][round] = tonumber(stats:match("script%s+%S+%s+(%S+)"))
    end
  end
  for i in ipairs(jobs) do whole[i], script[i] = measure.median(whole[i]), measure.median(script[i]) end
  return whole, script
end

return function(bench)
  local function report(name, whole, script, ratio)
    print(("  %-30s %6.1f ms a frame, %5.1f in the script; %s"):format(name, whole, script, ratio))
  end
  local function against(whole) return ("%.2f times the target of %d ms"):format(whole / TARGET, TARGET) end
  print "A hierarchy rebuilt in every frame, at 1080p"
  local wholes, scripts = time(bench, {
    { parts = 10000, frames = 40, look = {} },
    { parts = 10000, frames = 40, look = PLAIN },
    { parts = 100000, frames = 10, look = PLAIN },
  })
  local default, plain, large = table.unpack(wholes)
  report("10,000 parts, default look", default, scripts[1], against(default))
  report("10,000 parts, plain", plain, scripts[2], against(plain))
  report("100,000 parts, plain", large, scripts[3], ("%.1f times as long"):format(large / plain))
  local quick = targets.atMost("10,000 moving parts, plain look, ms", plain, SLACK * TARGET)
  return targets.atMost("Ten times the instances, a frame", large / plain, MOST_GROWTH) and quick
end
