/* What the profiler's files share. */
#pragma once

#include "emu/observe/profile/call_tree.h"
#include "emu/observe/profile/declarations.h"
#include "emu/observe/profile/profile.h"
#include "emu/observe/profile/timeline.h"

enum {
    MOST_KINDS = 8,
    NO_ACCESS = SPACE_COUNT /* the place among the areas of steps that leave memory alone */
};

/* What is being worked on: a context, and for each kind of event a row. */
typedef struct {
    Context *context;
    ProfileRow *events[MOST_KINDS];
} Focus;

/* The focus that belongs to each environment and choice point, kept beside the local stack. */
typedef struct {
    void **cells;
    size_t words;
    unsigned kinds; /* that there is room for */
    GArray *trail;  /* changes to environments' events, for backtracking to undo */
} Shadow;

typedef struct {
    const Routine *routine;
    Site site;
    Counters own;
} LineCost;

typedef struct {
    Counters spent; /* first, since the machine points at it */
    LineCost *line;
    unsigned opcode;
} Ledger;

struct Profile {
    ProfileOptions options;
    Observer observer;
    Runtime *runtime;
    Routines *routines;
    Timeline *timeline;

    unsigned phases;
    bool counting;
    Counters last, total, phase_start; /* `last` is the machine's, when they were last charged */
    uint64_t inferences;               /* the machine's, at the last instruction that was seen */

    /* following.c */
    CallTree tree;
    Focus focus;
    Shadow shadow;
    ProfileCall *call;    /* in focus, if the options ask for calls */
    Address known_choice; /* choice points above this have no focus yet */

    /* events.c */
    Declarations declarations;
    const char *kinds[MOST_KINDS + 1], *counts[MOST_COUNTS + 1];
    unsigned kind_count;
    GHashTable *events[MOST_KINDS]; /* names to ProfileRow */
    GString *name;

    /* lines.c, at DETAIL_INSTRUCTIONS */
    GHashTable *lines, *ledgers;        /* sets of LineCost and of Ledger */
    GPtrArray *ledger_by_address;       /* the last that each address had */
    Counters opcodes[OPCODE_LIMIT + 1]; /* the last is for what comes before any instruction */

    /* At DETAIL_STEPS */
    const Firmware *firmware;
    Counters steps[CONTROL_STORE_STEPS], areas[SPACE_COUNT + 1];
};

#define COLLECTOR_LABEL "(collector)"

/* The measured cycles that have been charged. */
static inline uint64_t profile_clock(const Profile *profile)
{
    return counters_cycles(&profile->total) + counters_cycles(&profile->last) -
           counters_cycles(&profile->phase_start);
}

static inline Counters collector_share(const Counters *spent)
{
    return (Counters){.estimated_cycles = spent->collector_cycles,
                      .collector_cycles = spent->collector_cycles,
                      .collections = spent->collections};
}

/* lines.c. An account is the routine in focus. */
void lines_initialise(Profile *profile);
void lines_destroy(Profile *profile);
LineCost *find_line(Profile *profile, const Routine *routine, Place place);
Counters *find_ledger(void *context, const void *account, Address address, Word instruction);
/* Adds them to the lines and the opcodes, if what they hold counts. */
void empty_ledgers(Profile *profile, bool counts);

/* calls.c: the first starts a call of the context in focus. */
void begin_call(Profile *profile, CallKind kind);
void hold_call(const Profile *profile, ProfileCall **holder, ProfileCall *call);

/* following.c: moves the focus, after an instruction that may have been an inference. */
void follow_begin(Profile *profile);
void follow(Profile *profile, const Machine *machine, bool inferred);
void follow_end(Profile *profile);
void shadow_destroy(Shadow *shadow);

/* events.c */
void events_prepare(Profile *profile);
void events_destroy(Profile *profile);
/* The declarations that a call sets off, or NULL. */
GPtrArray *events_of_call(const Profile *profile, const Routine *caller, const Routine *callee);
/* Obeys those of one form, and gives a bit for each kind whose event has changed. */
unsigned events_obey(Profile *profile, const GPtrArray *declarations, DeclarationForm form,
                     const Arrival *arrival);
ProfileRow *event_named(Profile *profile, unsigned kind, const char *name);
