# Each tests/**/*_test.c is one Check program; each tests/**/*_test.sh drives the binary.

CHECK_HOME := build/check
TEST_FLAGS := -Itests -isystem $(CHECK_HOME)/include
TEST_SOURCES := $(sort $(shell find tests -name '*_test.c' -path '*$(ONLY)*'))
TEST_SCRIPTS := $(sort $(shell find tests -name '*_test.sh' -path '*$(ONLY)*'))
TEST_PROGRAMS := $(TEST_SOURCES:%.c=$(BUILD)/%)
SUPPORT_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard tests/support/*.c)))

.PHONY: test check-framework
.SECONDARY: $(TEST_PROGRAMS:=.o) $(SUPPORT_OBJECTS)

test: $(TEST_PROGRAMS) $(if $(TEST_SCRIPTS),$(BUILD)/elab)
	@ELAB='$(abspath $(BUILD)/elab)' CC='$(CC)' CFLAGS='$(CFLAGS)' BUILD='$(BUILD)' \
		sh tests/run.sh $(TEST_PROGRAMS) $(TEST_SCRIPTS)

check-framework: $(CHECK_HOME)/libraries

$(CHECK_HOME)/libraries:
	@CC='$(CC)' sh tools/find-check.sh $(CHECK_HOME)

$(BUILD)/tests/%.o: tests/%.c | $(CHECK_HOME)/libraries
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(TEST_FLAGS) -Wall -Wextra $(CFLAGS) -O0 $(DEPENDENCY_FLAGS) -c -o $@ $<

$(BUILD)/tests/%_test: $(BUILD)/tests/%_test.o $(SUPPORT_OBJECTS) $(BUILD)/internal.a
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $$(cat $(CHECK_HOME)/libraries) $(LIBRARIES)

-include $(TEST_PROGRAMS:=.d) $(SUPPORT_OBJECTS:.o=.d)
