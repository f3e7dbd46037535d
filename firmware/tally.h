/* The fast loop keeps four counters in one host register, 16 bits each, so that a whole run of
 * steps is counted by one addition. The steps are on top, where their overflow sets the sign. */
#pragma once

#include <stdint.h>

#define TALLY_INFERENCE UINT64_C(1)
#define TALLY_INSTRUCTION (UINT64_C(1) << 16)
#define TALLY_ACCESS (UINT64_C(1) << 32)
#define TALLY_STEP (UINT64_C(1) << 48)
