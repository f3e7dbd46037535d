/* The ways into the code and out of it. */
#include "emu/core/native/translation.h"

typedef unsigned Enter(uint64_t tally, const uint8_t *code);

static inline void count_run(Translation *translation, uint64_t tally, uint32_t evicted)
{
    counters_add_tally(&translation->machine->counters, tally - translation->counted);
    translation->counted = tally;
    count_evictions(translation->machine, evicted);
}

/* Its first two arguments are where the code keeps them. It gives TALLY back, and -1 to stop. */
static uint64_t call_observer(uint64_t tally, uint32_t evicted, Translation *translation,
                              const State *state)
{
    Machine *machine = translation->machine;
    const Observer *observer = translation->observer;
    count_run(translation, tally, evicted);
    machine->registers.IR = *machine_word(machine, machine->registers.P - 1);
    machine->step = STEP_DISPATCH;
    machine->watched = instruction_of(state);
    machine->ledger = state->ledger;
    if (observer->instruction(observer->context, machine)) {
        return tally;
    }
    translation->stop = STOP_OBSERVER;
    return translation->counted = UINT64_MAX;
}

/* The last only aligns the stack. */
static const HostRegister callers[] = {RBX, RBP, R12, R12 + 1, R12 + 2, R15, RCX};

static const uint8_t *write_entrance(Translation *translation, bool resumes)
{
    uint8_t **code = &translation->code;
    const uint8_t *start = *code;
    for (unsigned index = 0; index < G_N_ELEMENTS(callers); index++) {
        x86_alone(code, X86_PUSH, callers[index]);
    }
    x86_constant(code, MACHINE, (uintptr_t)translation->machine + MACHINE_BIAS);
    x86_constant(code, MEMORY, (uintptr_t)translation->machine->memory.words);
    for (unsigned index = 0; resumes && index < HOLDERS; index++) {
        x86(code, WIDE | X86_LOAD, R8 + index, at_pointer(&translation->held[index]));
    }
    if (!resumes) {
        translation->state = (State){0};
        settle_registers(translation, 0);
    }
    x86(code, WIDE | X86_LOAD, RAX, in_register(RSI));
    x86(code, X86_XOR, EVICTED, in_register(EVICTED));
    x86(code, X86_INDIRECT, VARIANT_JUMP, in_register(RAX));
    return start;
}

void write_doors(Translation *translation)
{
    uint8_t **code = &translation->code;
    translation->enter = write_entrance(translation, false);
    translation->resume = write_entrance(translation, true);
    translation->leave = *code;
    for (unsigned index = 0; index < HOLDERS; index++) {
        x86(code, WIDE | X86_STORE, R8 + index, at_pointer(&translation->held[index]));
    }
    x86(code, WIDE | X86_STORE, TALLY, at_pointer(&translation->tally));
    x86(code, WIDE | X86_STORE, EVICTED, at_pointer(&translation->evicted));
    for (unsigned index = G_N_ELEMENTS(callers); index-- > 0;) {
        x86_alone(code, X86_POP, callers[index]);
    }
    x86_alone(code, X86_RETURN, 0);
}

Exit *add_exit(Translation *translation, HostCondition condition, bool may_grow)
{
    const bool is_aside = may_grow || condition != ALWAYS;
    uint8_t **code = is_aside ? &translation->aside : &translation->code;
    uint8_t *jump = is_aside ? x86_jump(&translation->code, condition, *code) : NULL;
    x86_constant(code, RAX, translation->exit_count);
    x86_jump(code, ALWAYS, translation->leave);
    Exit *exit = &translation->exits[translation->exit_count++];
    *exit = (Exit){may_grow ? jump : NULL, .state = translation->state};
    return exit;
}

Exit *check_clock(Translation *translation, const uint8_t *target)
{
    State *state = &translation->state;
    check_touches(translation);
    count_bills(translation);
    x86(&translation->code, WIDE | X86_ADD, TALLY, pooled(translation, state->tally));
    state->tally = 0;
    if (target) {
        x86_jump(&translation->code, IF_NO_SIGN, target);
    }
    Exit *exit = add_exit(translation, target ? ALWAYS : IF_SIGN, false);
    exit->sequel = target ? target : translation->code;
    state->elapsed = 0;
    state->places = state->starts = 0;
    return exit;
}

