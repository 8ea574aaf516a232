-- Reads the LuaLS annotations of a file. It is stricter than the language server: any fault is an error.
local types = require "scripts.reference.types"

local annotations = {}

---@class reference.Item a parameter, a result, a field or an operator
---@field name? string
---@field type reference.Type
---@field optional? boolean
---@field note string

---@class reference.Declaration a run of `---` lines, with the line of code after it
---@field kind "class"|"alias"|"function"|"value"|"other"
---@field name string of a method, with its class: "orrery.Model:scale"
---@field file string
---@field line integer of the code
---@field comments string[] the lines, less those of private fields
---@field text string the description
---@field class? string the class that it declares, also when it is a value
---@field parents string[]
---@field params reference.Item[]
---@field returns reference.Item[]
---@field fields reference.Item[]
---@field operators reference.Item[]
---@field overloads reference.Type[]
---@field type? reference.Type of an alias or a value
---@field same? string the name of the function that a value is
---@field arguments? string[] as the code names them
---@field generics table<string, boolean>
---@field mentions { name: string, private: boolean? }[] every type that it names

local function fail(message, ...) error(message:format(...), 0) end

local function readType(declaration, text, private)
  local found, rest = types.read(text)
  for _, name in ipairs(found.names) do
    if not types.BUILT_IN[name] and not declaration.generics[name] then
      table.insert(declaration.mentions, { name = name, private = private })
    end
  end
  return found, rest
end

local function readItem(declaration, name, text, private)
  local found, note = readType(declaration, text:gsub("^%?", ""), private)
  return { name = name, optional = text:find("^%?") ~= nil, type = found, note = note }
end

local function describe(declaration, words)
  declaration.text = (declaration.text .. " " .. words):match("^%s*(.-)%s*$")
end

local tags = {}

function tags.meta() end

function tags.class(declaration, text)
  local name, rest = text:match("^([%a_][%w_.]*)(.*)")
  if not name or declaration.class then fail("@class needs a name, and a comment of its own") end
  declaration.class = name
  while rest:find("^[:,]") do
    local parent
    parent, rest = readType(declaration, rest:sub(2))
    table.insert(declaration.parents, parent.text)
  end
  describe(declaration, rest)
end

function tags.alias(declaration, text)
  local name, rest = text:match("^([%a_][%w_.]*)%s+(.*)")
  if not name or declaration.kind == "alias" then fail("@alias needs a name and a type") end
  declaration.kind, declaration.name = "alias", name
  declaration.type, declaration.note = readType(declaration, rest)
end

