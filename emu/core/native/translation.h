/* What the native loop's files share. */
#pragma once

#include <glib.h>
#include <stddef.h>

#include "emu/core/clock.h"
#include "emu/core/microprogram.h"
#include "emu/core/native/survey.h"
#include "emu/core/native/x86.h"
#include "firmware/action.h"
#include "firmware/tally.h"

/* RAX, RCX and RDX are for a moment's use, and R8 to R15 hold values. */
#define MEMORY RBX  /* both the words and the cache's map */
#define MACHINE RBP /* points MACHINE_BIAS bytes into it, so that more offsets fit a byte */
#define EVICTED RSI /* the sum of the marks of the blocks that have left the cache */
#define TALLY RDI

enum {
    MACHINE_BIAS = 128,
    HOLDERS = 8,
    KEPT_ARGUMENTS = 8, /* the others are read from memory each time */
    SLOTS = REGISTER_LIMIT + KEPT_ARGUMENTS,
    MOST_TOUCHES = 6,
    EVERY_TAG = (1 << TAG_COUNT) - 1,
    /* The clock is looked at once in so many steps, so the code is left that long before a tick
     * that is not idle. */
    CLOCK_MARGIN = 64,
    NO_WAY = MOST_WAYS,

    CODE_BYTES = 16 << 20,
    MOST_RECORDS = 1 << 16, /* of each kind: exits, junctions, bills and constants */
    TARGETS = 1 << 16,
    GUARDED_KEY = 0x40008000 /* is added to P to find the code that starts within a guard */
};

typedef enum {
    AT_HOME,     /* only in machine->registers */
    AS_CONSTANT, /* `tag` and `number` */
    AS_SUM,      /* `tag`, and the holder's low 32 bits plus `number` */
    AS_BLEND,    /* that sum, with the tag of the holder that `tag` names */
    AS_WORD      /* the holder has the tag too */
} Form;

/* What a register of the machine is known to hold. A holder never changes while it is in use. */
typedef struct {
    int32_t number;
    uint8_t form, tag, holder;
    bool is_unsaved : 1; /* its home is out of date */
    bool is_code : 1;    /* a constant made from P, so the word there is a constant too */
} Value;

/* What the ALU has seen and made. */
typedef struct {
    Value left, right, result, tested;
    HostCondition overflow;
} Transfer;

/* Accesses of neighbouring words that the cache has not yet been told of. */
typedef struct {
    int32_t first;
    unsigned holder : 5; /* that is added to `first`, or NO_REGISTER */
    unsigned words : 5;
    unsigned is_write : 1, is_on_heap : 1;
    unsigned risk : 10, inner_risk : 10; /* the survey's two kinds of detour, per thousand runs */
} Touch;

typedef enum {
    FLAG_CLEAR,
    FLAG_SET,
    FLAG_UNKNOWN
} FlagKnowledge;

/* What a stretch of a path within one instruction costs, for an observer that keeps ledgers. */
typedef struct Bill {
    uint64_t count; /* of the runs that ended with it, or were counted there */
    uint64_t tally;
    Counters *ledger;
    struct Bill *before;
} Bill;

/* All that is known at one point of a path. */
typedef struct {
    uint64_t tally; /* that is yet to be added to TALLY */
    uint16_t step;
    uint8_t touch_count;
    uint8_t narrow;             /* a bit for each holder whose upper half is zero */
    uint8_t on_heap, on_stacks; /* and for each that is known to point into those areas */
    uint8_t flags[2];           /* `writing`, and `guarded`, which is always known */
    bool has_branched;          /* it has got as far as this step's test, on another path */
    bool has_guessed;           /* and there a guess at P was wrong */
    uint8_t ruled_out;          /* a bit for each way of this step that another path has taken */
    bool is_announced; /* the observer needs no more word of the instruction that is next */
    Address address;   /* of the instruction under way */
    Address block;     /* that was last touched, if that is known; else 0 */
    float weight;      /* how often the survey suggests that the machine came this way */

    /* The steps since the clock was looked at, and a bit for each number of them after which the
     * machine could pause, and after which an instruction began. */
    uint32_t elapsed;
    uint64_t places, starts;

    bool knows_account;
    const void *account;
    Counters *ledger;
    Bill *bill;        /* the last that has not been counted */
    uint64_t unbilled; /* a tally */

    Value values[SLOTS];
    uint32_t tags[HOLDERS]; /* that a holder's word may have */
    Touch touches[MOST_TOUCHES];
} State;

