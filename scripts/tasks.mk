# demo, test, lint and bench. Each installs what it lacks and then starts make afresh, because the compiler
# and pkg-config are asked about flags while a Makefile is read.
.PHONY: demo test test-farm lint lint-checks bench

JOBS ?= $(shell nproc 2>/dev/null || echo 2)
AFRESH = --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(JOBS))
BUILD_PATH = $(if $(filter /%,$(BUILD)),$(BUILD),$$PWD/$(BUILD))
BUSTED ?= $$(command -v busted)

demo:
	@scripts/setup build
	@$(MAKE) $(AFRESH) -s all
	$(BUILD)/orrery render examples/orrery.lua -o $(BUILD)/demo/%04d.png
	@echo "The frames are in $(BUILD_PATH)/demo; open 0000.png first."

# SPECS takes busted's arguments: make test SPECS="spec/engine_spec.lua --filter=matrix"
# Busted's launcher would pick the system's default Lua, which may be 5.1.
test:
	@scripts/setup test
	@$(MAKE) $(AFRESH) -s all test-programs
	@ORRERY_BUILD="$(BUILD_PATH)" LUA_CPATH="$(BUILD_PATH)/?.so;;" \
	  $(LUA) "$(BUSTED)" --output=spec/support/report.lua $(SPECS)

test-farm:
	@scripts/setup farm
	@$(MAKE) $(AFRESH) -s $(BUILD)/orrery
	@ORRERY_BUILD="$(BUILD_PATH)" scripts/with-slurm \
	  $(LUA) "$(BUSTED)" --output=spec/support/report.lua spec/cluster/farm.lua

lint:
	@scripts/setup lint
	@$(MAKE) $(AFRESH) -s -k --output-sync=target lint-checks
	@echo "lint: clean"

# make bench SCENES="knot1m fill" ROUNDS=5 SECTIONS=draw
bench:
	@scripts/setup bench
	@$(MAKE) $(AFRESH) -s all $(BUILD)/bench/llvmpipe
	@$(LUA) scripts/bench/run.lua "$(BUILD)" "sections=$(SECTIONS)" "scenes=$(SCENES)" "rounds=$(ROUNDS)"

$(BUILD)/bench/llvmpipe: $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard scripts/bench/*.c)) $(BUILD)/engine.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(shell $(PKG_CONFIG) --libs osmesa) $(ENGINE_LIBS) -o $@

# Each check leaves a stamp, so that only what changed is checked again.
LINT := $(BUILD)/lint
LINT_FILES := $(shell find $(wildcard src lua spec scripts examples) -name '*.[ch]' -o -name '*.lua')
LINT_SOURCES := $(filter-out $(KERNEL_SOURCES),$(filter %.c,$(LINT_FILES)))
LINT_FLAGS = $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(patsubst -I%,-isystem %,$(ENGINE_CFLAGS) $(LUA_CFLAGS))

lint-checks: $(LINT)/format.ok $(LINT)/luacheck.ok $(LINT_SOURCES:%.c=$(LINT)/%.ok) \
  $(foreach level,$(SIMD_LEVELS),$(KERNEL_SOURCES:src/render/kernels/%.c=$(LINT)/$(level)/%.ok))

$(LINT)/format.ok: $(filter %.c %.h,$(LINT_FILES)) .clang-format
	@mkdir -p $(@D)
	clang-format --dry-run -Werror $(filter %.c %.h,$^)
	@touch $@

$(LINT)/luacheck.ok: $(filter %.lua,$(LINT_FILES)) .luacheckrc
	@mkdir -p $(@D)
	luacheck --quiet $(filter %.lua,$^)
	@touch $@

# A whole compile, since some warnings come from the optimiser. Without carets, clang-tidy keeps quiet about
# how many warnings it ignored in system headers.
define LINT_C
@mkdir -p $(@D)
$(CC) $(LINT_FLAGS) $(1) -O2 -Werror -MMD -MP -MT $@ -MF $(@:.ok=.d) -S $< -o /dev/null
clang-tidy --quiet $< -- $(LINT_FLAGS) $(1) -fno-caret-diagnostics
@touch $@
endef

$(LINT)/%.ok: %.c .clang-tidy
	$(call LINT_C)

define LINT_KERNEL_RULE
$(LINT)/$(1)/%.ok: src/render/kernels/%.c .clang-tidy
	$$(call LINT_C,-fwrapv -DSIMD_LEVEL=$(1) $$(SIMD_FLAGS_$(1)))
endef
$(foreach level,$(SIMD_LEVELS),$(eval $(call LINT_KERNEL_RULE,$(level))))

-include $(shell find $(LINT) -name '*.d' 2>/dev/null)
