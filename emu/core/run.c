/* Runs the machine on whichever loop will do. */
#include "emu/core/clock.h"
#include "emu/core/microprogram.h"
#include "emu/core/native/native.h"

/* One that looks only at phases does not concern the loops. */
static const Observer *active_observer(const Machine *machine)
{
    const Observer *observer = machine->measuring ? machine->observer : NULL;
    return observer && (observer->instruction || observer->step || observer->pause) ? observer
                                                                                    : NULL;
}

/* Runs on to the next place where something may have to be done. */
static Stop advance(Machine *machine)
{
    const Observer *observer = active_observer(machine);
    const unsigned step = machine->step;
    const Pacer *pacer = machine->pacer;
    const Pace pace = pacer ? pacer->pace(pacer->context, machine) : PACE_FREE;
    if (pace == PACE_STOP) {
        return STOP_OBSERVER;
    }
    const bool one_step =
        pace == PACE_STEP || near_cycle_limit(machine) || (observer && observer->step);
    const bool between = step == STEP_DISPATCH || step == ENTRY_CONTINUE || step == ENTRY_FAIL;
    if (observer && observer->instruction && step == STEP_DISPATCH &&
        !observer->instruction(observer->context, machine)) {
        return STOP_OBSERVER;
    }
    if (observer && observer->ledger && step == STEP_DISPATCH) {
        open_ledger(machine, observer);
    }
    const bool may_hurry =
        !machine->description.firmware && (observer ? step == STEP_DISPATCH : between);
    if (may_hurry && !one_step && machine->loop != LOOP_OBSERVED &&
        !machine_needs_attention(machine)) {
        machine->executed = machine->watched = 0;
        Stop stop = STOP_NONE;
        if (!run_native_loop(machine, observer, &stop)) {
            run_fast_loop(machine, observer);
        }
        return stop;
    }
    if (step == STEP_DISPATCH) {
        machine->watched = machine->registers.IR;
        machine->executed = machine_needs_attention(machine) ? machine->registers.IR : 0;
    }
    run_observed_loop(machine, one_step);
    if (observer && observer->step && !*machine->fault &&
        !observer->step(observer->context, machine, machine->last_step)) {
        return STOP_OBSERVER;
    }
    return STOP_NONE;
}

Stop machine_run(Machine *machine)
{
    for (bool moved = false;; moved = true) {
        if (*machine->fault) {
            return STOP_FAULT;
        }
        Stop stop = at_tick(machine) ? tick(machine) : STOP_NONE;
        if (stop != STOP_NONE) {
            return stop;
        }
        if (machine->step == STEP_ESCAPED) {
            return STOP_ESCAPE;
        }
        if (counters_cycles(&machine->counters) >= machine->cycle_limit) {
            return STOP_CYCLE_LIMIT;
        }
        if (moved && machine->step == STEP_DISPATCH && machine_needs_attention(machine)) {
            return STOP_ATTENTION;
        }
        stop = advance(machine);
        if (stop != STOP_NONE) {
            return stop;
        }
    }
}
