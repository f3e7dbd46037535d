EMBEDDED += emu/replay/html.css

.PHONY: fig7
fig7: $(BUILD)/psi2
	$(BUILD)/psi2 replay fig7 --out $(BUILD)/fig7
