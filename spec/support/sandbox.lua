-- Runs the program in a temporary folder and reads what it wrote.
local lfs = require "lfs"

local Sandbox = {}
Sandbox.__index = Sandbox

local root = lfs.currentdir()

function Sandbox.quote(text) return "'" .. text:gsub("'", [['\'']]) .. "'" end

Sandbox.program = (os.getenv("ORRERY_BUILD") or root .. "/build") .. "/orrery"

-- The absolute path of a file of the project, ready for a command line.
function Sandbox.source(path) return Sandbox.quote(root .. "/" .. path) end

function Sandbox.new()
  local pipe <close> = assert(io.popen("mktemp -d"))
  return setmetatable({ folder = assert(pipe:read("l")) }, Sandbox)
end

function Sandbox:remove() assert(os.execute("rm -rf " .. Sandbox.quote(self.folder))) end

function Sandbox:write(name, content)
  local folder = self.folder
  for part in name:gmatch("([^/]+)/") do
    folder = folder .. "/" .. part
    lfs.mkdir(folder)
  end
  local file <close> = assert(io.open(self.folder .. "/" .. name, "wb"))
  assert(file:write(content))
end

function Sandbox:read(name)
  local file <close> = assert(io.open(self.folder .. "/" .. name, "rb"))
  return file:read("a")
end

-- Every name in a folder, hidden ones too, in order; but not the journals' folder.
function Sandbox:list(name)
  local names, path = {}, self.folder .. "/" .. name
  if not lfs.attributes(path) then return names end
  for entry in lfs.dir(path) do
    if entry ~= "." and entry ~= ".." and entry ~= ".orrery" then names[#names + 1] = entry end
  end
  table.sort(names)
  return names
end

-- Runs a shell command in which $ORRERY is the program. Gives { status, out, err }.
function Sandbox:shell(command)
  local pipe = assert(io.popen(("cd %s && ORRERY=%s && { %s\n} 2>.stderr"):format(
    Sandbox.quote(self.folder), Sandbox.quote(Sandbox.program), command)))
  local out = pipe:read("a")
  local _, how, code = pipe:close()
  return { status = how == "exit" and code or 128 + code, out = out, err = self:read(".stderr") }
end

function Sandbox:run(arguments, environment)
  return self:shell(('%s "$ORRERY" %s'):format(environment or "", arguments))
end

-- Writes a script whose first line is `body`, with the library in `o`.
function Sandbox:script(name, body) self:write(name, 'local o = require "orrery" ' .. body) end

local Picture = {}
Picture.__index = Picture

-- { r, g, b } from 0 to 255, with x and y from 0 at the top left.
function Picture:at(x, y)
  local first = 3 * (y * self.width + x) + 1
  return { self.pixels:byte(first, first + 2) }
end

-- Splits binary PPMs that follow one another.
function Sandbox.pictures(bytes)
  local pictures, at = {}, 1
  while at <= #bytes do
    local width, height, start = bytes:match("^P6%s(%d+)%s(%d+)%s255%s()", at)
    assert(width, "not a PPM at byte " .. at)
    at = start + 3 * tonumber(width) * tonumber(height)
    assert(at <= #bytes + 1, "a PPM is cut short")
    local picture = { width = tonumber(width), height = tonumber(height), pixels = bytes:sub(start, at - 1) }
    pictures[#pictures + 1] = setmetatable(picture, Picture)
  end
  return pictures
end

-- The box around all that differs from the top left pixel in any picture, as shares of the picture's size.
function Sandbox.outline(pictures)
  local box = { left = 1, right = 0, top = 1, bottom = 0 }
  for _, picture in ipairs(pictures) do
    local width, height, background = picture.width, picture.height, picture.pixels:sub(1, 3)
    for i = 0, width * height - 1 do
      if picture.pixels:sub(3 * i + 1, 3 * i + 3) ~= background then
        local x, y = i % width, i // width
        box.left, box.right = math.min(box.left, x / width), math.max(box.right, (x + 1) / width)
        box.top, box.bottom = math.min(box.top, y / height), math.max(box.bottom, (y + 1) / height)
      end
    end
  end
  return box
end

-- Runs a command that must succeed with -o -, and gives its pictures and the whole result.
function Sandbox:frames(arguments, environment)
  local result = self:run(arguments .. " -o - --quiet", environment)
  assert(result.status == 0, result.err)
  return Sandbox.pictures(result.out), result
end

-- Renders a scene with the given keys.
function Sandbox:scene(keys, options)
  self:script("scene.lua", "return o.scene{ " .. keys .. " }")
  return self:frames("render scene.lua " .. (options or ""))
end

return Sandbox
