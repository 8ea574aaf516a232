-- The preview's event loop: it serves the page and the state, and leaves the rest to an editor.
local failure = require "orrery.failure"
local json = require "orrery.json"
local native = require "orrery.native"

---@class orrery.Request
---@field query table<string, string>
---@field body string
---@field answer fun(status: integer, contentType: string, body: string) for a route that returns nothing

---@class orrery.Editor
---@field page string the file of page/ that is the root
---@field routes table<string, fun(request: orrery.Request): integer?, string?, string?> by "METHOD path"
---@field revision integer
---@field state fun(self: orrery.Editor): table
---@field update? fun(self: orrery.Editor): integer? does its work, and gives a descriptor to wait for

local server = { JSON = "application/json" }

local TURN_SECONDS, LONGEST_WAIT, MOST_BODY_BYTES = 0.02, 20, 1 << 20
local TYPES = {
  html = "text/html; charset=utf-8", css = "text/css; charset=utf-8", js = "text/javascript; charset=utf-8",
  svg = "image/svg+xml", png = "image/png",
}

---@param status integer
---@param message string
---@return integer status, string contentType, string body
function server.refusal(status, message)
  return status, server.JSON, json.encode{ error = { message = message, traceback = json.array() } }
end

local function readQuery(text)
  local function decode(part)
    return (part:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
  end
  local query = {}
  for name, value in text:gmatch("([^&=]+)=?([^&]*)") do query[decode(name)] = decode(value) end
  return query
end

local function route(editor, method, path, request)
  local handler = editor.routes[method .. " " .. path]
  if handler then return handler(request) end
  local name = path == "" and editor.page or path
  local file = method == "GET" and native.pageFile(name)
  if not file then return server.refusal(404, ("there is no %s %s"):format(method, path)) end
  return 200, TYPES[name:match("%w+$")], file
end

local function serve(http, editor, id, method, target, body)
  if not id then return false end
  local path, query = target:match("^([^?]*)%??(.*)$")
  local request = { query = readQuery(query), body = body, answer = function(...) http:answer(id, ...) end }
  local ok, status, contentType, reply = xpcall(route, failure.capture, editor, method, path, request)
  if not ok then status, contentType, reply = server.refusal(422, failure.capture(status).message) end
  if status then request.answer(status, contentType, reply) end
  return true
end

---Prints the address, and serves until the process is stopped.
---@param editor orrery.Editor
---@param port? integer
function server.run(editor, port)
  local token, waiting = ("%016x%016x"):format(native.entropy(), native.entropy()), {}
  local http, boundPort = native.Http(port or 0, token, MOST_BODY_BYTES)
  editor.routes["GET state"] = function(request)
    local after = tonumber(request.query.after or "") or -1
    waiting[request] = { after = after, due = native.clock() + LONGEST_WAIT }
  end
  io.stdout:write(("http://127.0.0.1:%d/%s/\n"):format(boundPort, token)):flush()
  while true do
    repeat until not serve(http, editor, http:next())
    local descriptor = editor.update and editor:update()
    for request, wait in pairs(waiting) do
      if editor.revision > wait.after or native.clock() > wait.due then
        local state = editor:state()
        state.revision, waiting[request] = editor.revision, nil
        request.answer(200, server.JSON, json.encode(state))
      end
    end
    http:wait(descriptor or -1, TURN_SECONDS)
  end
end

return server
