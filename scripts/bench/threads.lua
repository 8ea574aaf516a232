-- Two threads against one. Each run is pinned to as many cores as it has threads. Virtual cores differ in
-- speed, so one thread runs on each in turn, at their mean speed. The control is two separate one-thread
-- processes at once, which share nothing but the machine, and so show the most that it can give.
local measure = require "measure"
local targets = require "targets"

local TURNTABLE_FRAMES = 120 -- the whole job, as the turntable section times it

local function twoCores()
  local status <close> = assert(io.open("/proc/self/status"))
  local cores = {}
  for first, last in status:read("a"):match("Cpus_allowed_list:%s*(%S+)"):gmatch("(%d+)%-?(%d*)") do
    for core = tonumber(first), tonumber(last) or tonumber(first) do cores[#cores + 1] = core end
  end
  return cores[1], cores[2]
end

-- `command` takes a number that tells runs apart; `timeOf` takes what --stats gave.
local function compare(bench, name, command, timeOf)
  local first, second = twoCores()
  local function start(cores, threads, number)
    local words = { "taskset", "-c", cores, command(number) }
    table.move({ "--stats", "--threads", threads }, 1, 3, #words + 1, words)
    local finish = measure.start(table.unpack(words))
    return function() return timeOf(measure.stats((finish()))) end
  end
  local one, two, apart = {}, {}, {}
  for round = 1, bench.rounds do
    local onFirst = start(first, 1, 1)()
    two[round] = start(first .. "," .. second, 2, 1)()
    one[round] = 2 / (1 / onFirst + 1 / start(second, 1, 1)())
    local left, right = start(first, 1, 1), start(second, 1, 2)
    apart[round] = 1 / (1 / left() + 1 / right())
  end
  one, two, apart = measure.median(one), measure.median(two), measure.median(apart)
  print(("%-10s %12.2f %12.2f %7.2f %8.2f"):format(name, one, two, one / two, one / apart))
  return one / two
end

return function(bench)
  if not select(2, twoCores()) then
    print("Threads: not measured, since there is one core")
    return true
  end
  print(("Threads, at 1920x1080 with 4 samples, median of %d round(s)"):format(bench.rounds))
  print("scene       1 thread ms 2 threads ms   ratio  control")
  local ratios = {}
  for i, scene in ipairs(bench.scenes) do
    ratios[i] = compare(bench, scene, function() return measure.scene(bench, scene, 4, "-o", "-") end,
      function(stats) return stats.drawMedian end)
  end
  local turntable = compare(bench, "turntable", function(number)
    return bench.orrery, "turntable", measure.BUNNY, "--size", "1920x1080", "--frames", TURNTABLE_FRAMES,
      "-o", ("%s/threads-%d/%%04d.png"):format(bench.folder:gsub("%%", "%%%%"), number)
  end, function(stats) return stats.elapsed / TURNTABLE_FRAMES end)
  local mean = measure.geometricMean(ratios)
  local drawing = targets.atLeast("Two threads / one, drawing, geometric mean", mean, 1.8, 1.95)
  return targets.atLeast("Two threads / one, turntable", turntable, 1.8, 1.95) and drawing
end