function tags.field(declaration, text)
  if not declaration.class then fail("@field must follow @class") end
  local private = text:match("^private%s+(.*)")
  text = private or text
  local name = text:match("^%b[]") or text:match("^[%a_][%w_]*") or fail("@field needs a name")
  local field = readItem(declaration, name, text:sub(#name + 1), private ~= nil)
  if private then table.remove(declaration.comments) else table.insert(declaration.fields, field) end
end

function tags.param(declaration, text)
  local name = text:match("^%.%.%.") or text:match("^[%a_][%w_]*") or fail("@param needs a name")
  table.insert(declaration.params, readItem(declaration, name, text:sub(#name + 1)))
end

tags["return"] = function(declaration, text)
  repeat
    local found, rest = readType(declaration, text)
    local name, note = rest:match("^([%w_]*)%s*(.*)")
    text = note:match("^,(.*)")
    table.insert(declaration.returns, { type = found, name = name, note = text and "" or note })
  until not text
end

function tags.overload(declaration, text)
  local found, rest = readType(declaration, text)
  if not text:find("^fun%(") or rest ~= "" then fail("@overload takes one function type") end
  table.insert(declaration.overloads, found)
end

function tags.operator(declaration, text)
  local name, operand, result = text:match("^(%l+)(%b()):(.*)")
  if not name then name, result = text:match("^(%l+):(.*)") end
  if not name then fail("@operator must be like 'add(T): T'") end
  local operator = readItem(declaration, name, result)
  operator.operand = operand and readType(declaration, operand:sub(2, -2))
  table.insert(declaration.operators, operator)
end

function tags.generic(declaration, text)
  local name, bound = text:match("^(%u%w*):?(.*)")
  if not name then fail("@generic needs a name") end
  declaration.generics[name] = true
  if bound ~= "" then readType(declaration, bound) end
end

function tags.type(declaration, text) declaration.type = readType(declaration, text) end

local function readComment(declaration, comment)
  table.insert(declaration.comments, comment)
  local joined = comment:gsub("\n%-%-%-|%s*", " ", 1):gsub("\n%-%-%-|%s*", "|")
  local tag, text = joined:match("^%-%-%-@(%S*)%s*(.*)")
  if not tag then return describe(declaration, comment:sub(4)) end
  local read = tags[tag] or fail("unknown tag @%s", tag)
  read(declaration, text)
end

local function readFunction(declaration, name, arguments, classOf)
  local owner, method = name:match("^([%w_]+)(:.*)")
  declaration.kind, declaration.arguments = "function", {}
  declaration.name = classOf[owner] and classOf[owner] .. method or name
  for argument in arguments:gmatch("[^%s,]+") do table.insert(declaration.arguments, argument) end
  for _, param in ipairs(declaration.params) do
    if not (" " .. arguments:gsub(",", " ") .. " "):find(" " .. param.name .. " ", 1, true) then
      fail("the function has no parameter '%s'", param.name)
    end
  end
end

local function readCode(declaration, code, classOf)
  local name, arguments = code:match("function%s*([%w_.:]*)%((.-)%)")
  local member, value = code:match("^(o%.[%w_.]+) = (.*)")
  if declaration.kind == "alias" then
    return
  elseif member then
    declaration.kind, declaration.name, declaration.same = "value", member, value:match("^o%.[%w_]+$")
  elseif declaration.class then
    declaration.kind, declaration.name = "class", declaration.class
    classOf[code:match("^local ([%w_]+) =") or ""] = declaration.class
  elseif name then
    readFunction(declaration, name, arguments, classOf)
  end
end

local function newDeclaration(file)
  return {
    kind = "other", name = "", file = file, text = "", comments = {}, parents = {}, params = {}, returns = {},
    fields = {}, operators = {}, overloads = {}, generics = {}, mentions = {},
  }
end

-- Lines without their indentation. The `---|` lines of an alias are joined to the line that they continue.
local function linesOf(source)
  local lines, number = {}, 0
  for text in (source .. "\n\n"):gmatch("[ \t]*(.-)\r?\n") do
    number = number + 1
    if text:find("^%-%-%-|") and #lines > 0 then
      lines[#lines].text = lines[#lines].text .. "\n" .. text
    else
      lines[#lines + 1] = { text = text, number = number }
    end
  end
  return lines
end

---@param source string
---@param file string for messages
---@return reference.Declaration[]
function annotations.parse(source, file)
  local declarations, classOf, open = {}, {}, nil
  local function read(text, number)
    local isComment = text:find("^%-%-%-")
    -- An alias is complete in one line, and another may follow at once.
    if open and open.kind == "alias" then open = nil end
    if not open and (isComment or text:find("^function ")) then
      open = newDeclaration(file)
      table.insert(declarations, open)
    end
    if not open then return end
    open.line = number
    if isComment then return readComment(open, text) end
    readCode(open, text, classOf)
    open = nil
  end
  for _, line in ipairs(linesOf(source)) do
    local ok, reason = pcall(read, line.text, line.number)
    if not ok then fail("%s:%d: %s", file, line.number, reason) end
  end
  return declarations
end

---Raises unless every type that is named is declared.
---@param declarations reference.Declaration[]
function annotations.checkNames(declarations)
  local declared = {}
  for _, declaration in ipairs(declarations) do
    declared[declaration.class or declaration.kind == "alias" and declaration.name or ""] = true
  end
  for _, declaration in ipairs(declarations) do
    for _, mention in ipairs(declaration.mentions) do
      if not declared[mention.name] then
        fail("%s:%d: there is no type '%s'", declaration.file, declaration.line, mention.name)
      end
    end
  end
end

return annotations
