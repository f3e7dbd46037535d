/* Tells a plain cache of the accesses. It holds no data, so it can be told late, as long as it is
 * told in order, and a path gathers several touches first.
 *
 * Most are *tested*: one branch finds that all were hits, which change nothing, and only otherwise
 * does the code go through them one by one. The host cannot predict a miss, though, and a wrong
 * guess costs it as much as twenty updates of the cache. So where the survey has seen many misses,
 * the cache is *updated* without a test or a branch.
 */
#include "emu/core/cache_miss.h"
#include "emu/core/native/translation.h"

enum {
    MOST_WORDS = 16, /* of a touch. Its blocks lie in different lines, so their order is free */
    CERTAIN = 1000,  /* as a risk */
    RISKY = 50,      /* for each block, where a test's wrong guesses cost as much as updates */
    DOUBT = 8,       /* hits that are added to the survey's, since a few samples prove little */
    /* EVICTED times this is 1 for each clean block, and 3 + (1 << DIRTY_SHIFT) for a dirty one. */
    MARK_INVERSE = -255,
    DIRTY_SHIFT = 18
};

_Static_assert(LINE_CLEAN == 1 && LINE_DIRTY == 3, "a bit allows reading, and the next writing");
_Static_assert((uint32_t)BLOCK_CLEAN *MARK_INVERSE == 1 &&
                   (uint32_t)BLOCK_DIRTY * MARK_INVERSE == 3 + (1 << DIRTY_SHIFT) &&
                   TICK_STEPS <= 1 << (32 - DIRTY_SHIFT),
               "the evictions between two ticks can be told from their sum");

void count_evictions(Machine *machine, uint32_t evicted)
{
    const uint32_t counts = evicted * MARK_INVERSE;
    const uint64_t writebacks = counts >> DIRTY_SHIFT;
    count_plain_misses(&machine->cache, counts % (1 << DIRTY_SHIFT) - 2 * writebacks, writebacks);
}

/* count_evictions for the ledger at RDX, and for what EVICTED has gained since it was RAX. */
static void write_billing_routine(Translation *translation, uint8_t **code)
{
    const Cache *cache = &translation->machine->cache;
    x86(code, X86_SUBTRACT, RAX, in_register(EVICTED));
    x86_multiply(code, RAX, RAX, -MARK_INVERSE);
    x86(code, X86_LOAD, RCX, in_register(RAX));
    x86_shift(code, 0, VARIANT_RIGHT, RCX, DIRTY_SHIFT);
    x86_immediate(code, X86_AND, in_register(RAX), (1 << DIRTY_SHIFT) - 1);
    x86(code, X86_SUBTRACT, RAX, in_register(RCX));
    x86(code, X86_SUBTRACT, RAX, in_register(RCX));
    x86(code, WIDE | X86_ADD_TO, RAX, at_offset(RDX, offsetof(Counters, misses)));
    x86(code, WIDE | X86_ADD_TO, RCX, at_offset(RDX, offsetof(Counters, writebacks)));
    x86_multiply(code, RAX, RAX, (int32_t)cache->miss_cycles);
    x86_multiply(code, RCX, RCX, (int32_t)cache->writeback_cycles);
    x86(code, X86_ADD, RAX, in_register(RCX));
    x86(code, WIDE | X86_ADD_TO, RAX, at_offset(RDX, offsetof(Counters, stall_cycles)));
    x86_alone(code, X86_RETURN, 0);
}

static int32_t line_mask(const Translation *translation)
{
    return (int32_t)translation->machine->cache.set_mask * BLOCK_WORDS;
}

/* Does what an access of the place_in_map in EAX does to the cache, be it a hit or a miss. On a hit
 * the old block and the new are one, and their marks cancel. `known` is the block, or 0. */
static void write_update(Translation *translation, uint8_t **code, Address known, bool is_write)
{
    const HostOperand old = at_index(MEMORY, RDX, 0, 0), new = at_index(MEMORY, RAX, 0, 0);
    HostOperand line = at_offset(MEMORY, FIRST_LINE + ((int32_t)known & line_mask(translation)));
    if (!known) {
        x86_immediate(code, X86_AND, in_register(RAX), -BLOCK_WORDS);
        x86(code, X86_LOAD, RCX, in_register(RAX));
        x86_immediate(code, X86_AND, in_register(RCX), line_mask(translation));
        line = at_index(MEMORY, RCX, 0, FIRST_LINE);
    }
    x86(code, X86_LOAD, RDX, line);
    x86(code, X86_STORE, RAX, line);
    x86(code, X86_ADD, EVICTED, old);
    if (is_write) {
        x86(code, X86_SUBTRACT, EVICTED, new);
        x86_immediate(code, X86_STORE, old, LINE_EMPTY);
        x86_immediate(code, X86_STORE, new, BLOCK_DIRTY);
    } else {
        x86(code, X86_LOAD, RCX, new);
        x86(code, X86_SUBTRACT, EVICTED, in_register(RCX));
        x86_immediate(code, X86_STORE, old, LINE_EMPTY);
        x86_immediate(code, X86_OR, in_register(RCX), BLOCK_CLEAN);
        x86(code, X86_STORE, RCX, new);
    }
}