static Exit *run_once(Translation *translation, const uint8_t *door, const uint8_t *code,
                      unsigned margin)
{
    Machine *machine = translation->machine;
    translation->counted = tally_for(machine->next_tick - margin - machine->counters.steps);
    Exit *exit = &translation->exits[((Enter *)door)(translation->counted, code)];
    const State *state = &exit->state;
    count_run(translation, translation->tally + state->tally, (uint32_t)translation->evicted);
    if (translation->observer) {
        restore_bills(machine, state);
        machine->watched = instruction_of(state);
    }
    machine->step = state->step;
    if (state->step != STEP_ESCAPED) {
        restore_registers(translation, state);
        restore_touches(translation, state);
    }
    if (state->step == STEP_DISPATCH) {
        machine->registers.IR = *machine_word(machine, machine->registers.P - 1);
    }
    return exit;
}

/* If the code has run past a tick, makes it with the clock turned back to where it fell. */
static bool make_late_tick(Translation *translation, const Exit *exit)
{
    const State *state = &exit->state;
    Counters *counters = &translation->machine->counters;
    const uint64_t steps = counters->steps, instructions = counters->instructions;
    const uint64_t checked = steps - state->elapsed;
    const uint64_t first = MAX(translation->machine->next_tick, checked) - checked;
    const uint64_t later = first < CLOCK_MARGIN ? state->places >> first << first : 0;
    if (!later && !exit->sequel) {
        return false;
    }
    if (later) {
        counters->steps = checked + __builtin_ctzll(later);
        counters->instructions -= __builtin_popcountll(state->starts >> __builtin_ctzll(later));
    }
    translation->stop = tick(translation->machine);
    counters->steps = steps;
    counters->instructions = instructions;
    return !translation->stop;
}

Exit *run_code(Translation *translation, const uint8_t *code, uint64_t until)
{
    const Machine *machine = translation->machine;
    /* Code that keeps asking the host is seldom near a tick, and need not know what kind it is. */
    bool is_idle = machine->counters.steps + CLOCK_MARGIN >= machine->next_tick;
    for (const uint8_t *door = translation->enter;; door = translation->resume) {
        Exit *exit = run_once(translation, door, code, is_idle ? 0 : CLOCK_MARGIN);
        const bool is_late = is_idle && machine->counters.steps >= machine->next_tick;
        if (translation->stop || (is_late && !make_late_tick(translation, exit)) || !exit->sequel ||
            machine->counters.steps >= MIN(until, machine->next_tick) ||
            (is_late && machine->pacer) || machine->interrupted || near_cycle_limit(machine) ||
            !tick_is_idle(machine)) {
            return exit;
        }
        is_idle = true;
        code = exit->sequel;
    }
}

void write_pause(Translation *translation)
{
    State *state = &translation->state;
    uint8_t **code = &translation->code;
    check_touches(translation);
    count_bills(translation);
    /* The holders that stay in use are among those that a function of C must preserve. */
    settle_registers(translation, 0);
    state->values[REGISTER_IR].is_unsaved = false;
    save_registers(translation);
    const Exit *exit = check_clock(translation, NULL);
    x86(code, WIDE | X86_ADDRESS, RDX, at_pointer(translation));
    x86(code, WIDE | X86_ADDRESS, RCX, at_pointer(&exit->state));
    x86(code, X86_INDIRECT, VARIANT_CALL, pooled(translation, (uintptr_t)call_observer));
    x86(code, WIDE | X86_LOAD, TALLY, in_register(RAX));
    x86(code, X86_XOR, EVICTED, in_register(EVICTED));
    state->is_announced = true;
    state->knows_account = false;
    x86(code, WIDE | X86_TEST, TALLY, in_register(TALLY));
    add_exit(translation, IF_SIGN, false);
}
