/* The PSI-II: registers, memory, cache and clock. It prints nothing and calls nothing outside
 * but its observer; whatever it cannot do, it stops for.
 */
#pragma once

#include <signal.h>

#include "emu/core/cache.h"
#include "emu/core/counters.h"
#include "emu/core/description.h"
#include "emu/core/memory.h"
#include "firmware/instruction.h"
#include "firmware/microstep.h"
#include "firmware/registers.h"

typedef struct Machine Machine;
typedef struct Onlooker Onlooker;

/* In the order of --loop's choices. */
typedef enum {
    LOOP_FAST, /* the fast loop, and the native one for code that runs long enough */
    LOOP_OBSERVED,
    LOOP_THREADED, /* the fast loop alone */
    LOOP_NATIVE    /* the native loop from the first step */
} Loop;

typedef enum {
    STOP_NONE,
    STOP_ESCAPE,      /* the microprogram asks the host for `escape` */
    STOP_ATTENTION,   /* between two instructions, because machine_needs_attention */
    STOP_LONG,        /* one instruction has gone on for long; running again goes on with it */
    STOP_FULL,        /* memory is full, and `full_space` is the largest space */
    STOP_CYCLE_LIMIT, /* the clock has reached `cycle_limit` */
    STOP_FAULT,       /* the microprogram has gone wrong, as `fault` says; it runs no more */
    STOP_OBSERVER     /* the observer asked */
} Stop;

/* One access of memory by a step. */
typedef struct {
    Address address;
    bool happened, is_write, is_fetch;
} Access;

typedef enum {
    PAUSE_NEVER,
    PAUSE_BEFORE,
    PAUSE_AFTER
} Pause;

/* An observer is called while a phase is measured, and only looks. Any hook may be NULL; one that
 * returns false stops the run. */
typedef struct {
    void *context;
    /* Before an instruction's first step. IR holds it, and P is the address after it. */
    bool (*instruction)(void *context, Machine *machine);
    /* After each step; `step` is its address in the control store. */
    bool (*step)(void *context, Machine *machine, unsigned step);
    /* At the start and the end of each measured phase. */
    void (*phase)(void *context, Machine *machine, bool starting);
    /* If set, `instruction` is sure to be called only where this says and after an escape, and not
     * before every instruction. It must not change during a machine's life. */
    Pause (*pause)(Opcode opcode);
    /* If set, what each instruction costs is added to the counters that this gives for it, some of
     * it only by native_forget. They may depend on `account`, which the hooks may change. */
    Counters *(*ledger)(void *context, const void *account, Address address, Word instruction);
    /* If set, the pauses are needed only at the addresses that this is true of. When that changes,
     * call native_forget. */
    bool (*cares_for)(void *context, Address address);
} Observer;

typedef enum {
    PACE_FREE, /* on to the next tick or escape: fewer than MOST_FREE_STEPS */
    PACE_STEP,
    PACE_STOP /* with STOP_OBSERVER */
} Pace;

/* A pacer says how far the machine may run before it is asked again, in measured phases and out of
 * them. It only looks, but may take its time: a debugger waits here. */
typedef struct {
    void *context;
    /* Before a step, when all that the host had to do is done. */
    Pace (*pace)(void *context, Machine *machine);
    /* A word has survived the collection under way. Each space's words come in order. It may be
     * NULL. */
    void (*survived)(void *context, Address from, Address to);
} Pacer;

/* The most steps between two checks of memory, limits and interrupts. */
enum {
    TICK_STEPS = 16384,
    MOST_FREE_STEPS = 2 * TICK_STEPS
};

struct Machine {
    Registers registers;
    Memory memory;
    Cache cache;
    Counters counters;
    Description description;
    const Firmware *firmware;
    char fault[512]; /* empty, until a loaded microprogram does what no machine could */

    unsigned step;         /* the next step's address in the control store, or STEP_DISPATCH */
    unsigned last_step;    /* that the observed loop made */
    unsigned last_way;     /* by which it left that step */
    unsigned held;         /* how long a multiplication or division has held its step */
    Access access;         /* the last step's, kept by the observed loop only */
    Word executed;         /* the last instruction, if attention was needed when it began; else 0 */
    Word watched;          /* for an observer: the last instruction, if it was one to pause after */
    Address code_top;      /* the first free word of the code space */
    Address rewritten_top; /* the host may change the code below this without saying so */

    uint32_t largest_frame; /* in words, that an instruction may allocate; the host keeps it */

