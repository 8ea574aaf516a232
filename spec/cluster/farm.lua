-- Needs the cluster that `make test-farm` starts.
local Sandbox = require "spec.support.sandbox"
local job = require "spec.support.farm_job"

describe("orrery farm on Slurm", function()
  it("equals a local run after a task is cancelled and the job is submitted again", function()
    local sandbox = Sandbox.new()
    finally(function() sandbox:remove() end)
    local expected = job.prepare(sandbox)
    local result = sandbox:run(job.FARM .. " --sbatch=--hold")
    assert.equal(0, result.status, result.err)
    local array, finish = result.err:match("Job (%d+) draws.*Job (%d+) then")
    result = sandbox:shell(([[scancel %s_2 && scontrol release %s,%s
      for i in $(seq 300); do [ -z "$(squeue -h)" ] && break; sleep 0.2; done
      scontrol show job %s]]):format(array, array, finish, finish))
    assert.matches("JobState=FAILED", result.out)
    assert.matches("missing", sandbox:read(("%s/logs/finish-%s.log"):format(job.FRAMES, finish)))
    job.checkResubmission(assert, sandbox, expected)
  end)
end)
