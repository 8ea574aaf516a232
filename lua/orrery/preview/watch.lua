-- Notices changes to files by asking for their stamps, which works alike for saves in place, saves by
-- renaming, files that do not exist yet and network folders.
local native = require "orrery.native"

---@class orrery.Watch
---@field private files table<string, { stamp: string, latest: string?, reader: any }>
local Watch = {}
Watch.__index = Watch

---@return orrery.Watch
function Watch.new() return setmetatable({ files = {} }, Watch) end

---A file that is watched already keeps its stamp, so that no change is lost.
---@param path string
---@param stamp string as it was when the file was read
---@param reader? any for Watch:keepOnly; with none, the file is watched for good
function Watch:add(path, stamp, reader)
  local file = self.files[path] or { stamp = stamp, reader = reader }
  self.files[path], file.reader = file, file.reader and reader
end

---Drops the files that only other readers have read.
---@param reader any
function Watch:keepOnly(reader)
  for path, file in pairs(self.files) do
    if file.reader and file.reader ~= reader then self.files[path] = nil end
  end
end

---True once for each change. A file must first stay the same between two calls, since a save takes steps.
---@return boolean
function Watch:changed()
  local changed = false
  for path, file in pairs(self.files) do
    local stamp = native.stamp(path)
    changed = changed or stamp ~= file.stamp and stamp == file.latest
    file.latest = stamp
  end
  for _, file in pairs(changed and self.files or {}) do file.stamp = file.latest end
  return changed
end

return Watch
