-- usage, in an empty folder: starving run.lua PART [MOST-ATTEMPTS [JOB]] >>stream
--
-- A job is { name, work, prepare = function }. Its work takes what `prepare` made, writes only into out/, and
-- returns a Model, an Image or a plain value. With any allocation failing, alone or with all that follow, it
-- must say that memory ran out or give the right answer, and leave no block, descriptor or partial file.
-- What was prepared must still give the right answer afterwards.
local allocations = require "allocations"
local lfs = require "lfs"
local native = require "orrery.native"
require "orrery"

local part, most, only = ...
most = tonumber(most) or 150
local MOST = { engine = most, Lua = most // 20 + 1 }
local folder = debug.getinfo(1, "S").source:match "^@(.*/)"

local log, faults, attempts = assert(io.open("tried.log", "w")), {}, 0
log:setvbuf "line"
native.setThreads(1)

local function take(path)
  local file <close> = assert(io.open(path, "rb"))
  os.remove(path)
  return file:read "a"
end

-- Empties a folder, and gives its files' bytes by name. Journals have a new name in each run.
local function takeFiles(path, files)
  for name in lfs.dir(path) do
    local inner = path .. "/" .. name
    if lfs.attributes(inner, "mode") == "file" then
      files[inner] = take(inner)
    elseif name ~= "." and name ~= ".." then
      takeFiles(inner, name == ".orrery" and {} or files)
      lfs.rmdir(inner)
    end
  end
  return files
end

local function bytesOf(value)
  if getmetatable(value) == "Image" then return native.encodePng(value, 4) end
  if getmetatable(value) ~= "Model" then return tostring(value) end
  value:save "answer.glb"
  return take "answer.glb"
end

local function held()
  debug.getregistry()["orrery.unitShapes"] = nil -- a shape from the cache would allocate nothing
  collectgarbage()
  local descriptors = 0
  for _ in lfs.dir "/proc/self/fd" do descriptors = descriptors + 1 end
  return allocations.live(), descriptors
end

-- A famine is { client, first, last }: whose allocations fail, and which.
local function outcome(job, prepared, famine)
  local function work() return job[2](prepared) end
  local result, ok, asked = allocations.refusing(famine[1], famine[2] or 0, famine[3] or 0, work)
  local message = not ok and tostring(result)
  return { message = message, answer = ok and bytesOf(result), files = takeFiles("out", {}), asked = asked }
end

-- The last two are Lua's own words.
local function blamesMemory(message)
  return message:find "out of memory" or message:find "not enough memory" or message:find "stack overflow"
end

local function flaw(seen, right)
  if seen.message and not blamesMemory(seen.message) then return "the error is " .. seen.message end
  if seen.answer and seen.answer ~= right.answer then return "the answer is wrong" end
  for name, bytes in pairs(seen.files) do
    if bytes ~= right.files[name] then return name .. " is left, and is not right" end
  end
  for name in pairs(seen.answer and right.files or {}) do
    if not seen.files[name] then return name .. " is missing" end
  end
end

local function attempt(job, right, famine)
  local prepared = job.prepare and job.prepare()
  local seen = outcome(job, prepared, famine)
  local problem = flaw(seen, right)
  if prepared and seen.message and not problem then
    local again = outcome(job, prepared, { "engine" })
    problem = again.message or flaw(again, right)
    problem = problem and "on trying again, " .. problem
  end
  return problem, seen.message
end

-- Each allocation in turn, or one from each of some equal spans. Lua collects and asks a second time.
local function faminesOf(client, asked, spans)
  local famines, count = {}, math.min(asked, spans)
  math.randomseed(asked)
  for i = 1, count do
    local first = i == 1 and 1 or math.random((i - 1) * asked // count + 1, i * asked // count)
    famines[#famines + 1] = { client, first, client == "Lua" and first + 1 or first }
    if client == "engine" and i % 3 == 1 then famines[#famines + 1] = { client, first, math.maxinteger } end
  end
  return famines
end

local function starve(job, client)
  log:write(job[1], ", with no failure\n")
  held()
  local right = outcome(job, job.prepare and job.prepare(), { client })
  assert(not right.message, right.message)
  local blocks, descriptors = held()
  local refusals, count = 0, math.min(job.most or math.huge, MOST[client])
  for _, famine in ipairs(faminesOf(client, right.asked, count)) do
    local label = ("%s, failing %s allocation %d of %d%s"):format(
      job[1], client, famine[2], right.asked, famine[3] == math.maxinteger and " and the rest" or "")
    log:write(label, "\n")
    local problem, refused = attempt(job, right, famine)
    local blocksNow, descriptorsNow = held()
    if blocksNow > blocks then problem = ("%d blocks leak"):format(blocksNow - blocks) end
    if descriptorsNow > descriptors then problem = "a file is left open" end
    faults[#faults + 1] = problem and label .. ": " .. problem
    blocks, descriptors = blocksNow, descriptorsNow
    attempts, refusals = attempts + 1, refusals + (refused and 1 or 0)
  end
  if refusals == 0 and client == "engine" then faults[#faults + 1] = job[1] .. " never ran out of memory" end
end

lfs.mkdir "out"
for _, job in ipairs(assert(loadfile(folder .. "jobs/" .. part .. ".lua"))(folder)) do
  if not only or job[1] == only then
    outcome(job, job.prepare and job.prepare(), { "engine" }) -- fills the caches
    starve(job, "engine")
    starve(job, "Lua")
  end
end
io.stderr:write(table.concat(faults, "\n"), ("\n%d attempts, %d faults\n"):format(attempts, #faults))
os.exit(#faults == 0 and attempts > 0, true)