    unsigned escape;
    Word escape_arguments[2];
    Space full_space;

    uint64_t next_tick; /* the step count at which memory and limits are next checked */
    uint64_t instructions_at_tick;
    uint64_t steps_before_long; /* at the first tick within the current instruction */
    unsigned ticks_in_instruction;
    uint64_t cycle_limit;      /* UINT64_MAX is none */
    uint64_t collect_at_words; /* a collection is due when this much memory is in use */
    uint64_t collect_at_step;
    bool collection_due;
    unsigned collection_bans; /* while not 0, the host holds addresses that must not move */
    uint64_t look_at_step;    /* now and then the host looks for a walk round a cyclic term */
    unsigned looks;           /* how many more calls it is to look at */
    volatile sig_atomic_t interrupted; /* a signal handler may set this */
    Address *alerts;                   /* hooked variables that have been bound and not yet woken */
    unsigned alert_count, alert_capacity;

    const Observer *observer;
    const Pacer *pacer;
    Onlooker *onlookers; /* of collections (collector.h) */
    bool measuring;
    Loop loop;
    uint64_t (*way_counts)[MOST_WAYS]; /* if set, the observed loop counts each step's ways here */

    const void *account;
    Counters *ledger; /* of the last instruction, or NULL */
    Counters billed;  /* `counters`, as far as they are in the ledgers */

    struct Translation *translation; /* the native loop's, or NULL */

    const Observer *pausing_for;      /* whose pauses `starts` has, or NULL */
    const void *starts[OPCODE_LIMIT]; /* the fast loop's, kept here to be one host step away */
};

static inline const Firmware *firmware_of(const Description *description)
{
    return description->firmware ? description->firmware : &builtin_firmware;
}

/* False if the host has no memory for it. */
bool machine_initialise(Machine *machine, const Description *description);
void machine_destroy(Machine *machine);

/* Runs on from `step`. After an escape, the host first sets that to one of the ENTRY_ steps. */
Stop machine_run(Machine *machine);

/* Stops the machine for good, and blames its last step. Only the first fault is kept. */
__attribute__((format(printf, 2, 3), cold)) void machine_fault(Machine *machine, const char *format,
                                                               ...);

/* The host's view of memory, which neither counts nor passes through the cache. */
static inline Word *machine_word(const Machine *machine, Address address)
{
    return &machine->memory.words[host_index(address)];
}

Address space_base(Space space);
/* The first free word of a space. */
Address machine_top(const Machine *machine, Space space);

uint32_t space_used(const Machine *machine, Space space);
uint64_t machine_used(const Machine *machine);

/* The most words of a space that the microprogram can take between two ticks. A step takes one, but
 * a call and an `allocate`, ten steps in all, can take a whole environment. */
static inline uint64_t most_growth(const Machine *machine, Space space)
{
    const uint64_t frames = space == SPACE_LOCAL ? TICK_STEPS / 8 : 0;
    return MOST_FREE_STEPS + UINT16_MAX + frames * machine->largest_frame;
}

/* True if memory can hold so many more words of a space; if not, `full_space` is set. */
bool machine_has_room(Machine *machine, Space space, uint64_t words);

/* Decides when the next collection is due. */
void machine_plan_collection(Machine *machine);

/* Takes words from the top of the code space, heap, global stack or trail. 0 if memory is full,
 * and then `full_space` is set. */
Address machine_allocate(Machine *machine, Space space, uint64_t words);

/* Makes sure that the host backs a space for this many words above its top. */
bool machine_reserve(Machine *machine, Space space, uint64_t words);

/* Notes that a hooked variable has been bound. */
void machine_alert(Machine *machine, Address cell);

/* Brings the last instruction's ledger up to date, and goes on to another, or to none. */
static inline void machine_turn_ledger(Machine *machine, Counters *next)
{
    if (machine->ledger) {
        const Counters spent = counters_since(&machine->counters, &machine->billed);
        counters_add(machine->ledger, &spent);
    }
    machine->billed = machine->counters;
    machine->ledger = next;
}

static inline bool machine_wants_collection(const Machine *machine)
{
    return machine->collection_due && !machine->collection_bans;
}

static inline bool machine_needs_attention(const Machine *machine)
{
    return machine->alert_count || machine->interrupted || machine->looks ||
           machine_wants_collection(machine);
}

static inline void machine_charge(Machine *machine, uint64_t cycles)
{
    machine->counters.estimated_cycles += cycles;
}
