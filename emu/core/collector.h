/* The collector marks and compacts (reported: TM-444) the global stack and the heap. It keeps the
 * order of what survives, so backtracking and the order of variables are undisturbed. It runs on
 * the host, and charges estimate_collect for each word that it marks, scans or moves. */
#pragma once

#include "emu/core/machine.h"

/* The machine stands at STEP_DISPATCH, at the entry of a predicate with so many arguments, or with
 * `returned`, just after a call. */
void collect_garbage(Machine *machine, uint32_t arity, bool returned);
