-- Four ships, and the foredeck of a fifth. Lengths are metres, bows point to -z and y = 0 is the waterline.
local o = require "orrery"

local function block(material, width, height, length, x, y, z)
  return o.box{ size = { width, height, length } }:translate(x, y + height / 2, z):material(material)
end

local function post(material, radius, height, x, y, z)
  local shape = o.cylinder{ radius = radius, height = height, segments = 20 }
  return shape:translate(x, y + height / 2, z):material(material)
end

local function spar(material, radius, from, to)
  local along = o.Point(to) - o.Point(from)
  local tilt, turn = math.acos(along.y / along:length()), math.atan(along.x, along.z)
  local upright = post(material, radius, along:length(), 0, 0, 0)
  return upright:rotate(math.deg(tilt), math.deg(turn), 0):translate(from)
end

-- Skins a list of rings, each with the same number of points, and caps both ends.
local function loft(rings)
  local vertices, faces, first, last, n = {}, {}, {}, {}, #rings[1]
  for r, ring in ipairs(rings) do
    for i, point in ipairs(ring) do
      local at, beside = (r - 1) * n + i, (r - 1) * n + i % n + 1
      vertices[at] = point
      if r > 1 then faces[#faces + 1] = { at - n, beside - n, beside, at } end
    end
  end
  for i = 1, n do first[i], last[i] = n + 1 - i, #vertices - n + i end
  table.move({ first, last }, 1, 2, #faces + 1, faces)
  return o.mesh{ vertices = vertices, faces = faces }
end

-- A point on the starboard side: `s` runs from stern to stem, `h` from the waterline to the deck.
local function plating(lines, s, h)
  local entry = math.max(0, (s - 0.55) / 0.45)
  local half = lines.beam / 2 * (1 - 0.99 * entry ^ (1.6 + h)) * (1 - 2 * math.max(0, 0.3 - s) ^ 2)
  local z = lines.length * (0.5 - s + 0.05 * entry * (1 - h))
  return { half * (0.88 + 0.12 * h), h * lines.freeboard * (1 + 0.4 * entry ^ 2), z }
end

local function hull(lines, paint, deck)
  local function solid(low, high)
    local sections = {}
    for i = 1, 33 do
      sections[i] = {}
      for level = 0, 3 do
        local p = plating(lines, (i - 1) / 32, low + (high - low) * level / 3)
        sections[i][level + 1], sections[i][8 - level] = p, { -p[1], p[2], p[3] }
      end
    end
    return loft(sections)
  end
  return o.group{
    solid(-0.5, 0.2):material{ "matte_paint", color = "#7c2a22" },
    solid(0.2, 0.99):material(paint),
    solid(0.99, 1):material(deck),
  }
end

-- A deckhouse whose sides lean in, with `decks` rows of windows from the top down.
local function house(material, width, height, length, y, z, decks)
  local function ring(up, proud)
    local x, d = width / 2 - 0.1 * up + proud, length / 2 - 0.1 * up + proud
    return { { x, y + up, z + d }, { x, y + up, z - d }, { -x, y + up, z - d }, { -x, y + up, z + d } }
  end
  local parts = { loft{ ring(0, 0), ring(height, 0) }:material(material) }
  for deck = 1, decks or 0 do
    local sill = height + 1 - 2.6 * deck
    parts[deck + 1] = loft{ ring(sill, 0.05), ring(sill + 0.8, 0.05) }:material "black_plastic"
  end
  return o.group(parts)
end

local function mast(material, height, y, z)
  local top = y + height
  return o.group{
    post(material, 0.3, height, 0, y, z),
    spar(material, 0.2, { 1.5, y, z + 3 }, { 0, top - 3, z }),
    spar(material, 0.2, { -1.5, y, z + 3 }, { 0, top - 3, z }),
    block(material, height * 0.6, 0.3, 0.3, 0, y + height * 0.65, z),
    block("dark_grey", 3, 0.6, 0.5, 0, top - 2, z),
  }
end

local function turret(y, z)
  return o.group{
    post("dark_grey", 2.6, 0.6, 0, y, z), post("haze_grey", 2.2, 1.6, 0, y, z),
    o.sphere{ segments = 20 }:scale(2.2, 1.5, 2.2):translate(0, y + 1.6, z):material "haze_grey",
    spar("dark_grey", 0.2, { 0, y + 1.8, z - 1 }, { 0, y + 3.4, z - 8 }),
  }
end

local function radome(radius, x, y, z)
  return o.sphere{ radius = radius, segments = 24 }:translate(x, y, z):material "white_plastic"
end

local function frigate(lines)
  return o.group{
    hull(lines, "haze_grey", "dark_grey"), turret(6, -34),
    house("haze_grey", 11.5, 4, 54, 6, 4), house("haze_grey", 10, 4, 15, 10, -14, 1),
    house("haze_grey", 4.5, 7, 6, 14, -11), mast("haze_grey", 11, 21, -12), radome(1.7, 0, 15.5, -18),
    house("haze_grey", 6, 6, 9, 10, 7), house("dark_grey", 4.8, 1.4, 7.6, 16, 7),
    house("haze_grey", 9, 2.5, 12, 10, 24), radome(2, 0, 14, 24), mast("haze_grey", 9, 10, 16),
    block("dark_grey", 7, 3.2, 0.4, 0, 6, 30.9),
    post("plaster", 4, 0.1, 0, 6, 43), post("dark_grey", 3.3, 0.13, 0, 6, 43),
  }
end

local function boxShip(lines)
  local parts = {
    hull(lines, { "satin_paint", color = "#1c3554" }, "terracotta"),
    house("white_plastic", 20, 17, 12, 9, 56, 5), block("white_plastic", 26, 1, 5, 0, 22.5, 54),
    house("red_plastic", 6, 14, 7, 9, 68), house("rubber", 4.6, 2, 5.6, 23, 68),
    mast("white_plastic", 9, 26, 55), mast("white_plastic", 12, 11, -66),
  }
  local colors = { "#b8452f", "#d9a441", "#2f6f9f", "#3f7f68", "#d8d4c8", "#7f3a34" }
  for bay = -3, 3 do
    for row = -3.5, 3.5 do
      for tier = 0, math.random(2, 4) - math.abs(bay) // 3 do
        local paint = { "matte_paint", color = colors[math.random(#colors)] }
        parts[#parts + 1] = block(paint, 2.4, 2.5, 12, 2.55 * row, 9 + 2.6 * tier, 13 * bay + 2)
      end
    end
  end
  return o.group(parts)
end

local function oiler(lines)
  local parts = {
    hull(lines, "haze_grey", "dark_grey"), house("haze_grey", 18, 12, 24, 8, 48, 2),
    house("dark_grey", 6, 7, 8, 20, 53), mast("haze_grey", 13, 20, 41), mast("haze_grey", 10, 10, -60),
  }
  for z = -36, 20, 28 do
    parts[#parts + 1] = block("haze_grey", 17, 1.6, 1.6, 0, 23, z)
    for x = -7, 7, 14 do
      parts[#parts + 1] = post("haze_grey", 0.9, 19, x, 8, z)
      parts[#parts + 1] = spar("dark_grey", 0.35, { x, 10, z }, { 2.1 * x, 24, z })
    end
  end
  return o.group(parts)
end

local function cutter(lines)
  return o.group{
    hull(lines, "white_plastic", "slate"), turret(4.2, -15),
    house("white_plastic", 7.4, 3, 22, 4, 2, 1), house("white_plastic", 6.4, 3, 9, 7, -3, 1),
    house("orange_plastic", 3.4, 4, 4.5, 7, 8), mast("white_plastic", 9, 10, -3), radome(0.9, 2, 10.8, -5),
    o.sphere{ segments = 24 }:scale(1.3, 0.8, 3.6):translate(0, 4.9, 20):material "orange_plastic",
  }
end

-- Only what shows from the bridge: rails, ground tackle and a gun.
local function foredeck(lines)
  local parts = { hull(lines, "haze_grey", { "slate", color = "#566068" }) }
  local function add(part) parts[#parts + 1] = part end
  local function onDeck(s, across, up)
    local p = plating(lines, s, 1)
    return { p[1] * across, p[2] + up, p[3] }
  end
  for side = -0.97, 1, 1.94 do
    for i = 38, 59 do
      local s, ahead = i / 60, (i + 1) / 60
      add(spar("white_plastic", 0.04, onDeck(ahead, side, 0), onDeck(ahead, side, 1.2)))
      for up = 0.4, 1.3, 0.4 do
        add(spar("white_plastic", 0.025, onDeck(s, side, up), onDeck(ahead, side, up)))
      end
      if i % 5 == 0 or i % 5 == 1 and i < 55 then
        add(post("rubber", 0.2, 0.6, 0, 0, 0):translate(onDeck(s, 0.8 * side, 0)))
      end
    end
    local capstan = o.group{ post("haze_grey", 0.4, 0.8, 0, 0, 0), post("brass", 0.55, 0.12, 0, 0.8, 0) }
    add(capstan:translate(onDeck(0.87, 0.35 * side, 0)))
    for link = 0, 29 do
      local shape = o.sphere{ segments = 8 }:scale(0.13, 0.05, 0.2):rotate(0, 0, 90 * link)
      add(shape:translate(onDeck(0.875 + link * 0.003, (0.35 + link * 0.006) * side, 0.1)):material "rubber")
    end
  end
  add(spar("white_plastic", 0.06, onDeck(0.995, 0, 0), onDeck(0.995, 0, 4)))
  add(turret(0, 0):scale(0.7):rotate(0, -40, 0):translate(onDeck(0.78, 0, -0.2)))
  return o.group(parts)
end

local function ship(build, length, beam, freeboard)
  local model = build{ length = length, beam = beam, freeboard = freeboard }
  return { model = model, length = length, beam = beam }
end

return {
  frigate = ship(frigate, 110, 14, 6),
  boxShip = ship(boxShip, 156, 25, 9),
  oiler = ship(oiler, 144, 22, 8),
  cutter = ship(cutter, 54, 9.5, 4),
  own = ship(foredeck, 100, 15, 6),
}
