-- A whole job, from the start of the process to the last PNG file, taking turns with POV-Ray.
local measure = require "measure"
local targets = require "targets"

local FRAMES = 120

return function(bench)
  local folder, stem = bench.folder .. "/spin", bench.folder .. "/povray"
  measure.run(bench.orrery, "run", "scripts/bench/povray_scene.lua", measure.BUNNY, stem)
  local ours, theirs = {}, {}
  for round = 1, bench.rounds do
    measure.run("rm", "-rf", "--", folder)
    ours[round] = select(2, measure.run(bench.orrery, "turntable", measure.BUNNY, "--size", "1920x1080",
      "--frames", FRAMES, "--quiet", "-o", folder:gsub("%%", "%%%%") .. "/%04d.png"))
    -- POV-Ray may write only in the working folder.
    theirs[round] = select(2, measure.run("env", "-C", bench.folder, "povray", "+Ipovray.pov", "+Opovray.png",
      "+W1920", "+H1080", "+A0.3", "+FN", "-D", "-V", ("+K%f"):format((round - 1) / bench.rounds)))
  end
  local seconds, theirFrame = measure.median(ours), measure.median(theirs)
  local ratio = theirFrame * FRAMES / seconds
  print(("Bunny turntable, %d PNG frames at 1920x1080: %.2f s, %.1f frames a second")
    :format(FRAMES, seconds, FRAMES / seconds))
  print(("POV-Ray: %.2f s a frame, ratio %.1f"):format(theirFrame, ratio))
  return targets.atLeast("Turntable frame rate / POV-Ray's", ratio, 40, 100)
end
