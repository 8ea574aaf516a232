-- Every option of every command. One that shares its name with a key of o.scene overrides that key.
local native = require "orrery.native"
local parse = require "orrery.parse"
local scene = require "orrery.scene"

---@class orrery.Option
---@field help string
---@field short? string
---@field value? string names its value; without one the option is a switch
---@field expects? string completes "must be ..."
---@field parse? fun(text: string, earlier: any): any, string? nil refuses the text, with an optional reason

---@type table<string, orrery.Option>
return {
  output = {
    short = "o", value = "OUT",
    help = "dir/%04d.png for frames, x.png for a still, - for PPMs on standard output",
    parse = function(text)
      local kind, reason = native.sinkKind(text)
      return kind and text, reason
    end,
  },
  size = {
    value = "WxH", help = "the picture's size in pixels",
    expects = ("like 1920x1080, each side from 1 to %d"):format(native.maxSide),
    parse = function(text)
      local width, height = text:match("^(%d+)[xX](%d+)$")
      width, height = parse.integer(width, 1, native.maxSide), parse.integer(height, 1, native.maxSide)
      return width and height and { width, height }
    end,
  },
  fps = {
    value = "N", help = "frames a second", expects = "a number above 0",
    parse = function(text)
      local fps = parse.number(text)
      return fps and fps > 0 and fps or nil
    end,
  },
  frames = {
    value = "N", help = "how many frames the whole sequence has", expects = "a whole number from 1",
    parse = function(text) return parse.integer(text, 1, scene.MAX_FRAMES) end,
  },
  range = {
    value = "A:B", help = "only frames A to B, both included, counting from 0",
    expects = "like 10:19, with the first frame not after the last",
    parse = function(text)
      local first, last = text:match("^(%d+):(%d+)$")
      first = parse.integer(first, 0, scene.MAX_FRAMES)
      last = first and parse.integer(last, first, scene.MAX_FRAMES)
      return last and { first, last }
    end,
  },
  samples = {
    value = "1|4|16", help = "samples for each pixel", expects = "1, 4 or 16",
    parse = function(text)
      local samples = parse.integer(text, 1, 16)
      return scene.SAMPLES[samples] and samples
    end,
  },
  background = {
    value = "COLOR", help = "a CSS name, '#rrggbb' or r,g,b from 0 to 1",
    expects = "a CSS name, '#rrggbb' or r,g,b", parse = parse.color,
  },
  set = {
    value = "NAME=VALUE", help = "a value for o.param; may be repeated", expects = "NAME=VALUE",
    parse = function(text, values)
      local name, value = text:match("^([^=]+)=(.*)$")
      if not name then return nil end
      values = values or {}
      values[name] = value
      return values
    end,
  },
  threads = {
    value = "N", help = "how many threads draw; the default is one for each core",
    expects = ("a whole number from 1 to %d"):format(native.maxThreads),
    parse = function(text) return parse.integer(text, 1, native.maxThreads) end,
  },
  quiet = { short = "q", help = "show no progress" },
  stats = { help = "report the time of each stage on standard error" },
  help = { short = "h", help = "show this help" },
}