void write_touch_routines(Translation *translation)
{
    uint8_t **code = &translation->code;
    for (unsigned is_write = 0; is_write < 2; is_write++) {
        translation->touch_routines[is_write] = *code;
        write_update(translation, code, 0, is_write);
        x86_alone(code, X86_RETURN, 0);
    }
    translation->billing_routine = *code;
    write_billing_routine(translation, code);
}

static bool is_fixed(Touch touch)
{
    return touch.holder == NO_REGISTER;
}

static int32_t last_word(Touch touch)
{
    return (int32_t)((uint32_t)touch.first + touch.words - 1);
}

/* Widens a touch to cover another, if the two meet. A fixed one is a single block's first word. */
static bool merge(Touch *into, Touch other)
{
    const int32_t first = MIN(into->first, other.first);
    const int64_t words = (int64_t)MAX(last_word(*into), last_word(other)) + 1 - first;
    if (into->holder != other.holder || words > MIN(into->words + other.words, MOST_WORDS)) {
        return false;
    }
    /* A write does all that a read of its word would. */
    const Touch *write = into->is_write ? into : &other;
    if (into->is_write != other.is_write && write->words != words) {
        return false;
    }
    *into = (Touch){first,
                    other.holder,
                    words,
                    write->is_write,
                    other.is_on_heap,
                    MIN(into->risk + other.risk, CERTAIN),
                    MIN(into->inner_risk + other.inner_risk, CERTAIN)};
    return true;
}

void touch(Translation *translation, Value address, bool is_write, const Spot *spot)
{
    State *state = &translation->state;
    const Address block = is_constant(address) ? address.number & -BLOCK_WORDS : 0;
    spend(state, TALLY_ACCESS);
    if (block && block == state->block) {
        return;
    }
    state->block = block;
    /* A ledger's misses are counted only after a test. */
    const float scale = state->ledger ? 0 : CERTAIN / (spot->accesses + DOUBT);
    const Touch next = {block ? (int32_t)block : address.number,
                        address.holder,
                        1,
                        is_write,
                        block || state->on_heap & holder_bit(address.holder),
                        (unsigned)(spot->detours * scale),
                        (unsigned)(spot->inner_detours * scale)};
    if (state->touch_count && merge(&state->touches[state->touch_count - 1], next)) {
        return;
    }
    if (state->touch_count == MOST_TOUCHES) {
        check_touches(translation);
    }
    state->touches[state->touch_count++] = next;
}

/* With a word in each, a span reaches all of its blocks, wherever it starts. */
static unsigned probe_count(Touch touch)
{
    return (touch.words + 2 * BLOCK_WORDS - 2) / BLOCK_WORDS;
}

/* As a place in the map, but for the holder. */
static int32_t probe_word(Touch touch, unsigned index)
{
    return (int32_t)((uint32_t)last_word(touch) - MIN(index * BLOCK_WORDS, touch.words - 1U) +
                     (touch.is_on_heap ? HEAP_SHIFT : 0));
}

/* As on top of a stack, where only new blocks miss. Testing the word before the span then saves
 * updating the block that it starts in. */
static bool starts_safely(Touch touch)
{
    return touch.words % BLOCK_WORDS != 1 && !touch.is_on_heap && touch.inner_risk < RISKY;
}

static bool is_risky(Touch touch)
{
    return touch.risk > (probe_count(touch) - starts_safely(touch)) * RISKY;
}

static void load_address(uint8_t **code, Touch touch, int32_t word)
{
    if (is_fixed(touch)) {
        x86_constant(code, RAX, (Address)word);
    } else {
        x86(code, X86_ADDRESS, RAX, at_offset(touch.holder, word));
    }
}

/* Leaves the host's zero flag set unless all are hits. */
static void write_test(Translation *translation, const Touch *spans, unsigned count)
{
    uint8_t **code = &translation->code;
    if (count == 1 && spans->words == 1) {
        x86_immediate_byte(code, X86_TEST,
                           at_index(MEMORY, spans->holder, 0, probe_word(*spans, 0)),
                           spans->is_write ? 2 : 1);
        return;
    }
    unsigned loads = 0;
    for (int is_write = 1; is_write >= 0; is_write--) {
        for (const Touch *span = spans; span < spans + count; span++) {
            for (unsigned index = 0; span->is_write == is_write && index < probe_count(*span);
                 index++) {
                x86(code, loads++ ? X86_AND_BYTE : X86_LOAD_BYTE, RAX,
                    at_index(MEMORY, span->holder, 0, probe_word(*span, index)));
            }
        }
        if (is_write && loads) {
            x86_shift(code, 0, VARIANT_RIGHT, RAX, 1);
        }
    }
}

