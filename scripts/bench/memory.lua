-- Peak memory of knot1m read from a file, over a short run and one with ten times the frames.
local large = require "large"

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
  local small = large.verdict(long.megabytes <= MOST_MEGABYTES,
    "  peak memory %.0f MB (at most %d, goal %d)", long.megabytes, MOST_MEGABYTES, GOAL_MEGABYTES)
  local drift = long.megabytes / short.megabytes
  local flat = large.verdict(drift <= MOST_DRIFT,
    "  peak over 1,000 frames against 100: %.3f times (at most %.2f)", drift, MOST_DRIFT)
  return large.growth("frames, whole process", short.seconds, long.seconds) and small and flat
end
