/* The predicates that a run has reached, under names that outlast its runtime. */
#pragma once

#include "emu/observe/place.h"

typedef struct {
    unsigned number;   /* from 0, in order of first sight */
    const char *label; /* predicate_label's, as UTF-8 without control characters */
    const char *class; /* or NULL */
    const char *file;  /* of its first clause, or NULL */
    uint32_t line;
} Routine;

typedef struct Routines Routines;

Routines *routines_create(void);
void routines_destroy(Routines *routines);

unsigned routine_count(const Routines *routines);

/* The routine whose code is at an address; for the jump that stands in for a predicate, the one
 * that it leads to. */
const Routine *routine_at(Routines *routines, const Runtime *runtime, Address address);

/* For what is no predicate, such as "(collector)". */
const Routine *routine_named(Routines *routines, const char *label);

/* A copy of a name, cleaned as a label is, that lasts as long as the routines. Equal names give
 * the same pointer, and NULL gives NULL. */
const char *routines_keep(Routines *routines, const char *name);

#define QUERY_LABEL "(query)"
