-- Runs `orrery preview` in a sandbox and talks to it through curl.
local Sandbox = require "spec.support.sandbox"
local json = dofile "lua/orrery/json.lua"

local Preview = {}
Preview.__index = Preview

local CURL = "curl -sS --noproxy '*' --max-time 60 --path-as-is"

function Preview.start(box, arguments)
  local pipe = assert(io.popen(('cd %s && echo $$ && exec %s preview %s 2>preview.log')
    :format(Sandbox.quote(box.folder), Sandbox.quote(Sandbox.program), arguments)))
  local self = setmetatable({ box = box, pipe = pipe, pid = pipe:read("l"), sent = 0 }, Preview)
  self.address = pipe:read("l") or error(box:read("preview.log"))
  self.origin, self.port = self.address:match("^(http://127%.0%.0%.1:(%d+))/")
  return self
end

-- Gives the exit status.
function Preview:stop(signal)
  if not self.pipe then return nil end
  os.execute(("kill -%s %s"):format(signal or "INT", self.pid))
  local _, _, status = self.pipe:close()
  self.pipe = nil
  return status
end

-- The function returned waits, and gives the status, the body and the headers. A path may start with "/".
function Preview:send(path, body, options)
  self.sent = self.sent + 1
  local stem = ("%s/.request%d"):format(self.box.folder, self.sent)
  if body then self.box:write(stem:match("[^/]*$"), type(body) == "table" and json.encode(body) or body) end
  local pipe = assert(io.popen(("%s -w '%%{http_code}' -o %s.out -D %s.head %s %s %s"):format(
    CURL, stem, stem, body and "--data-binary @" .. stem or "", options or "",
    Sandbox.quote((path:find("^/") and self.origin or self.address) .. path))))
  return function()
    local status, name = tonumber(pipe:read("a")), stem:match("[^/]*$")
    assert(pipe:close())
    return status, self.box:read(name .. ".out"), self.box:read(name .. ".head")
  end
end

function Preview:ask(...) return self:send(...)() end

function Preview:json(path, body, expected)
  local status, reply = self:ask(path, body)
  assert(status == (expected or 200), status .. " " .. reply)
  return (json.decode(reply))
end

-- Gives the frame's description and its PNG.
function Preview:frame(view)
  local status, reply = self:ask("frame", view or {})
  assert(status == 200, reply)
  local info, after = string.unpack(">s4", reply)
  return json.decode(info), reply:sub(after)
end

function Preview:png(view) return select(2, self:frame(view)) end

function Preview:fault(view) return self:json("frame", view or {}, 422).error end

-- Makes a change, and waits until the server has noticed it.
function Preview:after(change, ...)
  local before = self:json("state").revision
  change(...)
  assert(self:json("state?after=" .. before).revision > before, "the change was not noticed")
end

function Preview:awaitFile(name)
  local command = "for i in $(seq 600); do [ -e %s ] && exit; sleep 0.05; done; exit 1"
  assert(self.box:shell(command:format(name)).status == 0, "there is no " .. name)
end

function Preview:workers()
  local file <close> = assert(io.open(("/proc/%s/task/%s/children"):format(self.pid, self.pid)))
  return file:read("a")
end

return Preview
