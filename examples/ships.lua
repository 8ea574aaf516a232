-- A convoy from the bridge of its last ship: lofted hulls in library materials, on a bump-mapped swell.
--   orrery render examples/ships.lua
local o = require "orrery"
local fleet = require "support.fleet"
local sea = require "support.sea"

local FOV, DIP = 36, 5.5 -- degrees; the camera looks DIP below the horizon
local STATIONS = {
  { fleet.own, x = 0, z = -8 },
  { fleet.frigate, x = -72, z = -205 },
  { fleet.boxShip, x = 135, z = -340 },
  { fleet.oiler, x = -78, z = -480 },
  { fleet.cutter, x = 34, z = -190 },
}

local function underWay(station, t)
  local ship, x, z = station[1], station.x, station.z
  local phase = 2 * math.pi * t / sea.PERIOD + z
  local liveliness = 60 / ship.length
  local bow, stern = z - 0.46 * ship.length, z + 0.4 * ship.length
  return o.group{
    ship.model:rotate(1.1 * liveliness * math.sin(phase), 0, 3 * liveliness * math.cos(phase))
      :translate(x, 0, z),
    sea.foam(t, x, stern, 0, 1.3 * ship.length, 2.4 * ship.beam),
    sea.foam(t, x, bow, 1.6 * ship.beam, ship.length, ship.beam),
    sea.foam(t, x, bow, -1.6 * ship.beam, ship.length, ship.beam),
  }
end

return o.scene{
  duration = sea.PERIOD,
  model = function(t)
    local parts = { sea.surface(t) }
    for i, station in ipairs(STATIONS) do parts[i + 1] = underWay(station, t) end
    return o.group(parts)
  end,
  camera = { eye = { 0, 18, 0 }, target = { 0, 18 - 100 * math.tan(math.rad(DIP)), -100 }, fov = FOV },
  lights = {
    { type = "ambient", color = "#bcd4f0", intensity = 0.5, gradient = 0.4 },
    { type = "direct", direction = { -0.75, -0.55, -0.25 }, color = "#ffedd2", intensity = 1.25,
      softness = 1 },
  },
  background = sea.sky(0.5 + 0.5 * math.tan(math.rad(DIP)) / math.tan(math.rad(FOV / 2))),
  fog = { color = sea.HAZE, near = 200, far = 11000, density = 0.0002 },
  occlusion = false,
}
