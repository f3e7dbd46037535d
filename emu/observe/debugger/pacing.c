/* Follows the machine step by step where a move needs that, and lets it run free elsewhere. */
#include "emu/core/microprogram.h"
#include "emu/host/program/sequences.h"
#include "emu/observe/debugger/state.h"
#include "emu/observe/transfer.h"

enum {
    STEPS_BETWEEN_CLOCKS = 4096, /* of the host */
    HURRIED_STEPS = 1 << 16,
    /* A breakpoint that is this near is reached by single steps, which leave more to show. */
    STEPS_BEFORE_HURRY = 1 << 16,
    /* A slice ends with so many single steps, which fill the registers and the cache's events. */
    SETTLING_STEPS = 4 * KEPT_CACHE_EVENTS
};

uint64_t moment_clock(const Moment *moment, TimeUnit unit)
{
    switch (unit) {
    case UNIT_STEP:
        return moment->now.steps;
    case UNIT_INSTRUCTION:
        return moment->now.instructions - (!moment->between && moment->now.instructions > 0);
    case UNIT_INFERENCE:
        return moment->entered;
    case UNIT_PORT:
        return moment->ports;
    default:
        return counters_cycles(&moment->now);
    }
}

bool moment_starts(const Moment *moment, TimeUnit unit)
{
    return moment->measuring &&
           (unit == UNIT_INSTRUCTION ? moment->between
            : unit == UNIT_INFERENCE ? moment->entering
                                     : unit != UNIT_PORT || moment->ports != moment->ports_before);
}

static void note_access(Moment *moment, const Machine *machine)
{
    moment->events[moment->event_count++ % KEPT_CACHE_EVENTS] = (CacheEvent){
        .cycle = counters_cycles(&moment->before),
        .access = machine->access,
        .set = cache_set_of(&machine->cache, machine->access.address),
        .missed = moment->now.misses != moment->before.misses,
        .wrote_back = moment->now.writebacks != moment->before.writebacks,
        .stall_cycles = (uint32_t)(moment->now.stall_cycles - moment->before.stall_cycles)};
}

static void note_registers(Moment *moment, const Registers *registers, Address address)
{
    moment->address = address;
    moment->frame = registers->E;
    moment->continuation = registers->CP;
    moment->choice = registers->B;
    moment->level = registers->LEVEL;
}

static bool is_part_call(Word instruction)
{
    const Transfer transfer = opcode_transfer(instruction_opcode(instruction));
    return transfer == TRANSFER_PART || transfer == TRANSFER_LAST_PART;
}

static void note_instruction(Debugger *debugger, const Machine *machine)
{
    Moment *moment = &debugger->moment;
    const Address address = current_address(machine);
    moment->entering = moment->entered != moment->now.inferences;
    moment->entered = moment->now.inferences;
    moment->called = moment->entering;
    if (address == SEQUENCE_WAKE) {
        g_hash_table_insert(debugger->put_off, GUINT_TO_POINTER(machine->registers.E),
                            GUINT_TO_POINTER(moment->entering));
    } else if (moment->stepped && instruction_opcode(moment->instruction) == OPCODE_RESUME) {
        moment->called = g_hash_table_lookup(debugger->put_off, GUINT_TO_POINTER(moment->frame));
    } else if (moment->stepped ? is_part_call(moment->instruction)
                               : debugger->move.hurry.has_called_part) {
        moment->called = mark_at(debugger, address)->starts_block;
    }
    moment->instruction = machine->registers.IR;
}

/* After a free run, within an instruction, P may have passed some of its operands. */
static Address guess_address(const Machine *machine)
{
    const Address last = current_address(machine);
    for (Address address = last; last - address <= MOST_OPERANDS; address--) {
        if (memory_is_backed(&machine->memory, address) &&
            *machine_word(machine, address) == machine->registers.IR) {
            return address;
        }
    }
    return last;
}

