-- A robot that walks, in a loop of four steps:  orrery render examples/robot.lua -o robot.gif
local o = require "orrery"

local BONE, STRIDE, CYCLE = 0.5, 0.7, 1.2 -- half a leg; one step; seconds for two

local shell = { color = "#eef0f2", specular = "#888888", shininess = 70 }
local trim, dark = { color = "#f2762e", specular = "#666666", shininess = 50 }, { color = "#2b303a" }
local glow = { color = "black", emission = "#5fe6ff" }

local function block(x, y, z, rounding, material)
  return o.box{ size = { x, y, z }, rounding = rounding }:material(material)
end

-- A limb hangs from its joint, and carries the next one at its end.
local function limb(name, length, width, next)
  return o.group{
    o.sphere{ radius = 0.5 * width }:material(dark),
    block(width, length - 0.6 * width, width, 0.35 * width, shell):translate(0, -length / 2, 0),
    next:translate(0, -length, 0),
  }:joint(name)
end

local function side(name, x)
  local sole = block(0.28, 0.14, 0.46, 0.05, trim):translate(0, -0.08, 0.07)
  local foot = o.group{ o.sphere{ radius = 0.09 }:material(dark), sole }:joint(name .. "Ankle")
  local hand = o.sphere{ radius = 0.12 }:material(trim):joint(name .. "Hand")
  return o.group{
    limb(name .. "Hip", BONE, 0.24, limb(name .. "Knee", BONE, 0.21, foot)):translate(0.21 * x, 0, 0),
    limb(name .. "Shoulder", 0.4, 0.2, limb(name .. "Elbow", 0.38, 0.17, hand)):translate(0.52 * x, 0.78, 0),
  }
end

local eye = o.capsule{ radius = 0.04, height = 0.15 }:material(glow)
local head = o.group{
  block(0.66, 0.5, 0.54, 0.16, shell), block(0.52, 0.3, 0.2, 0.09, dark):translate(0, 0, 0.19),
  eye:translate(0.12, 0, 0.275), eye:translate(-0.12, 0, 0.275),
  o.cylinder{ radius = 0.11, height = 0.74 }:rotate(0, 0, 90):material(trim),
}:translate(0, 0.3, 0):joint "neck"

local chest = block(0.8, 0.72, 0.54, 0.18, shell):translate(0, 0.58, 0)
local lamps = o.sphere{ radius = 0.035 }:material(glow):array{ count = 3, step = { 0.11, 0, 0 } }
local panel = block(0.44, 0.24, 0.1, 0.045, trim):align(chest, { side = "front", gap = -0.07 })
local robot = o.group{
  chest, panel, lamps:align(panel, { side = "front", gap = -0.05 }),
  block(0.5, 0.34, 0.34, 0.12, dark):translate(0, 0.1, 0),
  o.cylinder{ radius = 0.1, height = 0.14 }:material(dark):align(chest, "top"),
  head:translate(0, 0.96, 0), side("left", 1), side("right", -1),
}

-- A planted foot moves back exactly as fast as the floor; the leg's angles follow from where the foot is.
local function walk(t)
  local height, pose = 1.09 - 0.03 * math.cos(4 * math.pi * t / CYCLE), {}
  for name, lead in pairs{ left = 0, right = 1 } do
    local phase = (2 * t / CYCLE + lead) % 2
    local swing = math.max(0, phase - 1)
    local ahead = STRIDE * (0.5 - phase + 2 * swing * swing * (3 - 2 * swing))
    local below = height - 0.15 - 0.17 * math.sin(math.pi * swing)
    local bend = math.deg(math.acos(math.sqrt(ahead ^ 2 + below ^ 2) / (2 * BONE)))
    local hip, arm = -math.deg(math.atan(ahead, below)) - bend, 32 * math.cos(math.pi * phase)
    pose[name .. "Hip"], pose[name .. "Knee"] = { hip, 0, 0 }, { 2 * bend, 0, 0 }
    pose[name .. "Ankle"] = { 13 * math.sin(2 * math.pi * swing) - hip - 2 * bend, 0, 0 }
    pose[name .. "Shoulder"], pose[name .. "Elbow"] = { arm, 0, 0 }, { 0.5 * arm - 40, 0, 0 }
  end
  pose.neck = { 0, 22 * math.sin(math.pi * t / CYCLE), 0 }
  return robot:pose(pose):translate(0, height, 0), pose
end

local floor = block(1.5, 0.12, STRIDE - 0.04, 0.025, { color = "#6f8fb0" })
  :array{ count = 60, step = { 0, 0, STRIDE }, centered = true }:translate(0, -0.06, 0.07)

return o.scene{
  duration = 2 * CYCLE, background = "#dbe5ef", fog = { near = 7, far = 18 },
  camera = { eye = { 4.9, 2.3, 4.1 }, target = { 0, 1.2, 0 }, fov = 30 },
  model = function(t) return o.group{ walk(t), floor:translate(0, 0, -STRIDE * (2 * t / CYCLE % 1)) } end,
  overlay = function(image, t, view)
    local posed, pose = walk(t)
    local em, x, y = image.rows / 26, view:project(posed:locate "leftElbow")
    local tag, text = { x + 5 * em, y - 2 * em }, (" elbow %.0f°"):format(-pose.leftElbow[1])
    image:polyline({ { x, y }, { x + 2 * em, tag[2] }, tag }, { color = trim.color, width = em / 10 })
      :circle({ x, y }, em / 5, { color = trim.color })
      :text(text, tag, { anchor = "left", size = em, color = dark.color })
  end,
}
