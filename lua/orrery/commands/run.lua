local params = require "orrery.params"
local script = require "orrery.script"

---@type orrery.Command
return {
  summary = "Run a plain script",
  details = "Everything after SCRIPT goes to the script, as `arg` and `...`.",
  operands = { "SCRIPT" },
  rest = "ARG",
  options = { "materials", "set", "threads" },
  run = function(operands)
    local path = operands[1]
    _G.arg = table.move(operands, 1, #operands, 0, {})
    script.enter(path)
    script.run(path, table.unpack(operands, 2))
    params.rejectUnasked()
  end,
}
