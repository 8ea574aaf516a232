-- Talks to sbatch through the shell. Every word from outside goes through slurm.quote.
local failure = require "orrery.failure"

local slurm = {}

-- Taken before a user's script can replace them.
local popen, execute = io.popen, os.execute

local NOT_FOUND = 127

---@param word string
---@return string
function slurm.quote(word)
  return word:find("^[%w_./:,=+-]+$") and word or "'" .. word:gsub("'", [['\'']]) .. "'"
end

---@param words string[]
---@return string line for the shell
function slurm.join(words)
  local quoted = {}
  for i, word in ipairs(words) do quoted[i] = slurm.quote(word) end
  return table.concat(quoted, " ")
end

---@param path string absolute
function slurm.makeFolder(path)
  if not execute(("mkdir -p %s && test -w %s"):format(slurm.quote(path), slurm.quote(path))) then
    failure.raise("cannot write in " .. path)
  end
end

---@class orrery.Batch
---@field options string[] for sbatch
---@field script string

---@param batch orrery.Batch
---@return string
function slurm.describe(batch)
  return ("# sbatch %s\n%s"):format(slurm.join(batch.options):gsub("\n", "\n# "), batch.script)
end

---@param batch orrery.Batch
---@return string? id nil if the job was refused
---@return boolean succeeded with --wait, this is the job's own result
function slurm.submit(batch)
  local pipe = assert(popen(("printf %%s %s | sbatch --parsable %s")
    :format(slurm.quote(batch.script), slurm.join(batch.options))))
  local reply = "\n" .. pipe:read("a") .. "\n"
  local succeeded, _, status = pipe:close()
  local id = reply:match("\n(%d+)[;\n]")
  if not id and status == NOT_FOUND then failure.raise("cannot run sbatch; is Slurm installed here?") end
  return id, succeeded == true
end

return slurm
