-- Drawing speed against llvmpipe. The two programs take turns, so that a noisy machine slows both alike.
local measure = require "measure"

local LAST_FRAME = "23:23"
local MIN_PSNR = 35
local OUTSIDE_MEAN = { textured = true }

local function drawMilliseconds(...)
  local messages = measure.run(...)
  local figure = messages:match("draw median: ([%d.]+) ms")
  return tonumber(figure) or error("no draw median in:\n" .. messages, 0)
end

local function compare(bench, scene, samples)
  local stem = ("%s/%s-%d"):format(bench.folder, scene, samples)
  local ourPicture, theirPicture = stem .. "-orrery.ppm", stem .. "-llvmpipe.ppm"
  local function render(...)
    return bench.orrery, "render", "scripts/bench/scenes.lua", "--set", "scene=" .. scene,
      "--samples", samples, ...
  end
  local ours, theirs = {}, {}
  for round = 1, bench.rounds do
    theirs[round] = drawMilliseconds(bench.folder .. "/llvmpipe", scene, samples, theirPicture)
    ours[round] = drawMilliseconds(render("--stats", "-o", "-"))
  end
  measure.run(render("--range", LAST_FRAME, "-o", (ourPicture:gsub("%%", "%%%%"))))
  return measure.median(ours), measure.median(theirs), measure.psnr(ourPicture, theirPicture)
end

return function(bench)
  print(("Drawing at 1920x1080, median of %d round(s)"):format(bench.rounds))
  print("scene    samples  llvmpipe ms  orrery ms   ratio  PSNR dB")
  local ratios, allAgree = {}, true
  for _, scene in ipairs(bench.scenes) do
    for _, samples in ipairs{ 1, 4 } do
      local ours, theirs, psnr = compare(bench, scene, samples)
      local agree = psnr >= MIN_PSNR
      if not OUTSIDE_MEAN[scene] then ratios[#ratios + 1] = theirs / ours end
      allAgree = allAgree and agree
      print(("%-8s %7d %12.2f %10.2f %7.2f %8.1f%s"):format(scene, samples, theirs, ours, theirs / ours, psnr,
        agree and "" or ("  FAILED: under %d dB"):format(MIN_PSNR)))
    end
  end
  if #ratios > 0 then
    print(("geometric mean %.2f, lowest %.2f, of the untextured scenes")
      :format(measure.geometricMean(ratios), math.min(table.unpack(ratios))))
  end
  return allAgree
end