static void note_moment(Debugger *debugger, const Machine *machine)
{
    Moment *moment = &debugger->moment;
    const Runtime *runtime = debugger->runtime;
    moment->before = moment->now;
    moment->now = measured_so_far(runtime);
    moment->measuring = machine->measuring;
    if (!moment->stepped) {
        moment->event_count = 0;
        moment->entered = moment->now.inferences - debugger->move.hurry.has_entered;
        moment->instruction = machine->registers.IR;
        note_registers(moment, &machine->registers, guess_address(machine));
    } else if (machine->access.happened && moment->now.accesses != moment->before.accesses) {
        note_access(moment, machine);
    }
    moment->between = machine->step == STEP_DISPATCH;
    moment->entering = moment->called = false;
    moment->ports_before = moment->ports;
    if (moment->between && moment->stepped && moment->measuring) {
        follow_instruction(debugger);
    }
    if (moment->between) {
        note_instruction(debugger, machine);
        note_registers(moment, &machine->registers, current_address(machine));
    } else if (machine->step == ENTRY_CONTINUE &&
               instruction_opcode(moment->instruction) != OPCODE_RESUME) {
        note_registers(moment, &machine->registers, machine->registers.P);
    }
}

static bool is_at_goal(Debugger *debugger)
{
    const Moment *moment = &debugger->moment;
    const Goal *goal = &debugger->move.goal;
    switch (goal->kind) {
    case GOAL_COUNT:
        return moment_starts(moment, goal->unit) && moment_clock(moment, goal->unit) >= goal->count;
    case GOAL_CALL:
        return moment->called && mark_at(debugger, moment->address)->is_goal;
    case GOAL_DEPTH:
        return moment->entering && moment->level <= goal->count;
    default:
        return false;
    }
}

/* A count holds from some step on, and a search wants only the first of those. */
static bool first_meets_goal(Debugger *debugger)
{
    const Moment *moment = &debugger->moment;
    const Goal *goal = &debugger->move.goal;
    if (!is_at_goal(debugger)) {
        return false;
    }
    return goal->kind != GOAL_COUNT || moment_clock(moment, goal->unit) == goal->count ||
           (goal->unit == UNIT_PORT && moment->ports_before < goal->count) ||
           (goal->unit == UNIT_CYCLE && counters_cycles(&moment->before) < goal->count);
}

static void judge(Debugger *debugger)
{
    Move *move = &debugger->move;
    const uint64_t step = debugger->moment.now.steps;
    const Breakpoint *hit = check_breakpoints(debugger);
    hit = move->heeds_breakpoints ? hit : NULL;
    if (!move->searches) {
        if (hit) {
            debugger->halt = (Halt){OUTCOME_BREAKPOINT, hit,
                                    .port = is_at_goal(debugger) ? move->arrival.port : 0};
        } else if (is_at_goal(debugger)) {
            debugger->halt = move->arrival;
        }
    } else if (step >= move->until) {
        debugger->halt = (Halt){OUTCOME_ARRIVED};
    } else if (step >= move->from && (hit || first_meets_goal(debugger))) {
        move->found = (Halt){hit ? OUTCOME_BREAKPOINT : OUTCOME_ARRIVED, hit, step,
                             first_meets_goal(debugger) ? move->arrival.port : 0};
    }
}

static bool is_near(const Debugger *debugger, TimeUnit unit, uint64_t count)
{
    const Description *description = &debugger->runtime->machine.description;
    const uint64_t most_in_step =
        unit == UNIT_CYCLE ? 1 + description->miss_cycles + description->writeback_cycles : 1;
    return moment_clock(&debugger->moment, unit) + most_in_step * MOST_FREE_STEPS >= count;
}

static bool needs_steps(const Debugger *debugger)
{
    const Move *move = &debugger->move;
    if (debugger->following.is_whole && needs_whole_run(debugger)) {
        return true;
    }
    if (move->searches) {
        return is_near(debugger, UNIT_STEP, move->from);
    }
    for (unsigned index = 0; move->heeds_breakpoints && index < debugger->breakpoints->len;
         index++) {
        const Breakpoint *breakpoint = debugger->breakpoints->pdata[index];
        if (breakpoint->kind != BREAK_CYCLE ||
            (breakpoint->cycle > counters_cycles(&debugger->moment.now) &&
             is_near(debugger, UNIT_CYCLE, breakpoint->cycle))) {
            return true;
        }
    }
    return move->goal.kind == GOAL_COUNT ? is_near(debugger, move->goal.unit, move->goal.count)
                                         : move->goal.kind != GOAL_NONE;
}

static bool slice_is_over(Debugger *debugger)
{
    const Moment *moment = &debugger->moment;
    const bool looks = moment->stepped
                           ? moment->now.steps % STEPS_BETWEEN_CLOCKS == 0
                           : !moment->measuring ||
                                 moment->now.steps - debugger->clock_step >= STEPS_BETWEEN_CLOCKS;
    debugger->clock_step = looks ? moment->now.steps : debugger->clock_step;
    if (looks && debugger->yield_step == UINT64_MAX &&
        (debugger->interrupted ||
         (debugger->deadline && g_get_monotonic_time() >= debugger->deadline))) {
        debugger->yield_step = moment->now.steps + SETTLING_STEPS;
    }
    return debugger->yield_step != UINT64_MAX &&
           (!moment->measuring || moment->now.steps >= debugger->yield_step);
}

