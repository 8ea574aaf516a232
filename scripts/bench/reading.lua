-- Reading a 2-million-triangle OBJ, as whole processes, beside Assimp with no post-processing.
local measure = require "measure"

local SIDE = 1001

local function writeTerrain(path)
  local file = assert(io.open(path, "w"))
  for i = 0, SIDE * SIDE - 1 do
    local x, z = i % SIDE / 50, i // SIDE / 50
    local dx, dz = math.cos(x) * math.cos(z), -math.sin(x) * math.sin(z)
    local scale = 1 / math.sqrt(1 + dx * dx + dz * dz)
    file:write(("v %.6f %.6f %.6f\n"):format(x, math.sin(x) * math.cos(z), z))
    file:write(("vn %.4f %.4f %.4f\n"):format(-dx * scale, scale, -dz * scale))
  end
  local face = "f %d//%d %d//%d %d//%d\n"
  for a = 1, SIDE * (SIDE - 1) do
    local b, c, d = a + 1, a + SIDE, a + SIDE + 1
    if a % SIDE > 0 then file:write(face:format(a, a, c, c, b, b), face:format(b, b, c, c, d, d)) end
  end
  assert(file:close())
end

return function(bench)
  local model, script = bench.folder .. "/terrain.obj", bench.folder .. "/load.lua"
  writeTerrain(model)
  assert(assert(io.open(script, "w")):write('require("orrery").load(arg[1])\n')):close()
  local ours, theirs = {}, {}
  for round = 1, bench.rounds do
    ours[round] = select(2, measure.run(bench.orrery, "run", script, model))
    theirs[round] = select(2, measure.run("assimp", "info", model, "--raw", "--silent"))
  end
  os.remove(model)
  local ratio = measure.median(theirs) / measure.median(ours)
  print(("Reading a 2-million-triangle OBJ: Assimp %.2f s, Orrery %.2f s, ratio %.1f")
    :format(measure.median(theirs), measure.median(ours), ratio))
  return true
end
