-- A whole job, from the start of the process to the last PNG file.
local measure = require "measure"

local BUNNY = "/usr/share/glmark2/models/bunny.obj"
local FRAMES = 120

return function(bench)
  local folder = bench.folder .. "/spin"
  local times = {}
  for round = 1, bench.rounds do
    measure.run("rm", "-rf", "--", folder)
    times[round] = select(2, measure.run(bench.orrery, "turntable", BUNNY, "--size", "1920x1080",
      "--frames", FRAMES, "--quiet", "-o", folder:gsub("%%", "%%%%") .. "/%04d.png"))
  end
  local seconds = measure.median(times)
  print(("Bunny turntable, %d PNG frames at 1920x1080: %.2f s, %.1f frames a second")
    :format(FRAMES, seconds, FRAMES / seconds))
  return true
end
