-- The grammar of a type in a LuaLS annotation.
local types = {}

---@class reference.Type
---@field text string as it was written
---@field names string[] of the types that it mentions
---@field keys string[] those of a table that is written out in it, at the top level

local NAME = "[%a_][%w_.]*%*?"

local Parser = {}
Parser.__index = Parser

function Parser:take(pattern)
  local found, after = self.text:match("^%s*(" .. pattern .. ")()", self.at)
  self.at = after or self.at
  return found
end

-- For a suffix, which a space would make the start of the description.
function Parser:takeAttached(pattern)
  return self.text:find("^" .. pattern, self.at) and self:take(pattern)
end

function Parser:expect(pattern, what)
  return self:take(pattern) or error(("expected %s at '%s'"):format(what, self.text:sub(self.at)), 0)
end

function Parser:list(item, close)
  if self:take("%" .. close) then return end
  self.depth = self.depth + 1
  repeat item(self) until not self:take(",")
  self.depth = self.depth - 1
  self:expect("%" .. close, "'" .. close .. "'")
end

function Parser:parameter()
  if not self:take("%.%.%.") then self:expect("[%a_][%w_]*%??", "a parameter") end
  if self:take(":") then self:union() end
end

function Parser:field()
  if self:take("%[") then
    self:union()
    self:expect("%]", "']'")
  else
    local key = self:expect("[%a_][%w_]*", "a key")
    if self.depth == 1 then table.insert(self.keys, key) end
  end
  self:expect("%??:", "':'")
  self:union()
end

function Parser:results()
  repeat
    self:union()
    local nextIsField = self.text:find("^,%s*[%w_]+%??:", self.at)
  until nextIsField or not self:takeAttached(",")
end

function Parser:single()
  if self:take("fun%(") then
    self:list(self.parameter, ")")
    self.depth = self.depth + 1
    if self:takeAttached(":") then self:results() end
    self.depth = self.depth - 1
  elseif self:take("{") then
    self:list(self.field, "}")
  elseif self:take("%[") then
    self:list(self.union, "]")
  elseif self:take("%(") then
    self:list(self.union, ")")
  elseif not self:take('"[^"]*"') and not self:take("%-?%d+") then
    table.insert(self.names, self:expect(NAME, "a type"))
    if self:takeAttached("<") then self:list(self.union, ">") end
  end
  repeat until not self:takeAttached("%[%]")
  self:takeAttached("%?")
end

function Parser:union()
  repeat self:single() until not self:take("|")
end

---Reads the type that a text starts with, or raises.
---@param text string
---@return reference.Type
---@return string rest
function types.read(text)
  local parser = setmetatable({ text = text, at = 1, depth = 0, names = {}, keys = {} }, Parser)
  parser:union()
  local rest = text:sub(parser.at)
  if rest:find("^[^%s,]") then error(("unexpected '%s' after a type"):format(rest), 0) end
  local written = text:sub(1, parser.at - 1):match("^%s*(.*)")
  return { text = written, names = parser.names, keys = parser.keys }, rest:match("^%s*(.*)")
end

types.BUILT_IN = {}
for name in ([[any unknown nil boolean true false number integer string table function userdata lightuserdata
  thread self file* debuginfo]]):gmatch("%S+") do
  types.BUILT_IN[name] = true
end

return types
