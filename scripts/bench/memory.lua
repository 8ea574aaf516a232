-- Peak memory of knot1m read from a file, over a short run and one with ten times the frames.
local large = require "large"
local targets = require "targets"

local MOST_MEGABYTES, GOAL_MEGABYTES = 250, 120
local MOST_DRIFT = 1.02

return function(bench)
  local model = large.model(bench, "knot1m", "knot1m.obj")
  local function run(frames)
    return large.renderFile(bench, model, "--frames", frames, "--fps", frames)
  end
  local short, long = run(100), run(1000)
  os.remove(model)
  print("knot1m from an OBJ file, at 1920x1080 with 4 samples")
  print(("  peak memory %.0f MB over 100 frames, %.0f MB over 1,000"):format(short.megabytes, long.megabytes))
  local small = targets.atMost("Peak memory, MB", long.megabytes, MOST_MEGABYTES, GOAL_MEGABYTES)
  local flat = targets.atMost("Peak memory, 1,000 frames / 100", long.megabytes / short.megabytes, MOST_DRIFT)
  return large.growth("frames, whole process", short.seconds, long.seconds) and small and flat
end
