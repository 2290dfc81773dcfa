# make fuzz runs libFuzzer on the formula reader and then the netlist readers, for FUZZ_SECONDS each.
# It needs clang. What it learns stays in build/fuzz/, and so does any input that fails.

FUZZ_CC ?= clang
FUZZ_SECONDS ?= 300
FUZZ_TARGETS ?= formula netlist
FUZZ_TRACING = -fsanitize=fuzzer-no-link -fsanitize-coverage-ignorelist=tests/fuzz/untraced.txt

.PHONY: fuzz

fuzz:
	$(MAKE) BUILD=$(BUILD)/fuzz CC=$(FUZZ_CC) CFLAGS='-O1 -g1 $(FUZZ_TRACING) $(SANITIZERS)' \
		$(FUZZ_TARGETS:%=$(BUILD)/fuzz/%_fuzzer)
	for target in $(FUZZ_TARGETS); do \
		mkdir -p $(BUILD)/fuzz/$${target}_corpus && \
		$(BUILD)/fuzz/$${target}_fuzzer -max_total_time=$(FUZZ_SECONDS) -max_len=2000 -timeout=25 -print_funcs=0 \
			-artifact_prefix=$(BUILD)/fuzz/ $(BUILD)/fuzz/$${target}_corpus \
			tests/fuzz/$${target}_seeds || exit 1; \
	done

$(BUILD)/%_fuzzer: tests/fuzz/%_fuzzer.c tests/fuzz/fuzzer.h $(BUILD)/internal.a
	$(CC) $(LANGUAGE) -Itests $(CFLAGS) -fsanitize=fuzzer -o $@ $< $(BUILD)/internal.a $(LIBRARIES)
