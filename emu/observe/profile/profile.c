/* The observer, which charges what the machine has counted to whatever was being worked on. */
#include "emu/observe/profile/state.h"

/* Takes the collector's share out of `spent`, and charges it as a call of its own. */
static __attribute__((noinline)) void charge_collector(Profile *profile, Counters *spent)
{
    const Counters share = collector_share(spent);
    const Routine *collector = routine_named(profile->routines, COLLECTOR_LABEL);
    Edge *edge = call_tree_edge(&profile->tree, profile->focus.context, 0, (Site){0});
    edge->to = call_tree_enter(&profile->tree, edge->from, collector, edge->site);
    edge->calls += share.collections;
    counters_add(&edge->to->own, &share);
    if (profile->observer.ledger) {
        counters_add(&find_line(profile, collector, (Place){0})->own, &share);
    }
    for (uint64_t run = 0; profile->call && run < share.collections; run++) {
        const ProfileCall call = {collector, CALL_OTHER, profile_clock(profile),
                                  .cycles = run ? 0 : share.collector_cycles};
        profile->options.call_ended(profile->options.context, &call);
    }
    *spent = counters_since(spent, &share);
}

static void charge(Profile *profile, const Machine *machine)
{
    Counters spent = counters_since(&machine->counters, &profile->last);
    profile->last = machine->counters;
    if (!profile->counting) {
        return;
    }
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        counters_add(&profile->focus.events[kind]->own, &spent);
    }
    if (spent.collections) {
        charge_collector(profile, &spent);
    }
    counters_add(&profile->focus.context->own, &spent);
    if (profile->call) {
        profile->call->instructions += spent.instructions;
        profile->call->cycles += counters_cycles(&spent);
    }
}

static void draw(const Profile *profile, const Context *context)
{
    const uint64_t now = profile_clock(profile);
    timeline_context(profile->timeline, context, now);
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        const char *name = profile->focus.events[kind]->name;
        timeline_event(profile->timeline, kind, profile->kinds[kind],
                       context && !g_str_equal(name, NO_EVENT) ? name : NULL, now);
    }
}

static bool before_instruction(void *context, Machine *machine)
{
    Profile *profile = context;
    const bool inferred = machine->counters.inferences != profile->inferences;
    profile->inferences = machine->counters.inferences;
    /* If only contexts are charged, that can wait until the context changes. */
    const bool can_wait = profile->counting && !profile->kind_count && !profile->call &&
                          !profile->timeline &&
                          machine->counters.collections == profile->last.collections;
    Context *before = profile->focus.context;
    if (!can_wait) {
        charge(profile, machine);
    }
    follow(profile, machine, inferred);
    if (can_wait && profile->focus.context != before) {
        const Counters spent = counters_since(&machine->counters, &profile->last);
        counters_add(&before->own, &spent);
        profile->last = machine->counters;
    }
    machine->account = profile->focus.context->routine;
    if (profile->timeline && profile->counting) {
        draw(profile, profile->focus.context);
    }
    return true;
}

/* The host's estimates fall between steps, and the views give them rows of their own. */
static bool after_step(void *context, Machine *machine, unsigned step)
{
    Profile *profile = context;
    Counters spent = counters_since(&machine->counters, &profile->last);
    profile->last = machine->counters;
    spent.estimated_cycles = spent.collector_cycles = spent.collections = 0;
    if (profile->counting) {
        const Access *access = &machine->access;
        counters_add(&profile->steps[step], &spent);
        counters_add(&profile->areas[access->happened ? address_space(access->address) : NO_ACCESS],
                     &spent);
    }
    return true;
}

static void begin_phase(Profile *profile, Machine *machine)
{
    profile->phases++;
    profile->counting = !profile->options.phase || profile->options.phase == profile->phases;
    profile->last = profile->phase_start = machine->counters;
    profile->inferences = machine->counters.inferences;
    if (profile->options.events) {
        events_prepare(profile);
    }
    follow_begin(profile);
    if (profile->observer.ledger) {
        if (profile->options.phase == profile->phases) {
            empty_ledgers(profile, false);
        }
        machine->account = profile->focus.context->routine;
        machine_turn_ledger(machine, find_ledger(profile, machine->account, 0, 0));
    }
    if (profile->options.timeline && !profile->timeline) {
        profile->timeline = timeline_begin(profile->options.timeline, &machine->description,
                                           profile->options.shortest);
    }
    if (profile->timeline && profile->counting) {
        draw(profile, profile->focus.context);
    }
}

static void at_phase(void *context, Machine *machine, bool starting)
{
    Profile *profile = context;
    if (starting) {
        begin_phase(profile, machine);
        return;
    }
    machine_turn_ledger(machine, NULL);
    if (profile->counting) {
        charge(profile, machine);
        if (profile->options.phase) {
            empty_ledgers(profile, true);
        }
        follow_end(profile);
        if (profile->timeline) {
            draw(profile, NULL);
        }
        const Counters spent = counters_since(&machine->counters, &profile->phase_start);
        counters_add(&profile->total, &spent);
    }
}

static Pause pause_at_transfers(Opcode opcode)
{
    const Transfer transfer = opcode_transfer(opcode);
    return transfer == TRANSFER_NONE   ? PAUSE_NEVER
           : transfer == TRANSFER_REDO ? PAUSE_BEFORE
                                       : PAUSE_AFTER;
}

Profile *profile_create(const ProfileOptions *options)
{
    Profile *profile = g_new0(Profile, 1);
    profile->options = *options;
    profile->observer = (Observer){.context = profile, .phase = at_phase};
    if (options->detail == DETAIL_STEPS) {
        profile->observer.step = after_step;
    } else {
        profile->observer.instruction = before_instruction;
        profile->observer.pause = pause_at_transfers;
        profile->observer.ledger = options->detail == DETAIL_INSTRUCTIONS ? find_ledger : NULL;
    }
    profile->routines = routines_create();
    call_tree_initialise(&profile->tree, routine_named(profile->routines, QUERY_LABEL));
    declarations_initialise(&profile->declarations);
    profile->name = g_string_new(NULL);
    lines_initialise(profile);
    return profile;
}

void profile_destroy(Profile *profile)
{
    lines_destroy(profile);
    g_string_free(profile->name, true);
    events_destroy(profile);
    declarations_destroy(&profile->declarations);
    shadow_destroy(&profile->shadow);
    call_tree_destroy(&profile->tree);
    routines_destroy(profile->routines);
    g_free(profile);
}

static void prepare(void *context, JobRun *run)
{
    ((Profile *)context)->runtime = run->runtime;
}

static void finish(void *context, JobRun *run)
{
    Profile *profile = context;
    declarations_check(&profile->declarations, run->runtime);
    empty_ledgers(profile, !profile->options.phase);
    call_tree_sum(&profile->tree);
    g_clear_pointer(&profile->timeline, timeline_end);
    profile->firmware = run->runtime->machine.firmware;
    profile->runtime = NULL;
}

JobSetting profile_setting(Profile *profile)
{
    return (JobSetting){
        .observer = &profile->observer, .prepare = prepare, .finish = finish, .context = profile};
}

Counters profile_total(const Profile *profile)
{
    return profile->total;
}

unsigned profile_phases(const Profile *profile)
{
    return profile->phases;
}

const char *const *profile_kinds(const Profile *profile)
{
    return profile->kinds;
}

const char *const *profile_counts(const Profile *profile)
{
    return profile->counts;
}
