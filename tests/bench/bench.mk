# make bench runs each tests/bench/*_bench.sh (ONLY=word: those whose name holds the word). Each
# prints Markdown tables for docs/performance.md, and fails where a target is missed.

.PHONY: bench

bench: $(BUILD)/elab $(BUILD)/bench/measure
	@status=0; for script in $(sort $(wildcard tests/bench/*$(ONLY)*bench.sh)); do \
		ELAB='$(abspath $(BUILD)/elab)' MEASURE='$(abspath $(BUILD)/bench/measure)' CC='$(CC)' \
			sh $$script || status=1; \
	done; exit $$status

$(BUILD)/bench/measure: tests/bench/measure.c
	@mkdir -p $(@D)
	$(CC) $(LANGUAGE) $(WARNINGS) $(CFLAGS) -o $@ $<
