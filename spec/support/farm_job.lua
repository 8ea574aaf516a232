-- A small job whose paths and parameter would all do harm if a shell or Slurm read them as code.
local Sandbox = require "spec.support.sandbox"

local job = { SCRIPT = [[it's a "scene".lua]], OUTPUT = "o 'u' $t/5%j.gif" }

job.FRAMES = job.OUTPUT .. ".frames"
job.ARGUMENTS = ("render %s --set %s"):format(
  Sandbox.quote(job.SCRIPT), Sandbox.quote("label=a 'b' \"c\" $(touch harm) %d\n#SBATCH"))
job.FARM = ("farm %s -o %s --tasks 3"):format(job.ARGUMENTS, Sandbox.quote((job.OUTPUT:gsub("%%", "%%%%"))))

-- Writes the script, and gives the bytes of a local run.
function job.prepare(sandbox)
  sandbox:script(job.SCRIPT, [[
    local label = o.param("label", "")
    return o.scene{ size = { 24, 16 }, frames = 6, fps = 12.5,
      model = function(t) return o.box():rotate(0, 100 * t + #label, 0) end }]])
  local result = sandbox:run(job.ARGUMENTS .. " -o local.gif")
  assert(result.status == 0, result.err)
  return sandbox:read("local.gif")
end

-- Each frame's inode, which changes when the frame is written again.
function job.inodes(sandbox)
  local inodes = {}
  for frame = 0, 5 do
    local path = ("%s/%s/%04d.png"):format(sandbox.folder, job.FRAMES, frame)
    inodes[frame] = require("lfs").attributes(path, "ino")
  end
  return inodes
end

-- After a run that lost a task: submitting again must keep the frames there are, and equal a local run.
function job.checkResubmission(assert, sandbox, expected, environment)
  local before, kept = job.inodes(sandbox), 0
  local result = sandbox:run(job.FARM .. " --wait", environment)
  assert.equal(0, result.status, result.err)
  for frame, inode in pairs(before) do
    assert.equal(inode, job.inodes(sandbox)[frame])
    kept = kept + 1
  end
  assert.equal(4, kept)
  assert.is_true(expected == sandbox:read(job.OUTPUT))
  assert.equal(1, sandbox:shell("test -e harm").status)
end

return job
