# The microassembler, and what it writes. It frees nothing, so it is built without sanitizers.

MICROCODE := $(sort $(wildcard firmware/microcode/*.mic))
MICROASSEMBLER := $(BUILD)/microassembler
FIRMWARE := $(addprefix $(GENERATED)/,opcodes.h firmware_tables.c microprogram.inc)

GENERATED_HEADERS += $(GENERATED)/opcodes.h $(GENERATED)/microprogram.inc
GENERATED_SOURCES += $(GENERATED)/firmware_tables.c

$(MICROASSEMBLER): $(wildcard firmware/assembler/*.[ch] firmware/*.h)
	@mkdir -p $(@D)
	$(CC) -std=gnu11 $(WARNINGS) $(INCLUDES) -g $(filter %.c,$^) \
		$(shell pkg-config --libs glib-2.0) -o $@

$(FIRMWARE) &: $(MICROASSEMBLER) $(MICROCODE)
	@mkdir -p $(GENERATED)
	$(MICROASSEMBLER) $(GENERATED) $(MICROCODE)
