-- The bunny turntable as one file. The GIF is compared with the one that ffmpeg makes of the same frames.
local measure = require "measure"
local targets = require "targets"

local BUNNY = measure.BUNNY
local FRAMES = 120
local PALETTE = "split[a][b];[a]palettegen[p];[b][p]paletteuse"

local function bytes(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:seek("end")
end

local function psnr(gif, frames)
  local report = measure.run("ffmpeg", "-r", 30, "-i", gif, "-framerate", 30, "-i", frames,
    "-lavfi", "[0]format=rgb24[a];[1]format=rgb24[b];[a][b]psnr", "-f", "null", "-")
  return tonumber(report:match("average:([%d.]+)"))
end

return function(bench)
  local function turntable(size, output)
    return select(2, measure.run(bench.orrery, "turntable", BUNNY, "--size", size, "--frames", FRAMES,
      "--quiet", "-o", output))
  end
  local folder = bench.folder:gsub("%%", "%%%%")
  for _, extension in ipairs{ "gif", "mp4" } do
    local seconds = turntable("1920x1080", folder .. "/large." .. extension)
    local megabytes = bytes(bench.folder .. "/large." .. extension) / 1e6
    print(("Bunny turntable as %s, %d frames at 1920x1080: %.2f s, %.1f frames a second, %.1f MB")
      :format(extension:upper(), FRAMES, seconds, FRAMES / seconds, megabytes))
  end

  local frames = folder .. "/small/%04d.png"
  local ours, theirs = bench.folder .. "/ours.gif", bench.folder .. "/theirs.gif"
  turntable("640x480", frames)
  turntable("640x480", folder .. "/ours.gif")
  measure.run("ffmpeg", "-v", "error", "-y", "-framerate", 30, "-i", frames, "-vf", PALETTE, theirs)
  local ourQuality, theirQuality = psnr(ours, frames), psnr(theirs, frames)
  local ratio = bytes(ours) / bytes(theirs)
  print(("GIF at 640x480: ffmpeg %.1f dB, Orrery %.1f dB in %.2f times the bytes")
    :format(theirQuality, ourQuality, ratio))
  local good = targets.atLeast("GIF quality less ffmpeg's, dB", ourQuality - theirQuality, -1)
  return targets.atMost("GIF bytes / ffmpeg's", ratio, 1) and good
end
