# `make counters` pins the reference programs' counters again, after a deliberate change in timing.

.PHONY: counters
counters: $(BUILD)/psi2
	@PSI2_WRITE_COUNTERS=1 $(TEST_ENVIRONMENT) $(PYTHON) -m pytest -q tests/system/test_counters.py
