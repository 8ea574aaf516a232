-- What the sections on reading, memory and growth share.
local measure = require "measure"
local targets = require "targets"

local large = {}

local MOST_GROWTH = 11

--- Writes a model of models.lua into the benchmark's folder, and returns its absolute path.
function large.model(bench, which, name)
  local path = bench.folder .. "/" .. name
  if not path:find("^/") then path = os.getenv("PWD") .. "/" .. path end
  measure.run(bench.orrery, "run", "scripts/bench/models.lua", which, path)
  return path
end

--- Spins a model file in the benchmark's scene. `seconds` is the process's, `draw` its median frame's.
function large.renderFile(bench, path, ...)
  local messages, seconds = measure.run("time", "-f", "peak: %M KiB", bench.orrery, "render",
    "scripts/bench/scenes.lua", "--set", "scene=file", "--set", "file=" .. path, "--samples", 4, "--stats",
    "-o", "-", ...)
  local function figure(pattern)
    return tonumber((messages:match(pattern))) or error(("no '%s' in:\n%s"):format(pattern, messages), 0)
  end
  return {
    seconds = seconds,
    draw = figure "draw median: ([%d.]+) ms" / 1000,
    triangles = figure "(%d+) triangles",
    megabytes = figure "peak: (%d+) KiB" * 1024 / 1e6,
  }
end

function large.growth(what, before, after)
  print(("  ten times the %s: %.1f ms to %.1f ms, %.1f times")
    :format(what, 1000 * before, 1000 * after, after / before))
  return targets.atMost("Ten times the " .. what, after / before, MOST_GROWTH)
end

return large
