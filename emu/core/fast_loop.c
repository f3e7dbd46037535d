/* The fast loop: the microprogram as threaded code, with the busy registers in the host's. Its body
 * is written by the microassembler, in terms of these macros:
 *
 *   READ(address, register), WRITE(address, register)  move MDR through the cache
 *   GO(step, tally)             ends a step, or begins an instruction
 *   NEXT(tally)                 ends a step, and the instruction by fetching the next
 *   ESCAPE(escape, first, second, tally)
 *   CHECK_CLOCK(step, pending, KEEP(register)...)  heads a loop, and names what is live
 *   ALERT(step, pending, KEEP(register)...)        heads a step that tells of a hooked variable
 *   FORGET(register)            clears a scratch register
 */

/* It has a thousand calls of the cache's slow path, and can keep its values in host registers
 * across them only if it sees that they change few. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
#pragma GCC target("general-regs-only")
#define KEEPS_REGISTERS __attribute__((noinline, no_caller_saved_registers))
#else
#define KEEPS_REGISTERS __attribute__((noinline))
#endif

#include "emu/core/cache_miss.h"
#include "emu/core/datapath.h"
#include "emu/core/microprogram.h"
#include "firmware/tally.h"
#include "generated/microprogram.inc"

#define LIKELY(condition) __builtin_expect_with_probability(condition, 1, 0.9)
#define SELDOM(condition) __builtin_expect_with_probability(condition, 0, 0.9)
#define UNLIKELY(condition) __builtin_expect(condition, 0)
#define KEEP(name) registers->name = name
#define FORGET(name) name = 0

#define PLACE(address, number)                                                                     \
    (may_point_anywhere(number) ? place_in_map(address)                                            \
                                : (address) + (points_into_heap(number) ? HEAP_SHIFT : 0))
#define ACCESS(address, place, state)                                                              \
    if (UNLIKELY(residency[host_index(place)] < (state))) {                                        \
        ((state) == LINE_DIRTY ? write_miss : read_miss)(machine, address);                        \
    }
#define READ(address, number)                                                                      \
    ACCESS(address, PLACE(address, number), LINE_CLEAN)                                            \
    MDR = memory[host_index(address)]
#define WRITE(address, number)                                                                     \
    ACCESS(address, PLACE(address, number), LINE_DIRTY)                                            \
    memory[host_index(address)] = MDR

#define GO(number, more)                                                                           \
    do {                                                                                           \
        tally += (more);                                                                           \
        goto step_##number;                                                                        \
    } while (0)

#define DISPATCH() goto * machine->starts[(IR >> OPCODE_SHIFT) - FIRST_OPCODE]
#define NEXT(more)                                                                                 \
    do {                                                                                           \
        ACCESS(P, P + HEAP_SHIFT, LINE_CLEAN)                                                      \
        IR = memory[host_index(P++)];                                                              \
        tally += (more);                                                                           \
        if (UNLIKELY((int64_t)tally < 0)) {                                                        \
            goto tick;                                                                             \
        }                                                                                          \
        DISPATCH();                                                                                \
    } while (0)

#define ALERT(number, pending, ...)                                                                \
    {                                                                                              \
        __VA_ARGS__                                                                                \
        tally += (pending);                                                                        \
        machine->step = number;                                                                    \
        goto leave;                                                                                \
    }
/* The steps that are lent for a pause make no tick. */
#define CHECK_CLOCK(number, pending, ...)                                                          \
    if (UNLIKELY((int64_t)(tally + (pending)) < 0) &&                                              \
        (!machine->watched || (int64_t)(tally + (pending)-TICK_STEPS * TALLY_STEP) < 0))           \
    ALERT(number, pending, __VA_ARGS__)

#define ESCAPE(which, first, second, more)                                                         \
    do {                                                                                           \
        machine->escape = which;                                                                   \
        machine->escape_arguments[0] = first;                                                      \
        machine->escape_arguments[1] = second;                                                     \
        ALERT(STEP_ESCAPED, more, )                                                                \
    } while (0)

#define X(number) | 1U << (number)
_Static_assert((0 EACH_ENTRY(X)) == (1U << ENTRY_CONTINUE | 1U << ENTRY_FAIL),
               "the two entries must be the first steps of the control store");
#undef X

static KEEPS_REGISTERS void any_miss(Machine *machine, Address address, bool is_write)
{
    cache_miss(&machine->cache, address, is_write);
}

static __attribute__((noinline)) void read_miss(Machine *machine, Address address)
{
    if (machine->cache.is_plain) {
        plain_cache_miss(&machine->cache, address, false);
    } else {
        any_miss(machine, address, false);
    }
}

static __attribute__((noinline)) void write_miss(Machine *machine, Address address)
{
    if (machine->cache.is_plain) {
        plain_cache_miss(&machine->cache, address, true);
    } else {
        any_miss(machine, address, true);
    }
}

/* An observer's pauses are detours in the table of starts, so they cost nothing when unused. */
static __attribute__((noinline)) void fill_starts(Machine *machine, const Observer *observer,
                                                  const void *const *starts, const void *before,
                                                  const void *after)
{
    for (unsigned code = 0; code < OPCODE_LIMIT; code++) {
        const Opcode opcode = opcode_of_run(code);
        const Pause pause = !observer                              ? PAUSE_NEVER
                            : observer->pause && !observer->ledger ? observer->pause(opcode)
                                                                   : PAUSE_AFTER;
        machine->starts[code] = pause == PAUSE_NEVER    ? starts[opcode]
                                : pause == PAUSE_BEFORE ? before
                                                        : after;
    }
    machine->pausing_for = observer;
}

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
void run_fast_loop(Machine *machine, const Observer *observer)
{
#define X(opcode) [opcode] = &&opcode_##opcode,
    static const void *const starts[OPCODE_LIMIT] = {EACH_OPCODE(X)};
#undef X
    if (!machine->starts[0] || machine->pausing_for != observer) {
        fill_starts(machine, observer, starts, &&tick, &&pause_after);
    }
    Registers *const registers = &machine->registers;
    Word *const memory = machine->memory.words;
    const uint8_t *const residency = machine->memory.residency;
#define X(name, type, abilities, meaning)                                                          \
    __attribute__((unused)) uint64_t name = (abilities)&REGISTER_BUSY ? registers->name : 0;
    REGISTERS(X)
#undef X

    const uint64_t first_tally = tally_for(machine->next_tick - machine->counters.steps);
    uint64_t tally = first_tally;

    switch (machine->step) {
#define X(number)                                                                                  \
    case number:                                                                                   \
        goto entry_##number;
        EACH_ENTRY(X)
#undef X
    default:
        if (machine->starts[instruction_opcode(IR)] == &&tick) {
            goto *starts[instruction_opcode(IR)];
        }
        DISPATCH();
    }

pause_after:
    /* Steps lent to the tally turn it negative, which the instruction's end will see. */
    tally += TICK_STEPS * TALLY_STEP;
    machine->counters.steps -= TICK_STEPS;
    machine->watched = IR;
    goto *starts[instruction_opcode(IR)];

#define MICROPROGRAM_BODY
#include "generated/microprogram.inc"

tick:
    machine->step = STEP_DISPATCH;
leave:
#define X(name, type, abilities, meaning)                                                          \
    if ((abilities)&REGISTER_BUSY) {                                                               \
        KEEP(name);                                                                                \
    }
    REGISTERS(X)
#undef X
    counters_add_tally(&machine->counters, tally - first_tally);
}
