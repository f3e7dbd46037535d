/* Chrome's trace events, for Perfetto: one track of calls, and one for each kind of event. A slice
 * is written when it ends, so memory does not grow with the run. Times are in cycles. */
#pragma once

#include <stdio.h>

#include "emu/observe/profile/call_tree.h"

typedef struct Timeline Timeline;

Timeline *timeline_begin(FILE *out, const Description *machine, uint64_t shortest);
/* All slices must have been ended. It frees the timeline. */
void timeline_end(Timeline *timeline);

/* Each says what goes on from now; NULL is nothing. Equal names must be the same pointer. */
void timeline_context(Timeline *timeline, const Context *context, uint64_t now);
void timeline_event(Timeline *timeline, unsigned track, const char *kind, const char *name,
                    uint64_t now);
