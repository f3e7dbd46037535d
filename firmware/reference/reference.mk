# `make instructions` writes docs/instructions.md from the microprogram.

$(BUILD)/instruction-reference: \
		$(call objects,firmware/reference/main.c $(GENERATED)/firmware_tables.c)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ -o $@

$(BUILD)/instructions.md: $(BUILD)/instruction-reference
	$< > $@

.PHONY: instructions
instructions: $(BUILD)/instructions.md
	cp $< docs/instructions.md

test system-test: $(BUILD)/instructions.md
