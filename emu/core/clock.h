/* Ticks: the places where memory, limits and interrupts are looked at. */
#pragma once

#include "emu/core/machine.h"

static inline bool at_tick(const Machine *machine)
{
    return machine->counters.steps >= machine->next_tick &&
           (machine->step >= STEP_DISPATCH || machine->firmware->steps[machine->step].checks_clock);
}

Stop tick(Machine *machine);

/* True if the next tick is sure to do nothing but plan the one after it, unless the host is called
 * first. It may then be made a little late. */
bool tick_is_idle(const Machine *machine);

/* True if the limit could be reached before the next tick. */
static inline bool near_cycle_limit(const Machine *machine)
{
    const Description *description = &machine->description;
    uint64_t worst_step = 1 + description->miss_cycles + description->writeback_cycles;
    return machine->cycle_limit - counters_cycles(&machine->counters) <
           worst_step * MOST_FREE_STEPS;
}
