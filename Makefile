# make          build/elab, and build/libelab.a where objcopy is at hand
# make test     all the tests (ONLY=word runs those whose path holds the word)
# make sanitize the same under ASan and UBSan
# make race     the tests of threads under ThreadSanitizer
# make lint     layout, clang-format, clang-tidy and strict compilers (FILES=... for some files)
# make static   build/static/elab, which needs no shared library
# make install  and uninstall, with PREFIX and DESTDIR
# make dist     a source archive and a static binary, in build/dist
# make bench    the speed comparison

CFLAGS ?= -O2
BUILD ?= build
DEPENDENCY_FLAGS ?= -MMD -MP
# Without contraction, floating point gives the same bits with and without fused multiply-add.
LANGUAGE := -std=c11 -D_XOPEN_SOURCE=700 -ffp-contract=off -Isrc
WARNINGS := -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wvla -Wundef
LIBRARIES := -lm -lpthread
SANITIZERS := -fsanitize=address,undefined -fno-sanitize-recover=all

SOURCES := $(sort $(shell find src -name '*.c' ! -name main.c))
OBJECTS := $(SOURCES:%.c=$(BUILD)/%.o)

.PHONY: all static sanitize race lint format clean
.DELETE_ON_ERROR:

all: $(BUILD)/elab

$(BUILD)/elab: $(BUILD)/src/main.o $(OBJECTS)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBRARIES)

$(BUILD)/src/%.o: src/%.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(DEPENDENCY_FLAGS) -c -o $@ $<

# With an archive, a program links only what it uses.
$(BUILD)/internal.a: $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

static: $(BUILD)/static/elab

$(BUILD)/static/elab: $(BUILD)/src/main.o $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -static -o $@ $^ $(LIBRARIES)

sanitize:
	$(MAKE) BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g1 $(SANITIZERS)' test

race:
	$(MAKE) BUILD=$(BUILD)/race CFLAGS='-O0 -g1 -fsanitize=thread' ONLY=thread test

FILES ?= $(sort $(shell find src tests examples -name '*.[ch]'))

lint: check-framework
	@sh .ci/lint '$(LANGUAGE) -I$(BUILD)' '$(WARNINGS)' '$(TEST_FLAGS)' $(FILES)

format:
	@clang-format -i $(FILES)

clean:
	rm -rf $(BUILD)

# Each further job keeps its rules beside its files.
include $(sort $(shell find src tests -name '*.mk'))

-include $(OBJECTS:.o=.d) $(BUILD)/src/main.d
