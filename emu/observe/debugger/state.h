/* What the engine's files share. */
#pragma once

#include <stdatomic.h>

#include "emu/observe/debugger/coroutine.h"
#include "emu/observe/debugger/relocation.h"
#include "emu/observe/debugger/views.h"
#include "emu/observe/debugger/world.h"
#include "emu/observe/source/search.h"

/* Where the machine stands, and how it came there. */
typedef struct {
    Counters now, before; /* at this step and at the last one that was seen */
    bool measuring;
    bool stepped; /* the last one seen was the step before */
    bool between; /* an instruction is about to begin */

    uint64_t entered; /* the inferences whose first instruction has been reached */
    bool entering;    /* this is the first instruction of an inference */
    bool called;      /* or of a part, or of an inference that woken hooks had put off */

    uint64_t ports, ports_before; /* so far, and before this step; only if following is whole */

    /* As they were when the instruction at hand began. */
    Address address, frame, continuation, choice;
    uint32_t level;
    Word instruction;

    Registers earlier; /* before the last step, if `stepped` */

    CacheEvent events[KEPT_CACHE_EVENTS]; /* a ring */
    uint64_t event_count;
} Moment;

/* Where a move ends, if no breakpoint comes first. */
typedef struct {
    enum {
        GOAL_NONE,
        GOAL_COUNT,
        GOAL_CALL,
        GOAL_DEPTH
    } kind;
    TimeUnit unit;
    uint64_t count; /* of units, or the greatest depth */
    char *name;
} Goal;

typedef struct {
    Outcome outcome;
    const Breakpoint *hit;
    uint64_t step;
    uint64_t port; /* which of those at this step is meant, or 0 */
} Halt;

/* On the way to a breakpoint on a call, the fast loops run, and pause after the calls that matter.
 */
typedef struct {
    bool is_on;
    uint64_t from;       /* the step before which the move takes single steps all the same */
    uint64_t inferences; /* these two are the machine's own counts: at the last instruction seen */
    uint64_t until;      /* and when the moment is next brought up to date */
    bool has_entered, has_called_part; /* in the instruction before such a moment */
} Hurry;

typedef struct {
    Goal goal;
    bool heeds_breakpoints;
    bool restarts, rewinding;
    Halt arrival;      /* what reaching the goal means */
    bool follows;      /* the source, all the way from the start */
    int64_t ports_due; /* to step by, once that has told how many have passed */

    /* A search runs through the steps from `from` to before `until`, and notes the last halt. */
    bool searches;
    uint64_t from, until;
    Halt found;

    Hurry hurry;
} Move;

/* What is known of an address of code. */
typedef struct {
    Address address;
    bool starts_block, is_goal;
    const Breakpoint *call, *line;
} Mark;

enum {
    KEPT_MARKS = 4096
};

typedef struct {
    GString *typed;
    bool has_ended; /* nothing more will be typed */
    GArray *answers;
    GStringChunk *texts;
    unsigned answers_passed; /* so many are no reason to wait */

    /* How far this run has come. */
    size_t read;
    unsigned answers_met;
    Wait wait;
} Conversation;

static inline Counters measured_so_far(const Runtime *runtime)
{
    Counters counters = runtime->measured;
    if (runtime->machine.measuring) {
        const Counters phase = counters_since(&runtime->machine.counters, &runtime->phase_start);
        counters_add(&counters, &phase);
    }
    return counters;
}

typedef struct {
    Ports *ports;         /* NULL while the machine runs free */
    const GArray *events; /* of the last instruction */
    Search *search;
    bool is_whole, keeps_search;
} Following;

struct Debugger {
    const Invocation *invocation;
    DebuggerSetting setting;
    World *world;
    Conversation conversation;
    Relocations *relocations;
    unsigned known_collections; /* those that an earlier run has noted */
    bool has_length;
    Counters length;
    Status status;

    /* The run at hand. */
    Coroutine *job;
    Runtime *runtime;
    GString *output, *messages;
    bool abandoning, ended;
    Moment moment;
    Following following;
    GHashTable
        *put_off; /* the environments of woken hooks that stand between a call and its code */

    Move move;
    Halt halt; /* OUTCOME_UNDER_WAY until the move is over */
    int64_t deadline;
    uint64_t yield_step; /* UINT64_MAX until the slice is over */
    uint64_t clock_step; /* when the host's clock was last read, which is slow in a browser */
    atomic_bool interrupted;

    GPtrArray *breakpoints;
    unsigned last_number;
    Observer call_pauses;   /* for a Hurry */
    Mark marks[KEPT_MARKS]; /* by address, as a direct-mapped cache */
};

/* pacing.c: the machine's Pacer, which runs on the job's thread. */
Pace pace_machine(void *context, Machine *machine);
/* How many units have passed. Of a unit under way, the ones before it. */
uint64_t moment_clock(const Moment *moment, TimeUnit unit);
/* True if the moment is the first of one more unit. */
bool moment_starts(const Moment *moment, TimeUnit unit);

/* conversation.c: a world's keyboard, and a JobSetting's take_answer. Both may wait. */
size_t read_keyboard(void *context, char *bytes, size_t most);
bool take_answer(void *context, const char *text, bool may_have_more);

/* descriptors.c: from the address of each word of a descriptor or its tables to a TableWord. */
GHashTable *survey_tables(const Runtime *runtime, Arena *arena);

/* following.c */
bool needs_whole_run(const Debugger *debugger);
void begin_following(Debugger *debugger);
void follow_instruction(Debugger *debugger);
void stop_following(Debugger *debugger);
/* The first two give NULL if there is none. */
const PortEvent *port_at_hand(const Debugger *debugger);
const Call *call_at_hand(const Debugger *debugger);
TermReader reader_at_hand(const Debugger *debugger);
/* Of NamedWord, for a TermReader: the query's variables, and those of the clause at hand. */
GArray *names_at_hand(const Debugger *debugger);
/* As find_variable, and then among the query's. */
NamedWord variable_at_hand(const Debugger *debugger, const char *name);

/* breakpoints.c */
void breakpoint_destroy(void *pointer);
void forget_marks(Debugger *debugger);
const Mark *mark_at(Debugger *debugger, Address address);
/* Brings the watchpoints up to date, and gives the first breakpoint that holds now, or NULL. */
const Breakpoint *check_breakpoints(Debugger *debugger);
Breakpoint *add_breakpoint(Debugger *debugger, BreakpointKind kind, size_t size, const char *text);

/* watchpoints.c: true if the word has changed in the last step. */
bool check_watchpoint(Debugger *debugger, Breakpoint *breakpoint);
void release_watchpoint(Breakpoint *breakpoint);
