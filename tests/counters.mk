# After a deliberate change in timing, `make counters` pins the reference programs' counters again,
# and writes the measured figures of docs/fidelity.md.

.PHONY: counters
counters: $(BUILD)/psi2
	@PSI2_WRITE_COUNTERS=1 $(TEST_ENVIRONMENT) $(PYTHON) -m pytest -q tests/system/test_counters.py
	@$(PYTHON) docs/write_fidelity.py $(BUILD)/psi2
