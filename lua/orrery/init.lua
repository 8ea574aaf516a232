-- The functions written in C are documented in lua/meta.
local native = require "orrery.native"

---@class orrery
local o = native.public

---The release, such as "0.1.0".
---@type string
o.version = native.version

o.Image = setmetatable({ read = native.entry("o.Image.read", native.readImage) }, {
  __call = native.entry("o.Image", function(_, ...) return native.Image(...) end),
})

o.keys = native.entry("o.keys", require "orrery.keys")
o.light = native.entry("o.light", require("orrery.lights").model)
o.param = native.entry("o.param", require("orrery.params").get)
o.render = native.entry("o.render", require "orrery.render")
o.scene = native.entry("o.scene", require("orrery.scene").new)

return o
