# The tests. docs/testing.md says how to write and run them.

PYTHON ?= /usr/bin/python3
UNIT_SOURCES := $(sort $(wildcard tests/unit/*_test.c))
UNIT_HELPERS := $(filter-out $(UNIT_SOURCES),$(wildcard tests/unit/*.c))
UNIT_TESTS := $(patsubst tests/unit/%.c,$(BUILD)/tests/%,$(UNIT_SOURCES))

.SECONDARY: $(call objects,$(UNIT_SOURCES) $(UNIT_HELPERS))
$(BUILD)/tests/%: $(BUILD)/objects/tests/unit/%.o $(call objects,$(UNIT_HELPERS)) $(BUILD)/libpsi2.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $^ $(LDLIBS) -lcmocka -o $@
