# What is made from the annotations in lua/: the definitions for editors, and docs/reference.
.PHONY: reference

all: $(BUILD)/lua/orrery.lua

$(BUILD)/lua/orrery.lua: $(BUILD)/orrery $(wildcard lua/meta/*.lua scripts/reference/*.lua)
	@mkdir -p $(@D)
	$(BUILD)/orrery run scripts/reference/write.lua definitions $@

reference: $(BUILD)/orrery
	$(BUILD)/orrery run scripts/reference/write.lua pages
