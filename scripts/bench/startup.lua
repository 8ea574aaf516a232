-- The wall time of `orrery --version`, with the shell's fork and wait.
local measure = require "measure"
local targets = require "targets"

local RUNS = 100

return function(bench)
  local loop, times = ('for i in $(seq %d); do "$0" --version || exit; done'):format(RUNS), {}
  for round = 1, bench.rounds do times[round] = select(2, measure.run("sh", "-c", loop, bench.orrery)) end
  local milliseconds = 1000 * measure.median(times) / RUNS
  print(("orrery --version: %.2f ms"):format(milliseconds))
  return targets.atMost("Start-up, ms", milliseconds, 20, 5)
end
