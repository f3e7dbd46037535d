/* Setting a machine up, and sharing its memory among the spaces. */
#include "emu/core/machine.h"

#include <glib.h>

/* Ours. The real machine gave each area whatever pages were free. If all began on the cache's
 * first line, their busy first words would evict one another, so they are spread over it. */
Address space_base(Space space)
{
    static const Address offsets[SPACE_COUNT] = {[SPACE_HEAP] = 0x600,
                                                 [SPACE_GLOBAL] = 0x400,
                                                 [SPACE_LOCAL] = 0x800,
                                                 [SPACE_TRAIL] = 0xC00,
                                                 [SPACE_SYSTEM] = SYSTEM_GOALS & 0xFFF};
    return space_origin(space) + offsets[space];
}

bool machine_initialise(Machine *machine, const Description *description)
{
    *machine = (Machine){.description = *description,
                         .firmware = firmware_of(description),
                         .cycle_limit = UINT64_MAX};
    if (!memory_initialise(&machine->memory)) {
        return false;
    }
    cache_initialise(&machine->cache, description, machine->memory.residency, &machine->counters);
    Registers *registers = &machine->registers;
    machine->code_top = space_base(SPACE_CODE);
    registers->HR = space_base(SPACE_HEAP);
    registers->G = registers->GB = space_base(SPACE_GLOBAL);
    registers->E = registers->B = space_base(SPACE_LOCAL) - 1;
    registers->TR = space_base(SPACE_TRAIL);
    registers->U = SYSTEM_STACK;
    for (Space space = 0; space < SPACE_COUNT; space++) {
        if (!machine_reserve(machine, space, 0)) {
            machine_destroy(machine);
            return false;
        }
    }
    machine_plan_collection(machine);
    return true;
}

void machine_destroy(Machine *machine)
{
    g_free(machine->alerts);
    cache_destroy(&machine->cache);
    memory_destroy(&machine->memory);
}

void machine_fault(Machine *machine, const char *format, ...)
{
    if (*machine->fault) {
        return;
    }
    char what[160];
    va_list values;
    va_start(values, format);
    g_vsnprintf(what, sizeof what, format, values);
    va_end(values);
    const Microstep *step = &machine->firmware->steps[machine->last_step];
    g_snprintf(machine->fault, sizeof machine->fault, "%s:%u: in %s, after `%s`: %s", step->file,
               step->line, step->routine, step->text, what);
    char *end;
    g_utf8_validate(machine->fault, -1, (const char **)&end);
    *end = '\0';
}

Address machine_top(const Machine *machine, Space space)
{
    const Registers *registers = &machine->registers;
    switch (space) {
    case SPACE_CODE:
        return machine->code_top;
    case SPACE_HEAP:
        return registers->HR;
    case SPACE_SYSTEM:
        return registers->U;
    case SPACE_GLOBAL:
        return registers->G;
    case SPACE_LOCAL:
        return MAX(registers->E, registers->B) + 1;
    default:
        return registers->TR;
    }
}

uint32_t space_used(const Machine *machine, Space space)
{
    return machine_top(machine, space) - space_base(space);
}

uint64_t machine_used(const Machine *machine)
{
    uint64_t words = 0;
#pragma GCC unroll 8
    for (Space space = 0; space < SPACE_COUNT; space++) {
        words += space_used(machine, space);
    }
    return words;
}

bool machine_reserve(Machine *machine, Space space, uint64_t words)
{
    const uint64_t margin = most_growth(machine, space);
    uint64_t needed = machine_top(machine, space) - space_origin(space) + words + margin;
    if (!memory_back(&machine->memory, space, needed)) {
        machine->full_space = space;
        return false;
    }
    return true;
}

bool machine_has_room(Machine *machine, Space space, uint64_t words)
{
    if (machine_used(machine) + words <= machine->description.memory_words) {
        return true;
    }
    uint64_t most = space_used(machine, space) + words;
    machine->full_space = space;
    for (Space other = 0; other < SPACE_COUNT; other++) {
        if (space_used(machine, other) > most) {
            most = space_used(machine, other);
            machine->full_space = other;
        }
    }
    return false;
}

static bool admit(Machine *machine, Space space, uint64_t words)
{
    /* A tick finds memory full a little late. The host gets as much grace, to raise the error. */
    const uint64_t used = machine_used(machine) + words;
    if (used > machine->description.memory_words + 2 * TICK_STEPS) {
        return machine_has_room(machine, space, words);
    }
    machine->collection_due |= used >= machine->collect_at_words;
    return machine_reserve(machine, space, words);
}

Address machine_allocate(Machine *machine, Space space, uint64_t words)
{
    Registers *registers = &machine->registers;
    Address *top = space == SPACE_GLOBAL  ? &registers->G
                   : space == SPACE_HEAP  ? &registers->HR
                   : space == SPACE_TRAIL ? &registers->TR
                                          : &machine->code_top;
    const Address start = *top;
    if (start % PAGE_WORDS + words >= PAGE_WORDS && !admit(machine, space, words)) {
        return 0;
    }
    *top += (Address)words;
    return start;
}

/* The real machine collected when memory ran short. Ours does when half of what was free after
 * the last collection is gone, which leaves room for what one instruction or built-in may need. */
void machine_plan_collection(Machine *machine)
{
    const Description *description = &machine->description;
    uint64_t used = machine_used(machine);
    uint64_t free = description->memory_words - MIN(used, description->memory_words);
    machine->collection_due = false;
    machine->collect_at_words = used + MAX(free / 2, description->memory_words / 16);
    machine->collect_at_step = description->collect_steps
                                   ? machine->counters.steps + description->collect_steps
                                   : UINT64_MAX;
}

void machine_alert(Machine *machine, Address cell)
{
    if (machine->alert_count == machine->alert_capacity) {
        machine->alert_capacity = MAX(machine->alert_capacity * 2, 8);
        machine->alerts = g_renew(Address, machine->alerts, machine->alert_capacity);
    }
    machine->alerts[machine->alert_count++] = cell;
}