static Pause pause_after_calls(Opcode opcode)
{
    const Transfer transfer = opcode_transfer(opcode);
    return transfer == TRANSFER_NONE || transfer >= TRANSFER_RETURN ? PAUSE_NEVER : PAUSE_AFTER;
}

static bool is_worth_a_look(void *context, Address address)
{
    return address == SEQUENCE_WAKE || mark_at(context, address)->call;
}

/* A woken hook puts a call off, which only single steps can follow. */
static bool may_hurry(const Debugger *debugger)
{
    const Move *move = &debugger->move;
    bool may = debugger->moment.now.steps >= debugger->move.hurry.from &&
               debugger->moment.measuring && move->goal.kind == GOAL_NONE &&
               move->heeds_breakpoints && !move->searches && debugger->breakpoints->len > 0 &&
               debugger->yield_step == UINT64_MAX && g_hash_table_size(debugger->put_off) == 0 &&
               !needs_whole_run(debugger);
    for (unsigned index = 0; may && index < debugger->breakpoints->len; index++) {
        may = ((const Breakpoint *)debugger->breakpoints->pdata[index])->kind == BREAK_CALL;
    }
    return may;
}

/* The machine heeds an observer only from the step after it is set. One of trace/0 is left alone.
 */
static void plan_hurry(Debugger *debugger, Machine *machine)
{
    if (!debugger->move.hurry.from) {
        debugger->move.hurry.from = debugger->moment.now.steps + STEPS_BEFORE_HURRY;
    }
    const bool may = may_hurry(debugger);
    if (!debugger->call_pauses.context) {
        debugger->call_pauses =
            (Observer){debugger, .pause = pause_after_calls, .cares_for = is_worth_a_look};
    }
    debugger->move.hurry =
        (Hurry){may && machine->observer == &debugger->call_pauses && debugger->moment.between,
                debugger->move.hurry.from, machine->counters.inferences,
                machine->counters.steps + HURRIED_STEPS};
    if (!machine->observer || machine->observer == &debugger->call_pauses) {
        machine->observer = may ? &debugger->call_pauses : NULL;
    }
}

/* False if this moment must be looked at. */
static bool hurries_past(Debugger *debugger, const Machine *machine)
{
    Hurry *hurry = &debugger->move.hurry;
    if (machine->step == ENTRY_CONTINUE || machine->step == ENTRY_FAIL) {
        hurry->inferences = machine->counters.inferences; /* a call that has missed is none */
    }
    if (machine->step != STEP_DISPATCH) {
        return true;
    }
    if (machine->counters.steps < hurry->until &&
        !is_worth_a_look(debugger, current_address(machine))) {
        hurry->inferences = machine->counters.inferences;
        return true;
    }
    const Transfer transfer = last_transfer(machine);
    hurry->has_entered = hurry->inferences != machine->counters.inferences &&
                         (transfer == TRANSFER_CALL || transfer == TRANSFER_LAST_CALL);
    hurry->has_called_part = machine->watched && is_part_call(machine->watched);
    return false;
}

Pace pace_machine(void *context, Machine *machine)
{
    Debugger *debugger = context;
    Moment *moment = &debugger->moment;
    if (debugger->abandoning) {
        return PACE_STOP;
    }
    if (debugger->move.hurry.is_on && machine->measuring && hurries_past(debugger, machine)) {
        return PACE_FREE;
    }
    note_moment(debugger, machine);
    if (moment->measuring) {
        judge(debugger);
    }
    if (debugger->halt.outcome != OUTCOME_UNDER_WAY || slice_is_over(debugger)) {
        coroutine_yield(debugger->job);
        if (debugger->abandoning) {
            return PACE_STOP;
        }
    }
    plan_hurry(debugger, machine);
    moment->stepped = moment->measuring && !debugger->move.hurry.is_on &&
                      (debugger->yield_step != UINT64_MAX || needs_steps(debugger));
    if (moment->stepped) {
        moment->earlier = machine->registers;
    } else if (moment->measuring) {
        stop_following(debugger);
    }
    return moment->stepped ? PACE_STEP : PACE_FREE;
}