typedef struct {
    uint8_t *jump;         /* that leads here, or NULL if no path is to grow from it */
    const uint8_t *sequel; /* if it is for the clock, where the code can go on */
    unsigned heat;
    bool is_target; /* it was to jump to an address that has no code yet */
    State state;
} Exit;

/* A place where paths may meet, if they agree on its key. */
typedef struct Junction {
    struct {
        const void *account;
        Address next, alternative; /* P and ELSE, or 0 if they are not known */
        uint32_t flags[2];
    } key;
    unsigned copies;     /* of what follows, for paths that have passed it by */
    float claimed;       /* their weights */
    const uint8_t *code; /* that all other paths share, or NULL */
    struct Junction *next;
} Junction;

typedef struct Translation {
    /* The code reaches these by their distance, so they share its mapping. */
    Address target_keys[TARGETS]; /* by their low bits */
    const uint8_t *targets[TARGETS];
    Word tag_words[TAG_COUNT], tag_mask;
    uint64_t held[HOLDERS], tally, evicted; /* as the code left them */

    Machine *machine;
    uint64_t counted; /* TALLY, as far as it is in the machine's counters */
    Stop stop;        /* that the observer or a tick has asked for */

    /* What the code was made for */
    const Observer *observer;
    uint64_t collections; /* a collection moves code, and the constants in it */
    Address code_top;     /* no code above this was there to be translated */

    /* native.c */
    uint64_t effort; /* that has been spent, in steps that were surveyed */
    uint64_t renewal, tick, sample_at, sample_end;
    float sample_weight;
    bool is_at_target;
    unsigned strays;

    uint8_t *code, *aside; /* where paths grow, and the code that they seldom run */
    const uint8_t *enter, *resume, *leave, *touch_routines[2], *billing_routine;
    unsigned exit_count, junction_count, bill_count, constant_count;

    State state;
    unsigned locked; /* a bit for each holder that this step needs */
    unsigned clock, used[HOLDERS];

    uint64_t constants[MOST_RECORDS];
    Survey survey;
    Junction junctions[MOST_RECORDS];
    Bill bills[MOST_RECORDS];
    Exit exits[MOST_RECORDS];
    _Alignas(4096) uint8_t code_space[CODE_BYTES];
    uint8_t aside_space[CODE_BYTES];
} Translation;

#define IN_MACHINE(field) at_offset(MACHINE, (int32_t)offsetof(Machine, field) - MACHINE_BIAS)

static inline Value constant_value(Word word)
{
    return (Value){word_integer(word), AS_CONSTANT, word_tag(word), NO_REGISTER};
}

static inline bool is_constant(Value value)
{
    return value.form == AS_CONSTANT;
}

static inline unsigned holder_bit(HostRegister holder)
{
    return 1U << (holder - R8);
}

/* True of a set of bits that has at most one. */
static inline bool is_single(uint32_t set)
{
    return (set & (set - 1)) == 0;
}

static inline bool is_held(Value value)
{
    return value.form >= AS_SUM;
}

/* Of a value whose tag is in a holder. */
static inline HostRegister tag_holder(Value value)
{
    return value.form == AS_BLEND ? value.tag : value.holder;
}

static inline Word instruction_of(const State *state)
{
    return make_word(state->values[REGISTER_IR].tag, state->values[REGISTER_IR].number);
}

static inline void spend(State *state, uint64_t tally)
{
    state->tally += tally;
    state->unbilled += tally;
    state->elapsed += tally / TALLY_STEP;
}