/* Some touches that are checked together. The risky ones make one span, which is updated last. */
typedef struct {
    const Touch *first, *end;
    Touch tested[MOST_TOUCHES + 1];
    unsigned tested_count;
    Touch risky;             /* of no words, if there is none */
    int32_t lowest, highest; /* of the blocks that come after a part of it; or 0 */
} Group;

static void add_test(Group *group, Touch touch)
{
    unsigned index = 0;
    while (index < group->tested_count && !merge(&group->tested[index], touch)) {
        index++;
    }
    if (index == group->tested_count) {
        group->tested[group->tested_count++] = touch;
    }
}

/* A structure is built or read by several instructions, whose fetches come in between. */
static void extend_span(Group *group, const Touch *end)
{
    while (group->end + 1 < end && is_fixed(*group->end) && !is_risky(*group->end)) {
        const int32_t block = group->end->first;
        if ((group->lowest && (block < group->highest || block > group->lowest + MOST_WORDS)) ||
            !merge(&group->risky, group->end[1])) {
            return;
        }
        add_test(group, *group->end);
        group->lowest = group->lowest ? group->lowest : block;
        group->highest = block;
        group->end += 2;
    }
}

static Group gather(const Touch *first, const Touch *end)
{
    Group group = {first, first};
    while (group.end < end && !is_risky(*group.end)) {
        add_test(&group, *group.end++);
    }
    if (group.end < end) {
        group.risky = *group.end++;
        if (!is_fixed(group.risky)) {
            extend_span(&group, end);
        }
        if (starts_safely(group.risky)) {
            add_test(&group, (Touch){group.risky.first - 1, group.risky.holder, 1,
                                     group.risky.is_write, group.risky.is_on_heap});
        }
    }
    return group;
}

/* Goes through the group's touches in their true order. */
static void write_detour(Translation *translation, const Group *group)
{
    uint8_t **aside = &translation->aside;
    const Counters *ledger = translation->state.ledger;
    if (ledger) {
        x86_alone(aside, X86_PUSH, EVICTED);
    }
    for (const Touch *each = group->first; each < group->end; each++) {
        for (unsigned index = 0; index < probe_count(*each); index++) {
            load_address(aside, *each, probe_word(*each, index));
            x86_jump(aside, AS_CALL, translation->touch_routines[each->is_write]);
        }
    }
    if (ledger) {
        x86_alone(aside, X86_POP, RAX);
        x86_constant(aside, RDX, (uintptr_t)ledger);
        x86_jump(aside, AS_CALL, translation->billing_routine);
    }
    x86_jump(aside, ALWAYS, translation->code);
}

static void write_group(Translation *translation, const Group *group)
{
    uint8_t **code = &translation->code;
    const Touch risky = group->risky;
    if (group->tested_count) {
        write_test(translation, group->tested, group->tested_count);
        x86_jump(code, IF_EQUAL, translation->aside);
    }
    if (group->lowest) {
        /* The order matters if the span shares a line with one of those blocks. */
        load_address(code, risky, (int32_t)((uint32_t)last_word(risky) - group->lowest));
        x86_immediate(code, X86_AND, in_register(RAX), line_mask(translation) + BLOCK_WORDS - 1);
        x86_immediate(code, X86_COMPARE, in_register(RAX),
                      group->highest - group->lowest + BLOCK_WORDS + (int32_t)risky.words - 1);
        x86_jump(code, IF_CARRY, translation->aside);
    }
    for (unsigned index = 0; risky.words && index < probe_count(risky) - starts_safely(risky);
         index++) {
        load_address(code, risky, probe_word(risky, index));
        write_update(translation, code, is_fixed(risky) ? risky.first : 0, risky.is_write);
    }
    if (group->tested_count) {
        write_detour(translation, group);
    }
}

void check_touches(Translation *translation)
{
    State *state = &translation->state;
    const Touch *end = state->touches + state->touch_count;
    for (const Touch *first = state->touches; first < end;) {
        const Group group = gather(first, end);
        write_group(translation, &group);
        first = group.end;
    }
    state->touch_count = 0;
}

void restore_touches(Translation *translation, const State *state)
{
    for (const Touch *each = state->touches; each < state->touches + state->touch_count; each++) {
        const Address base = is_fixed(*each) ? 0 : translation->held[each->holder - R8];
        for (unsigned word = 0; word < each->words; word++) {
            cache_access(&translation->machine->cache, base + each->first + word, each->is_write);
        }
    }
}
