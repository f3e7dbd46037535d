/* The two run loops. Both have the translated microprogram as their body, and define its macros:
 *
 *   LOCAL(register)             a busy or scratch register
 *   READ(address), WRITE(address)  move MDR through the cache
 *   STEP(), INFERENCE()         count; the fast loop uses the tallies below instead
 *   START(step, tally, loops)   begins an instruction
 *   GO(step, tally, loops)      ends a step; `loops` is true if the target heads a loop
 *   NEXT(tally)                 ends a step, and the instruction by fetching the next
 *   ESCAPE(escape, first, second, tally)
 *   CHECK_CLOCK(step, pending, KEEP(register)...)  heads a loop, and names what is live
 *   ALERT(step, pending, KEEP(register)...)        heads a step that binds a hooked variable
 *   HOLD(step)                  heads a multiplication or a division
 *   FORGET(register)            clears a scratch register
 *
 * Either may pause at the head of a loop or between instructions, once the steps reach
 * `next_tick`. They pause at the same places, so what happens at a tick is the same in both.
 */
#pragma once

#include "emu/core/machine.h"
#include "firmware/instruction.h"

/* After an escape, `step` is this until the host sets it. */
enum {
    STEP_ESCAPED = STEP_DISPATCH + 1
};

/* Starts at STEP_DISPATCH or an entry, and runs until a tick, an escape, an alert, or one of
 * the pauses of an observer, if there is one. */
void run_fast_loop(Machine *machine, const Observer *observer);

/* Starts anywhere, and runs one step, or until a tick, an escape or the end of the instruction. */
void run_observed_loop(Machine *machine, bool one_step);