/* paths.c. Both give the number of steps that they have translated. */
unsigned grow_from_exit(Translation *translation, const Exit *exit);
/* Starts at an instruction or, if the address is ENTRY_CONTINUE or ENTRY_FAIL, at that step. */
unsigned grow_from_entry(Translation *translation, Spot *spot, bool guarded);
bool has_room(const Translation *translation);
bool may_translate(const Translation *translation, Address address);

/* branches.c. These give the way that the path takes, or NO_WAY if the survey knows of none. */
unsigned translate_test(Translation *translation, const Action *action, const Spot *spot,
                        const Transfer *transfer);
unsigned translate_dispatch(Translation *translation, const Spot *spot);
/* May make a constant of the value that the step is to put in P. */
void guess_target(Translation *translation, const Spot *spot, unsigned way, Value *target);

/* steps.c. The first gives the way, as translate_test does. */
unsigned translate_step(Translation *translation, const Spot *spot);
/* The fetch with which the spot's step ends its instruction. */
void translate_fetch(Translation *translation, const Spot *spot);

/* doors.c */
void write_doors(Translation *translation);
/* Leaves in the present state if the condition holds. */
Exit *add_exit(Translation *translation, HostCondition condition, bool may_grow);
/* Adds the waiting tally and leaves if a tick is due, or near. Else goes on, or to `target`. */
Exit *check_clock(Translation *translation, const uint8_t *target);
/* Runs code until it leaves, and brings the machine up to date. It goes on past idle ticks before
 * the step `until`. A tick that is near must be idle. */
Exit *run_code(Translation *translation, const uint8_t *code, uint64_t until);
/* Calls the observer's hook for the next instruction. */
void write_pause(Translation *translation);

/* bills.c. They do nothing unless the observer keeps ledgers. */
void write_bill(Translation *translation);
/* The path will not know its past beyond this point, so it counts its bills. */
void count_bills(Translation *translation);
/* After the code has left. */
void restore_bills(Machine *machine, const State *state);
/* Enters all that has been counted in the ledgers, and drops the bills. */
void pay_bills(Translation *translation);

/* values.c. A slot is a RegisterNumber, or REGISTER_LIMIT plus the number of an argument. */
HostRegister take_holder(Translation *translation, bool is_narrow);
Value load_word(Translation *translation, HostOperand place);
Value slot_value(Translation *translation, unsigned slot);
void set_slot(Translation *translation, unsigned slot, Value value);
void save_registers(Translation *translation);
/* Forgets the scratch registers that are not among the live ones. */
void drop_scratch(State *state, uint32_t live);
/* Gives the busiest registers, and those that `more` has a bit for, the holders that they have
 * wherever paths meet. All else is saved and forgotten, but for constants in P, IR and ELSE. */
void settle_registers(Translation *translation, uint32_t more);
uint32_t possible_tags(const Translation *translation, Value value);
HostOperand pooled(Translation *translation, uint64_t constant);
/* These give the holder if it will do, and else compute into `spare`. */
HostRegister number_in(Translation *translation, Value value, HostRegister spare);
HostRegister word_in(Translation *translation, Value value, HostRegister spare);
/* An operation of the host on a register and a value's number. It may change RCX. */
void combine(Translation *translation, unsigned opcode, HostRegister into, Value value);
void store_word(Translation *translation, HostOperand place, Value value);
/* After the code has left: brings every register home. */
void restore_registers(Translation *translation, const State *state);

/* touches.c. An address is a constant, or a sum with a narrow holder whose area is known. */
void write_touch_routines(Translation *translation);
void touch(Translation *translation, Value address, bool is_write, const Spot *spot);
void check_touches(Translation *translation);
/* Counts the misses that a value of EVICTED stands for. */
void count_evictions(Machine *machine, uint32_t evicted);
/* After the code has left: tells the cache of the accesses that were waiting. */
void restore_touches(Translation *translation, const State *state);
