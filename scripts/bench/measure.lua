-- What the benchmark's sections share: running programs, statistics and comparing pictures.
local system = require "system"

local measure = {}

local function quote(word) return "'" .. tostring(word):gsub("'", [['\'']]) .. "'" end

measure.quote = quote

measure.BUNNY = "/usr/share/glmark2/models/bunny.obj"

--- Starts a program. The function returned waits for it, and returns as measure.run does.
function measure.start(...)
  local words = { ... }
  for i, word in ipairs(words) do words[i] = quote(word) end
  local command = table.concat(words, " ")
  local start = system.monotime()
  local pipe = assert(io.popen(command .. " 2>&1 >/dev/null"))
  return function()
    local messages = pipe:read("a")
    if not pipe:close() then error(("%s failed:\n%s"):format(command, messages), 0) end
    return messages, system.monotime() - start
  end
end

--- Runs a program, discarding its standard output. Returns its standard error and the seconds it took.
function measure.run(...) return measure.start(...)() end

--- The words that render a scene of scenes.lua.
function measure.scene(bench, scene, samples, ...)
  return bench.orrery, "render", "scripts/bench/scenes.lua", "--set", "scene=" .. scene,
    "--samples", samples, ...
end

--- What --stats printed, in milliseconds: each stage's total, and `drawMedian`.
function measure.stats(messages)
  local median = messages:match("draw median: ([%d.]+) ms") or error("no draw median in:\n" .. messages, 0)
  local stats = { drawMedian = tonumber(median) }
  for stage, total in messages:gmatch("(%a+) +([%d.]+) +[%d.]+\n") do stats[stage] = tonumber(total) end
  return stats
end

function measure.median(values)
  local sorted = { table.unpack(values) }
  table.sort(sorted)
  return (sorted[(#sorted + 1) // 2] + sorted[#sorted // 2 + 1]) / 2
end

function measure.geometricMean(values)
  local sum = 0
  for _, value in ipairs(values) do sum = sum + math.log(value) end
  return math.exp(sum / #values)
end

--- The peak signal-to-noise ratio between two pictures, in decibels.
function measure.psnr(pathA, pathB)
  local report = measure.run("ffmpeg", "-nostdin", "-i", pathA, "-i", pathB, "-lavfi", "psnr",
    "-f", "null", "-")
  return report:find("average:inf") and math.huge or tonumber(report:match("average:([%d.]+)"))
end

return measure
