/* The two portable run loops. The fast one is the built-in microprogram, translated to C. The
 * observed one interprets the tables of any microprogram, and trusts none.
 *
 * Either may pause at the head of a loop or between instructions, once the steps reach
 * `next_tick`. They pause at the same places, so what happens at a tick is the same in both.
 */
#pragma once

#include "emu/core/machine.h"
#include "firmware/instruction.h"
#include "firmware/tally.h"

/* After an escape, `step` is this until the host sets it. */
enum {
    STEP_ESCAPED = STEP_DISPATCH + 1
};

/* Starts at STEP_DISPATCH or an entry, and runs until a tick, an escape, an alert, or one of
 * the pauses of an observer, if there is one. */
void run_fast_loop(Machine *machine, const Observer *observer);

/* Starts anywhere, and runs one step, or until a tick, an escape or the end of the instruction. */
void run_observed_loop(Machine *machine, bool one_step);

/* The fetch that ends an instruction. */
void fetch_instruction(Machine *machine);

/* For the instruction that is about to begin. */
static inline void open_ledger(Machine *machine, const Observer *observer)
{
    machine_turn_ledger(machine, observer->ledger(observer->context, machine->account,
                                                  machine->registers.P - 1, machine->registers.IR));
}

/* A tally that turns negative after so many steps. */
static inline uint64_t tally_for(uint64_t steps)
{
    return (UINT64_C(1) << 63) - steps * TALLY_STEP;
}

static inline void counters_add_tally(Counters *counters, uint64_t tally)
{
    counters->steps += (uint16_t)(tally / TALLY_STEP);
    counters->accesses += (uint16_t)(tally / TALLY_ACCESS);
    counters->instructions += (uint16_t)(tally / TALLY_INSTRUCTION);
    counters->inferences += (uint16_t)(tally / TALLY_INFERENCE);
}
