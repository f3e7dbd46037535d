#include "emu/core/datapath.h"
#include "emu/core/microprogram.h"
#include "firmware/microstep.h"
#include "generated/microprogram.inc"

#define LIKELY(condition) (condition)
#define SELDOM(condition) (condition)
#define UNLIKELY(condition) (condition)
#define LOCAL(name) registers->name
#define FORGET(name) registers->name = 0
#define STEP() machine->counters.steps++
#define INFERENCE() machine->counters.inferences++
#define READ(address) registers->MDR = *access_word(machine, address, false)
#define WRITE(address) *access_word(machine, address, true) = registers->MDR
#define CHECK_CLOCK(number, pending, ...)
#define ALERT(number, pending, ...) machine_alert(machine, registers->MAR)

#define PAUSE_IF(condition, number)                                                                \
    if (condition) {                                                                               \
        machine->step = number;                                                                    \
        return;                                                                                    \
    }
#define GO(number, more, loops)                                                                    \
    do {                                                                                           \
        PAUSE_IF(one_step || ((loops) && machine->counters.steps >= machine->next_tick), number)   \
        goto step_##number;                                                                        \
    } while (0)
#define START(number, more, loops)                                                                 \
    machine->last_step = number;                                                                   \
    goto step_##number
#define NEXT(more) goto fetch
#define HOLD(number) PAUSE_IF(hold(machine, one_step), number)

#define ESCAPE(which, first, second, more)                                                         \
    do {                                                                                           \
        machine->escape = which;                                                                   \
        machine->escape_arguments[0] = first;                                                      \
        machine->escape_arguments[1] = second;                                                     \
        PAUSE_IF(true, STEP_ESCAPED)                                                               \
    } while (0)

static __attribute__((noinline)) Word *access_word(Machine *machine, Address address, bool is_write)
{
    machine->access = (Access){.address = address, .happened = true, .is_write = is_write};
    machine->counters.accesses++;
    cache_access(&machine->cache, address, is_write);
    return machine_word(machine, address);
}

/* Spends all but the last step of a slow operation. True if the loop must pause in between. */
static bool hold(Machine *machine, bool one_step)
{
    while (machine->held < SLOW_OPERATION_STEPS - 1) {
        machine->held++;
        machine->counters.steps++;
        if (one_step) {
            return true;
        }
    }
    machine->held = 0;
    return false;
}

// NOLINTNEXTLINE(readability-function-size,readability-function-cognitive-complexity)
void run_observed_loop(Machine *machine, bool one_step)
{
    Registers *const registers = &machine->registers;
    machine->access.happened = false;
    machine->last_step = machine->step;
    if (machine->step == STEP_DISPATCH) {
        machine->counters.instructions++;
        switch ((unsigned)instruction_opcode(registers->IR)) {
#define X(opcode)                                                                                  \
    case opcode:                                                                                   \
        goto opcode_##opcode;
            EACH_OPCODE(X)
#undef X
        default:
            __builtin_trap();
        }
    }
#define X(number)                                                                                  \
    if (machine->step == (number)) {                                                               \
        goto entry_##number;                                                                       \
    }
    EACH_ENTRY(X)
#undef X
    switch (machine->step) {
#define X(number)                                                                                  \
    case number:                                                                                   \
        goto step_##number;
        EACH_STEP(X)
#undef X
    default:
        __builtin_trap();
    }

#define MICROPROGRAM_BODY
#include "generated/microprogram.inc"

fetch:
    registers->IR = *access_word(machine, registers->P++, false);
    machine->access.is_fetch = true;
    machine->step = STEP_DISPATCH;
}
