# Unit tests (cmocka), command-line tests (bats) and the linters.
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(wildcard tests/unit/*_test.c))
TEST_SUPPORT := $(BUILD)/tests/libsupport.a
# Narrow a run with, say, make test-cli CLI_TESTS=tests/cli/taptool_list.bats
CLI_TESTS ?= $(wildcard tests/cli/*.bats)
TEST_ENVIRONMENT = BUILD=$(abspath $(BUILD))

CORES := $(shell getconf _NPROCESSORS_ONLN)

.PHONY: test test-unit test-cli test-the-tests samples sanitize lint format
test: test-unit test-cli

# Each prints when it is over, so that those that run side by side do not mingle.
test-unit: $(UNIT_TESTS:%=%.run)
$(BUILD)/tests/%.run: $(BUILD)/tests/% samples
	@said=$$($(TEST_ENVIRONMENT) $< 2>&1); status=$$?; echo "$$said"; exit $$status

test-cli: all samples
	$(if $(CLI_TESTS),$(TEST_ENVIRONMENT) bats --print-output-on-failure \
		$(if $(word 2,$(CLI_TESTS)),--jobs $(CORES) --no-parallelize-within-files) $(CLI_TESTS))

test-the-tests: all samples
	$(TEST_ENVIRONMENT) tests/lint/can_fail.sh $(CLI_TESTS)

$(TEST_SUPPORT): $(call objects_of,$(wildcard tests/support/*.c tests/fuzz/*.c))
	@mkdir -p $(@D)
	@rm -f $@
	$(AR) qcs $@ $^

$(BUILD)/tests/%_test: $(BUILD)/obj/tests/unit/%_test.o $(TEST_SUPPORT) $(CLI_LIBRARY) $(LIBRARY)
	$(LINK) $^ -lcmocka -lpng $(LIBS) -o $@

# UBSan's checks hide value ranges from gcc, so conversions are left to the ordinary build.
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer
# With these checks on every access to its registers, one 6502 takes minutes to compile.
CPU_SANITIZER_FLAGS := -g1 -fno-sanitize-address-use-after-scope \
	-fno-sanitize=null,alignment,object-size,pointer-overflow,bool
sanitize:
	ASAN_OPTIONS=exitcode=99 UBSAN_OPTIONS=exitcode=99:print_stacktrace=1 \
		$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g -Werror -Wno-conversion -Wno-sign-conversion $(SANITIZERS)' \
		CPU_FLAGS='$(CPU_SANITIZER_FLAGS)' test

# Narrow a run with, say, make lint FILES='emu/chips/cia.c bootstrap'
FILES ?= bootstrap $(wildcard .ci/*) $(shell find * -path build -prune -o -path $(BUILD) -prune -o -type f \
	\( -name '*.[ch]' -o -name '*.sh' -o -name '*.bash' -o -name '*.bats' \) -print)
LINT_C = $(filter %.c %.h,$(FILES))
LINT_SHELL = $(filter-out %.c %.h,$(FILES))

# How many states the analyser explores in a function. Its own 225,000 take half an hour of CPU time.
ANALYSER_STATES ?= 15000
tidy = printf '%s\n' $(filter %.c,$(1)) | xargs -r -P $(CORES) -I{} \
	clang-tidy --quiet {} -- $(PROJECT_FLAGS) -fno-caret-diagnostics $(2) \
	-Xclang -analyzer-config -Xclang max-nodes=$(ANALYSER_STATES)

lint: $(GENERATED)
	$(if $(LINT_C),clang-format --dry-run --Werror $(LINT_C))
	$(if $(LINT_SHELL),shellcheck -x $(LINT_SHELL))
	tests/lint/layers.sh
	tests/lint/advice.sh
	@$(call tidy,$(filter-out common/os/windows/%,$(FILES)))
	@$(call tidy,$(filter common/os/windows/%,$(FILES)),--target=$(MINGW) -isystem /usr/$(MINGW)/include)

format:
	clang-format -i $(LINT_C)

# Add tapes of your own with, say, make bench TAPES='tapes/*.tap'
.PHONY: bench
bench: all samples
	@$(TEST_ENVIRONMENT) tests/bench/bench.sh $(TAPES)
