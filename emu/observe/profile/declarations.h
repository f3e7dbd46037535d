/* What a program declares for the profiler (docs/profile.md). Declarations are comments, so that
 * they change nothing in the machine, not even the number of an atom.
 *
 *     % profile: event KIND during|from PREDICATE [in CALLER] as NAME
 *     % profile: count KIND at PREDICATE [in CALLER]
 */
#pragma once

#include "emu/observe/arrival.h"
#include "emu/observe/routines.h"

typedef enum {
    DECLARE_DURING, /* the event lasts as long as the call */
    DECLARE_FROM,   /* it lasts to the end of the calling clause */
    DECLARE_COUNT
} DeclarationForm;

typedef struct {
    DeclarationForm form;
    const char *kind, *predicate, *caller; /* from routines_keep; `caller` may be NULL */
    const char *name;                      /* an event's template */
    const char *file;
    Position position;
} Declaration;

typedef struct {
    GPtrArray *all; /* of Declaration */
    unsigned sources_read;
} Declarations;

void declarations_initialise(Declarations *declarations);
void declarations_destroy(Declarations *declarations);

/* Reads the loaded files that have not been read yet, and warns of faulty declarations. */
void declarations_read(Declarations *declarations, Routines *routines, const Runtime *runtime);

/* Warns of those that name no predicate. Some are made only when first called, so this comes after
 * the run. */
void declarations_check(const Declarations *declarations, const Runtime *runtime);
