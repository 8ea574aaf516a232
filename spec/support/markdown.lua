-- Reads the manual's pages: their code blocks, links and anchors.
local markdown = {}

function markdown.paths()
  local paths = {}
  local listing <close> = assert(io.popen("find README.md docs -name '*.md' | LC_ALL=C sort"))
  for path in listing:lines() do paths[#paths + 1] = path end
  return paths
end

-- As GitHub names a heading.
local function addAnchor(anchors, heading)
  local name = heading:gsub("%[(.-)%]%b()", "%1"):lower():gsub("[^%w_ -]", ""):gsub(" ", "-")
  local unique, count = name, 0
  while anchors[unique] do
    count = count + 1
    unique = name .. "-" .. count
  end
  anchors[unique] = true
end

local function addLinks(links, text, line)
  text = text:gsub("`[^`]*`", ""):gsub("\\.", "")
  for _, pattern in ipairs{ "%]%(([^%s)]+)", ' src="([^"]+)"', ' href="([^"]+)"' } do
    for target in text:gmatch(pattern) do links[#links + 1] = { target = target, line = line } end
  end
end

-- Gives { blocks, links, anchors }. A block is { language, code, line, given, notRun }, of which the last two
-- come from a comment just above it.
function markdown.parse(source)
  local page, line, block, indent, above = { blocks = {}, links = {}, anchors = {} }, 0, nil, nil, ""
  for text in source:gmatch("([^\n]*)\n?") do
    line = line + 1
    local spaces, language = text:match("^(%s*)```(.*)")
    if block and language == "" then
      block = nil
    elseif block then
      block.code = block.code .. text:sub(indent + 1) .. "\n"
    elseif language then
      local comment = above:match("^.*<!%-%-%s*(.-)%s*%-%->%s*$") or ""
      block = {
        language = language, code = "", line = line,
        given = comment:match("^given:%s*(.*)"), notRun = comment:match("^not run:%s*(%S.*)"),
      }
      page.blocks[#page.blocks + 1], indent, above = block, #spaces, ""
    else
      above = (above:find("<!--", 1, true) and above or "") .. text .. "\n"
      if text:find("^#+ ") then addAnchor(page.anchors, text:match("^#+ (.*)")) end
      addLinks(page.links, text, line)
    end
  end
  assert(not block, "a code block is not closed")
  return page
end

function markdown.read(path)
  local file <close> = assert(io.open(path))
  return markdown.parse(file:read("a"))
end

return markdown
