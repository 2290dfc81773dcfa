# The style sheet and the script of the reports go into the binary, as a string for each line.

REPORT_ASSETS := $(patsubst %,$(BUILD)/%.inc,page.css paper.js formula.js chart.js sliders.js)

# A question mark is escaped so that none starts a trigraph.
$(REPORT_ASSETS): $(BUILD)/%.inc: src/io/report/%
	@mkdir -p $(@D)
	@sed -e 's/[\\"?]/\\&/g' -e 's/^/"/' -e 's/$$/\\n",/' $< >$@

$(BUILD)/src/io/report/assets.o: $(REPORT_ASSETS)
$(BUILD)/src/io/report/assets.o: LANGUAGE += -I$(BUILD)

lint: $(REPORT_ASSETS)
