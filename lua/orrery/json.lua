-- JSON. A table with a first item is an array, as is an empty one from `json.array`; any other is an object.
local json = {}

local MOST_DEPTH, LINE_WIDTH = 100, 100
local Array = {}

---Encodes as null. Decoding gives it in arrays only: an object's null members are left out.
json.null = setmetatable({}, { __tostring = function() return "null" end })

---Marks a list, so that it is an array even when empty.
---@param list? any[]
---@return any[]
function json.array(list) return setmetatable(list or {}, Array) end

---@param value any
---@return boolean
function json.isArray(value)
  return type(value) == "table" and (getmetatable(value) == Array or value[1] ~= nil)
end

local UNESCAPED = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["\\"] = "\\" }
local ESCAPED = {}
for byte = 0, 31 do ESCAPED[string.char(byte)] = ("\\u%04x"):format(byte) end
for letter, character in pairs(UNESCAPED) do ESCAPED[character] = "\\" .. letter end
UNESCAPED["/"] = "/"

---The text with each byte that is not UTF-8 replaced by U+FFFD, as encoding does.
---@param text string
---@return string
function json.wellFormed(text)
  local pieces, from = {}, 1
  for bad in function() return select(2, utf8.len(text, from)) end do
    pieces[#pieces + 1], from = text:sub(from, bad - 1), bad + 1
  end
  pieces[#pieces + 1] = text:sub(from)
  return table.concat(pieces, "\u{fffd}")
end

local function encodeString(text) return '"' .. json.wellFormed(text):gsub('[\0-\31"\\]', ESCAPED) .. '"' end

local function encodeNumber(number)
  if math.type(number) == "integer" then return ("%d"):format(number) end
  if number ~= number or math.abs(number) == math.huge then return "null" end
  for digits = 15, 17 do
    local text = ("%." .. digits .. "g"):format(number):gsub(",", ".") -- a script may have set the locale
    if digits == 17 or tonumber(text) == number then return text end
  end
end

local function sortedKeys(object, first)
  local keys = {}
  for key in pairs(object) do
    keys[#keys + 1] = type(key) == "string" and key or error("a JSON key must be a string", 0)
  end
  table.sort(keys, function(a, b)
    if a == first or b == first then return b ~= first end
    return a < b
  end)
  return keys
end

local function encode(value, style, depth)
  if value == nil or value == json.null then return "null" end
  if type(value) == "boolean" then return tostring(value) end
  if type(value) == "number" then return encodeNumber(value) end
  if type(value) == "string" then return encodeString(value) end
  if type(value) ~= "table" then error("JSON cannot hold a " .. type(value), 0) end
  if depth > MOST_DEPTH then error("JSON may nest " .. MOST_DEPTH .. " deep at most", 0) end
  local items, isArray = {}, json.isArray(value)
  for i, item in ipairs(isArray and value or sortedKeys(value, style.first)) do
    items[i] = isArray and encode(item, style, depth + 1)
      or encodeString(item) .. (style.pretty and ": " or ":") .. encode(value[item], style, depth + 1)
  end
  local open, close = isArray and "[" or "{", isArray and "]" or "}"
  if not style.pretty or #items == 0 then return open .. table.concat(items, ",") .. close end
  local line, indent = table.concat(items, ", "), "\n" .. ("  "):rep(depth)
  if depth > 0 and #line + 2 * depth <= LINE_WIDTH - 20 and not line:find("\n") then
    return isArray and "[" .. line .. "]" or "{ " .. line .. " }"
  end
  return open .. indent .. "  " .. table.concat(items, "," .. indent .. "  ") .. indent .. close
end

---Keys are sorted, and a number that is not finite is null.
---@param value any
---@param style? { pretty: boolean?, first: string? } `first` is a key that goes before the others
---@return string
function json.encode(value, style) return encode(value, style or {}, 0) end

local function fail(at, message) error({ at = at, message = message }) end

local function unexpected(text, at, wanted)
  if text:find("^/[/*]", at) then fail(at, "JSON has no comments") end
  local found = text:match("^[%w.+-]+", at) or text:match("^" .. utf8.charpattern, at) or text:sub(at, at)
  found = found == "" and "the end" or encodeString(found:sub(1, 40))
  fail(at, ("expected %s, not %s"):format(wanted, found))
end

local function skipSpace(text, at) return text:match("^[ \t\r\n]*()", at) end

local function decodeEscape(text, at)
  local plain = UNESCAPED[text:sub(at + 1, at + 1)]
  if plain then return plain, at + 2 end
  local code = tonumber(text:match("^\\u(%x%x%x%x)", at) or fail(at, "a backslash must be written \\\\"), 16)
  local low = code >> 10 == 0x36 and text:match("^\\u([dD][c-fC-F]%x%x)", at + 6)
  if low then return utf8.char(0x10000 + ((code & 0x3ff) << 10 | tonumber(low, 16) & 0x3ff)), at + 12 end
  return utf8.char(code >> 11 == 0x1b and 0xfffd or code), at + 6
end

local function decodeString(text, start)
  local pieces, at = {}, start + 1
  while true do
    local stop = text:find('[\0-\8\10-\31"\\]', at)
    if not stop or text:byte(stop) < 32 then fail(start, "the string has no closing quote") end
    pieces[#pieces + 1] = text:sub(at, stop - 1)
    if text:sub(stop, stop) == '"' then return table.concat(pieces), stop + 1 end
    pieces[#pieces + 1], at = decodeEscape(text, stop)
  end
end

local WORDS = { ["true"] = true, ["false"] = false, null = json.null }

local function decodeWord(text, at)
  local word, after = text:match("^([%w.+-]*)()", at)
  if WORDS[word] ~= nil then return WORDS[word], after end
  local number = word:find("^%-?%d[%d.eE+-]*$") and tonumber(word)
  if not number then unexpected(text, at, "a value") end
  if math.abs(number) == math.huge then fail(at, "the number is too large") end
  return number, after
end

local function decode(text, at, places, depth)
  local first = text:sub(at, at)
  if first == '"' then return decodeString(text, at) end
  if first ~= "[" and first ~= "{" then return decodeWord(text, at) end
  if depth >= MOST_DEPTH then fail(at, "JSON may nest " .. MOST_DEPTH .. " deep at most") end
  local result, close, starts = first == "[" and json.array() or {}, first == "[" and "]" or "}", {}
  places[result], at = starts, skipSpace(text, at + 1)
  while text:sub(at, at) ~= close do
    local key, start = #result + 1, at
    if first == "{" then
      if text:sub(at, at) ~= '"' then unexpected(text, at, "a key in double quotes") end
      key, at = decodeString(text, at)
      if starts[key] then fail(start, encodeString(key) .. " is given twice") end
      at = skipSpace(text, at)
      if text:sub(at, at) ~= ":" then unexpected(text, at, "a colon") end
      at = skipSpace(text, at + 1)
    end
    local value, after = decode(text, at, places, depth + 1)
    if first == "[" or value ~= json.null then result[key] = value end
    starts[key], at = start, skipSpace(text, after)
    if text:sub(at, at) == "," then
      at = skipSpace(text, at + 1)
    elseif text:sub(at, at) ~= close then
      unexpected(text, at, "a comma or " .. close)
    end
  end
  return result, at + 1
end

local function lineAndColumn(text, at)
  local before, breaks = text:sub(1, at - 1):gsub("\r\n?", "\n"):gsub("\n", "\n")
  local line = before:sub(before:match("^.*\n()") or 1)
  return ("%d:%d"):format(breaks + 1, (utf8.len(line) or #line) + 1)
end

---Allows a comma after the last item, as people leave one.
---@param text string
---@return any value nil on failure
---@return string|fun(parent: table, key: any): string? # "LINE:COLUMN: cause", or what finds a member's place
function json.decode(text)
  local places = {}
  local ok, result = pcall(function()
    local valid, bad = utf8.len(text)
    if not valid then fail(bad, "the text is not UTF-8; save it as that") end
    local value, at = decode(text, skipSpace(text, 1), places, 0)
    at = skipSpace(text, at)
    if at <= #text then unexpected(text, at, "the end") end
    return value
  end)
  if not ok and type(result) ~= "table" then error(result, 0) end
  if not ok then return nil, lineAndColumn(text, result.at) .. ": " .. result.message end
  return result, function(parent, key)
    local at = places[parent] and places[parent][key]
    return at and lineAndColumn(text, at)
  end
end

return json
