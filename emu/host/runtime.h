/* A machine together with all that its firmware calls out for. Runtimes share nothing.
 *
 *     Runtime *runtime = runtime_create(&description);
 *     load_file(runtime, "queens.pl");
 *     runtime_begin_measuring(runtime);
 *     Result result = query_once(runtime, ATOM_USER, goal, &arena, &answer);
 *     Counters counters = runtime_end_measuring(runtime);
 *     runtime_destroy(runtime);
 */
#pragma once

#include <glib.h>

#include "emu/core/machine.h"
#include "esp/compiler/base/term.h"

typedef struct Runtime Runtime;
typedef struct Program Program;
typedef struct Query Query;
typedef struct Diagnostics Diagnostics;
typedef struct Syntax Syntax;
typedef struct Streams Streams;
typedef struct Classes Classes;
typedef struct Loader Loader;
typedef struct Database Database;

struct Runtime {
    Machine machine;
    Atoms *atoms;
    Arena source;  /* holds the clauses of loaded programs */
    Arena scratch; /* for a built-in's own use; cleared when the next one starts */

    Diagnostics *diagnostics;
    Syntax *syntax; /* operators and the flags of the reader */
    Streams *streams;
    Program *program;
    Classes *classes;
    Database *database;
    Loader *loader;
    void *device; /* a job's own, for the built-ins that serve it */

    GPtrArray *channels; /* to the knowledge base machine's stores, or NULL */
    /* Set under a debugger, which runs a job again and again: see job_may_change_world. */
    bool (*may_change_world)(void *context);
    void *world;

    Query *query;          /* the innermost open query */
    bool unknown_fails;    /* calling an undefined predicate fails instead of raising an error */
    bool unknown_warns;    /* and says so */
    int halt_status;       /* after RESULT_HALTED */
    uint64_t cycle_budget; /* --max-cycles: for all measured phases together; 0 is no limit */
    Counters measured;     /* the sum of the finished measured phases */
    Counters phase_start;
};

/* Loads the library too. NULL if the host has no memory for the machine. */
Runtime *runtime_create(const Description *description);
void runtime_destroy(Runtime *runtime);

/* A measured phase starts with an empty cache. Only such phases are observed and count against
 * the budget. The end gives the phase's counters. */
void runtime_begin_measuring(Runtime *runtime);
Counters runtime_end_measuring(Runtime *runtime);

/* The formula for a host routine: estimate_call, charged for it on entry, and these. */
static inline void charge_words(Runtime *runtime, uint64_t count)
{
    machine_charge(&runtime->machine, count * runtime->machine.description.estimate_word);
}

static inline void charge_characters(Runtime *runtime, uint64_t count)
{
    machine_charge(&runtime->machine, count * runtime->machine.description.estimate_character);
}
