#include "emu/core/clock.h"

#include <glib.h>
#include <inttypes.h>

enum {
    /* An instruction that lasts through this many ticks may be walking a cyclic term. */
    LONG_TICKS = 256,
    CALLS_A_LOOK = 64,
    /* An instruction of a loaded microprogram is taken to be endless after so many steps, and so
     * many more for each word of memory in use. */
    ENDLESS_STEPS = 1 << 23,
    ENDLESS_STEPS_FOR_WORD = 64
};

/* A look ends by the next tick and leaves nothing behind, so that it moves no collection. */
static void plan_look(Machine *machine)
{
    const uint64_t steps = machine->counters.steps;
    machine->looks = 0;
    if (!machine_needs_attention(machine)) {
        machine->executed = 0;
    }
    if (steps >= machine->look_at_step) {
        machine->looks = machine->look_at_step ? CALLS_A_LOOK : 0;
        machine->look_at_step = steps + machine->description.memory_words;
    }
}

Stop tick(Machine *machine)
{
    plan_look(machine);
    const Description *description = &machine->description;
    const uint64_t steps = machine->counters.steps;
    /* A small memory must be looked at more often, or it would fill between two looks. */
    uint64_t interval = MIN(TICK_STEPS, description->memory_words / 64);
    machine->next_tick =
        steps + (description->collect_steps ? MIN(interval, description->collect_steps) : interval);
    if (machine_used(machine) >= machine->collect_at_words || steps >= machine->collect_at_step) {
        machine->collection_due = true;
    }
    for (Space space = 0; space < SPACE_COUNT; space++) {
        if (!machine_reserve(machine, space, 0)) {
            return STOP_FULL;
        }
    }
    if (!machine_has_room(machine, SPACE_GLOBAL, 0)) {
        return STOP_FULL;
    }
    if (machine->counters.instructions != machine->instructions_at_tick) {
        machine->instructions_at_tick = machine->counters.instructions;
        machine->ticks_in_instruction = 0;
        machine->steps_before_long = steps;
    }
    const unsigned ticks = ++machine->ticks_in_instruction;
    const uint64_t long_steps = steps - machine->steps_before_long;
    if (description->firmware &&
        long_steps > ENDLESS_STEPS + ENDLESS_STEPS_FOR_WORD * machine_used(machine)) {
        machine_fault(machine, "one instruction has taken %" PRIu64 " steps, and seems endless",
                      long_steps);
        return STOP_FAULT;
    }
    const bool doubled = ticks >= LONG_TICKS && (ticks & (ticks - 1)) == 0;
    return doubled || (ticks > 1 && machine->interrupted) ? STOP_LONG : STOP_NONE;
}

bool tick_is_idle(const Machine *machine)
{
    const uint64_t latest = machine->next_tick + TICK_STEPS;
    const uint64_t words = machine_used(machine) + most_growth(machine, SPACE_LOCAL);
    return latest < MIN(machine->look_at_step, machine->collect_at_step) &&
           words < MIN(machine->collect_at_words, machine->description.memory_words) &&
           machine->description.memory_words / 64 >= TICK_STEPS &&
           machine->ticks_in_instruction + 1 < LONG_TICKS;
}
