-- A title whose letters drop into place while a ring is drawn around them.
--   orrery render examples/title.lua --set title=HELLO -o title.mp4
local o = require "orrery"

local letters, width = {}, 0
for character in o.param("title", "ORRERY"):gmatch(utf8.charpattern) do
  local model = o.text{ text = character, size = 2, depth = 0.45, rounding = 0.035 }
    :material{ "gold", color = "#ffcf6b", metallic = 0.35, emission = "#4a3208" }
  local min, max = model:bounds()
  if min then letters[#letters + 1] = { model = model, x = width - min.x } end
  width = width + (min and max.x - min.x + 0.2 or 0.7)
end
local caption = o.text{ text = o.param("caption", "pictures that move"), size = 0.52, depth = 0.06 }
  :material{ "porcelain", emission = 0.45 }

local drop = o.keys{ { 0, 7 }, { 1.1, 0, ease = "outBounce" } }
local spin = o.keys{ { 0, -200 }, { 1.1, 0, ease = "outCubic" } }
local grow = o.keys{ { 1.2, 0.001 }, { 2.4, 1, ease = "inOutCubic" } }

local function orbit(angle) return { 0.6 * width * math.sin(angle), 0, 0.3 * width * math.cos(angle) } end

local function comet(t)
  local head, path = 1.5 * t + 1.2, {}
  for i = 0, 200 do path[i + 1] = orbit(head - 6 * grow(t) * (1 - i / 200)) end
  return o.group{
    o.sweep{ path = path, radius = function(share) return 0.06 * share * grow(t) end },
    o.sphere{ radius = 0.24 * grow(t) }:translate(orbit(head)),
  }:material{ "gloss_paint", color = "#4cc3f0", emission = "#124a66", shadow = false }
end

return o.scene{
  duration = 4,
  model = function(t)
    local parts = {
      caption:scale(grow(t)):translate(0, -0.85, 0.3), comet(t):rotate(40, 0, 7):translate(0, 0.4, 0),
    }
    for i, letter in ipairs(letters) do
      local age = t + 0.8 - 1.2 * i / #letters
      parts[#parts + 1] = letter.model:rotate(0, spin(age), 0):translate(letter.x - width / 2, drop(age), 0)
    end
    return o.group(parts)
  end,
  camera = function(t)
    return { eye = { 1.2 * t - 7, 2.2, 1.5 * math.max(width, 8) }, target = { 0, 0.3, 0 }, fov = 30 }
  end,
  background = { top = "#070b1a", bottom = "#1f2c52" },
}
