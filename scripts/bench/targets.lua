-- The figures that have a target, gathered for the closing table.
local targets = {}

local rows = {}

local function add(name, figure, sign, must, goal, met)
  rows[#rows + 1] = ("%-46s %9.2f %3s %-7g %-6s %s")
    :format(name, figure, sign, must, goal or "", met and "ok" or "FAILED")
  if not met then print(("FAILED: %s is %.2f, and must be %s %g"):format(name, figure, sign, must)) end
  return met
end

--- Each records a figure, and returns whether it has reached what it must. The goal may be left out.
function targets.atLeast(name, figure, must, goal)
  return add(name, figure, ">=", must, goal, figure >= must)
end

function targets.atMost(name, figure, must, goal)
  return add(name, figure, "<=", must, goal, figure <= must)
end

function targets.print()
  if #rows == 0 then return end
  print(("%-46s %9s  %-10s %s"):format("target", "figure", "must", "goal"))
  print(table.concat(rows, "\n"))
end

return targets
