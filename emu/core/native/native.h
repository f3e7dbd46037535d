/* The native loop: the microprogram, specialised to the running program as x86-64 code.
 *
 * It knows no instruction. The observed loop first makes each step a few times, and a survey notes
 * where it leads and how often it misses the cache. The steps' Actions are then written out along
 * the likeliest ways, with all that is constant folded in: the instruction, P, most tags. That
 * gives a path of straight code. A branch that goes another way leaves by an exit, and if it does
 * so often a new path is grown from there. Every count, and the place of every tick, is the same as
 * in the other loops.
 *
 *   native.c    when to survey and when to translate
 *   survey.c    what the machine has been seen to do
 *   paths.c     where paths go, and where they join
 *   steps.c     one step
 *   branches.c  its test
 *   values.c    where each of the machine's registers is
 *   touches.c   the cache
 *   doors.c     going in and out of the code, ticks, and an observer's pauses
 *   bills.c     the cost of each instruction, for a profile
 *
 * The threaded loop, which it takes over from after a million steps, is fast for these reasons:
 *
 * - Each instruction ends by jumping straight to the next one's routine.
 * - Steps, accesses, instructions and inferences share one 64-bit tally, and a straight run of
 *   microcode adds to it once. Its sign says when to look at the limits.
 * - A map has a byte for each word of memory, which says whether its block is in the cache and
 *   whether it is dirty. A hit is thus one comparison.
 *
 * This loop adds the following:
 *
 * - Operands, `P` and most tags become constants, nothing is left to decode, and the host predicts
 *   each place's branches apart from the others'.
 * - One branch tests several accesses for a hit, and none is spent on those that often miss.
 * - A collection, or a change to a predicate that has been linked, discards the code. The amount
 *   that may be translated is rationed, so code that runs only once costs little.
 */
#pragma once

#include "emu/core/machine.h"

/* Starts where the fast loop can, and stops where that could, perhaps for a reason that it leaves
 * in `stop`. If it gives false, the machine has not moved, and the fast loop must go on. */
bool run_native_loop(Machine *machine, const Observer *observer, Stop *stop);

/* The host must say so when it changes a word of code that may have run. */
void native_code_changed(Machine *machine, Address address);

/* Drops the code, and enters in the observer's ledgers what it has counted. */
void native_forget(Machine *machine);

void native_destroy(Machine *machine);
