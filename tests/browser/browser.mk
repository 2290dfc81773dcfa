# make test-browser opens reports in headless Chromium: the one on PATH, or CHROMIUM=program.

.PHONY: test-browser

test-browser: $(BUILD)/elab
	@ELAB='$(abspath $(BUILD)/elab)' CHROMIUM='$(CHROMIUM)' sh tests/browser/run.sh
