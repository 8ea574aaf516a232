-- The one file that the Lua language server needs. The server cannot follow how lua/orrery/init.lua puts the
-- library together, and should not offer the private modules, so it is given stubs of what is public.

local HEAD = [[
---@meta orrery
-- Orrery's definitions for the Lua language server. This file is generated, and is never run.

---@class orrery
local o = {}
]]

local function localName(name) return (name:gsub("^orrery%.", "")) end

local function code(declaration, hasMethods)
  local name = localName(declaration.name)
  if declaration.kind == "function" then
    return ("function %s(%s) end\n"):format(name, table.concat(declaration.arguments, ", "))
  elseif declaration.kind == "value" then
    return ("%s = %s\n"):format(name, declaration.same or declaration.type and "nil" or "{}")
  end
  return hasMethods[declaration.name] and ("local %s = {}\n"):format(name) or ""
end

-- Tables come before their functions, and those before their other names.
local function stage(declaration)
  return declaration.same and 3 or declaration.kind == "function" and 2 or 1
end

---@param declarations reference.Declaration[]
---@return string
return function(declarations)
  local parts, hasMethods = { HEAD }, {}
  for _, declaration in ipairs(declarations) do hasMethods[declaration.name:match("^(.*):") or ""] = true end
  for current = 1, 3 do
    for _, declaration in ipairs(declarations) do
      if stage(declaration) == current then
        parts[#parts + 1] = table.concat(declaration.comments, "\n") .. "\n" .. code(declaration, hasMethods)
      end
    end
  end
  return table.concat(parts, "\n") .. "\nreturn o\n"
end
