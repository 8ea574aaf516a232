-- What the benchmark's sections share: running programs, statistics and comparing pictures.
local system = require "system"

local measure = {}

local function quote(word) return "'" .. tostring(word):gsub("'", [['\'']]) .. "'" end

measure.quote = quote

--- Runs a program, discarding its standard output. Returns its standard error and the seconds it took.
function measure.run(...)
  local words = { ... }
  for i, word in ipairs(words) do words[i] = quote(word) end
  local command = table.concat(words, " ")
  local start = system.monotime()
  local pipe = assert(io.popen(command .. " 2>&1 >/dev/null"))
  local messages = pipe:read("a")
  if not pipe:close() then error(("%s failed:\n%s"):format(command, messages), 0) end
  return messages, system.monotime() - start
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

local function readPpm(path)
  local file <close> = assert(io.open(path, "rb"))
  local header, pixels = file:read("a"):match("^(P6%s+%d+%s+%d+%s+255)%s(.*)$")
  return header or error(path .. " is not an 8-bit binary PPM", 0), pixels
end

--- The peak signal-to-noise ratio between two PPM files, in decibels.
function measure.psnr(pathA, pathB)
  local headerA, a = readPpm(pathA)
  local headerB, b = readPpm(pathB)
  if headerA ~= headerB or #a ~= #b then error(("%s and %s differ in size"):format(pathA, pathB), 0) end
  local byte, squares = string.byte, 0
  for i = 1, #a do
    local difference = byte(a, i) - byte(b, i)
    squares = squares + difference * difference
  end
  return 10 * math.log(255 * 255 * #a / squares, 10)
end

return measure
