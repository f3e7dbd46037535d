/* Decides when to survey, when to translate, and when to start afresh. */
#include "emu/core/native/native.h"

#include <math.h>
#include <sys/mman.h>

#include "emu/core/native/translation.h"

#if defined(__x86_64__) && defined(__linux__)
#define HOST_IS_SERVED __builtin_cpu_supports("bmi2")
#else
#define HOST_IS_SERVED false
#endif

enum {
    WARM_STEPS = 1 << 20, /* a shorter run is over before it could gain */
    /* Arrivals at an instruction, and at an exit, before a path grows from it. */
    HOT_ENTRY = 16,
    HOT_EXIT = 8,
    MOST_STRAYS = 24, /* instructions that are interpreted in search of code */
    FEWEST_SETS = 8,
    TRANSLATING_EFFORT = 20, /* of a step, where surveying one is 1 */
    /* The steps after which all is first translated again, when that costs little beside the run,
     * and by how much they grow each time. */
    FIRST_RENEWAL = 1 << 30,
    RENEWAL_FACTOR = 8,
    SAMPLES = 512, /* before each renewal */
    SAMPLE_STEPS = 256
};

void native_forget(Machine *machine)
{
    Translation *translation = machine->translation;
    if (!translation || translation->code == translation->code_space) {
        return;
    }
    pay_bills(translation);
    survey_forget_code(&translation->survey);
    memset(translation->target_keys, 0, sizeof translation->target_keys);
    translation->effort += translation->survey.count / 4 + SAMPLE_STEPS;
    translation->exit_count = translation->junction_count = translation->constant_count = 0;
    translation->code = translation->code_space;
    translation->aside = translation->aside_space;
    translation->code_top = 0;
}

/* NULL if the host allows no memory that can be both written and run. */
static Translation *translation_create(Machine *machine)
{
    Translation *translation = mmap(NULL, sizeof(Translation), PROT_READ | PROT_WRITE | PROT_EXEC,
                                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (translation == MAP_FAILED) {
        return NULL;
    }
    translation->machine = machine;
    translation->code = translation->code_space;
    translation->aside = translation->aside_space;
    translation->renewal = machine->loop == LOOP_NATIVE ? WARM_STEPS : FIRST_RENEWAL;
    translation->sample_at = translation->renewal / 2;
    for (Tag tag = 0; tag < TAG_COUNT; tag++) {
        translation->tag_words[tag] = make_word(tag, 0);
    }
    translation->tag_mask = ~(Word)UINT32_MAX;
    return translation;
}

void native_destroy(Machine *machine)
{
    if (machine->translation) {
        munmap(machine->translation, sizeof(Translation));
        machine->translation = NULL;
    }
}

void native_code_changed(Machine *machine, Address address)
{
    if (machine->translation && address < machine->translation->code_top) {
        native_forget(machine);
    }
}

/* So that a short run, and code that runs once or keeps changing, cannot lose much, the allowance
 * is at first about what the threaded loop has cost so far, and then grows ever more slowly.
 * Surveying gets only a share of it, so that it cannot starve translation. */
static bool may_spend(const Translation *translation, double share)
{
    const double steps = (double)translation->machine->counters.steps;
    const double allowance =
        MIN(steps / 16, TRANSLATING_EFFORT * (32 * sqrt(steps) + steps / 1024));
    return translation->machine->loop == LOOP_NATIVE ||
           (double)translation->effort < share * allowance;
}

static bool may_survey(const Translation *translation)
{
    return may_spend(translation, 0.75);
}

static bool is_hot(const Machine *machine, float arrivals, float enough)
{
    return arrivals >= (machine->loop == LOOP_NATIVE ? 1 : enough);
}

static void interpret(Translation *translation, Address address)
{
    Machine *machine = translation->machine;
    const uint64_t steps = machine->counters.steps;
    const bool is_sample = steps < translation->sample_end;
    survey_instruction(&translation->survey, machine, address,
                       is_sample ? translation->sample_weight : 1);
    translation->effort +=
        is_sample || !may_survey(translation) ? 0 : machine->counters.steps - steps;
    translation->is_at_target = machine->step == STEP_ESCAPED;
}

/* Code is not surveyed while it runs. So from time to time, ever more seldom, a few steps after
 * each of many ticks are interpreted, and then all is translated again in the light of these
 * samples. */
static void after_tick(Translation *translation)
{
    Machine *machine = translation->machine;
    const uint64_t steps = machine->counters.steps;
    translation->tick = machine->next_tick;
    if (steps >= translation->renewal) {
        translation->renewal = steps * RENEWAL_FACTOR;
        translation->sample_at = translation->renewal / 2;
        native_forget(machine);
    } else if (steps >= translation->sample_at) {
        const uint64_t gap = MAX(translation->renewal / 2 / SAMPLES, TICK_STEPS);
        translation->sample_at = steps + gap - CLOCK_MARGIN;
        translation->sample_end = steps + SAMPLE_STEPS;
        translation->sample_weight = (float)gap / SAMPLE_STEPS;
    }
}

/* Drops the code if it no longer fits. False if it is to wait for the observer that it was made
 * for. */
static bool bring_up_to_date(Translation *translation, const Observer *observer)
{
    Machine *machine = translation->machine;
    if (translation->observer != observer && !may_spend(translation, 1)) {
        return false;
    }
    if (translation->observer != observer ||
        translation->collections != machine->counters.collections) {
        native_forget(machine);
        translation->observer = observer;
        translation->collections = machine->counters.collections;
    }
    if (translation->tick != machine->next_tick) {
        after_tick(translation);
    }
    return true;
}

static void make_room(Translation *translation)
{
    if (!has_room(translation)) {
        native_forget(translation->machine);
        survey_clear(&translation->survey);
    }
}

/* Of the table of targets. */
static Address key_of(const Machine *machine, Address address)
{
    return address + 1 + (machine->registers.guarded ? GUARDED_KEY : 0);
}

static const uint8_t *grow_entry(Translation *translation, Spot *spot, bool guarded)
{
    if (translation->code == translation->code_space) {
        write_doors(translation);
        write_touch_routines(translation);
    }
    translation->effort +=
        (uint64_t)TRANSLATING_EFFORT * grow_from_entry(translation, spot, guarded);
    return spot->entries[guarded];
}

/* The code for where the machine stands, which is made if it is worth that. Else NULL. */
static const uint8_t *find_code(Translation *translation, Address address, Address key)
{
    const Machine *machine = translation->machine;
    const bool guarded = machine->registers.guarded, is_entry = machine->step != STEP_DISPATCH;
    make_room(translation);
    Spot *spot = survey_spot(&translation->survey, address, machine->step);
    const uint8_t *code = spot->entries[guarded];
    /* A place that is jumped to will be again. After a tick the machine is just anywhere. */
    const bool is_wanted = is_entry || translation->is_at_target ||
                           (spot->is_meeting && !guarded) || translation->strays > MOST_STRAYS;
    if (!code && is_wanted && is_hot(machine, spot->visits, HOT_ENTRY) &&
        may_spend(translation, 1) && (is_entry || may_translate(translation, address))) {
        code = grow_entry(translation, spot, guarded);
    }
    if (code) {
        translation->target_keys[key % TARGETS] = key;
        translation->targets[key % TARGETS] = code;
    }
    return code;
}

static void follow_exit(Translation *translation, Exit *exit)
{
    Machine *machine = translation->machine;
    const State *state = &exit->state;
    const bool is_between = state->step == STEP_DISPATCH;
    const Address address = is_between ? machine->registers.P - 1 : state->address;
    const bool must_go_on = is_between ? state->is_announced : !at_tick(machine);
    if (exit->jump && is_hot(machine, (float)++exit->heat, HOT_EXIT) && has_room(translation) &&
        may_spend(translation, 1)) {
        translation->effort += (uint64_t)TRANSLATING_EFFORT * grow_from_exit(translation, exit);
    }
    make_room(translation);
    if (must_go_on) {
        if (translation->is_at_target) {
            find_code(translation, address, key_of(machine, address));
        }
        if (is_between && translation->observer && translation->observer->ledger) {
            open_ledger(machine, translation->observer);
        }
        interpret(translation, address);
    }
}

static bool run(Translation *translation)
{
    Machine *machine = translation->machine;
    const bool is_entry = machine->step != STEP_DISPATCH;
    const Address address = is_entry ? machine->step : machine->registers.P - 1;
    const Address key = key_of(machine, address);
    const bool is_sample = machine->counters.steps < translation->sample_end;
    /* The code takes it that the instruction has just been fetched. */
    const bool may_enter =
        !is_sample && (is_entry || (cache_mark(&machine->cache, address) &&
                                    *machine_word(machine, address) == machine->registers.IR));
    const uint8_t *code = !may_enter ? NULL
                          : translation->target_keys[key % TARGETS] == key
                              ? translation->targets[key % TARGETS]
                              : find_code(translation, address, key);
    if (!code) {
        if (!is_sample && !may_survey(translation)) {
            return false;
        }
        translation->strays += !is_sample;
        make_room(translation);
        interpret(translation, address);
        return true;
    }
    translation->strays = 0;
    Exit *exit = run_code(translation, code, translation->sample_at);
    translation->is_at_target = exit->is_target || machine->step == STEP_ESCAPED;
    if (machine->step != STEP_ESCAPED && !translation->stop) {
        follow_exit(translation, exit);
    }
    return true;
}

bool run_native_loop(Machine *machine, const Observer *observer, Stop *stop)
{
    if ((machine->counters.steps + CLOCK_MARGIN >= machine->next_tick && !tick_is_idle(machine)) ||
        machine->loop == LOOP_THREADED || (observer && !observer->pause)) {
        return false;
    }
    if (!machine->translation) {
        if (machine->loop != LOOP_NATIVE && machine->counters.steps < WARM_STEPS) {
            return false;
        }
        const bool is_served =
            HOST_IS_SERVED && machine->cache.is_plain && machine->cache.set_mask >= FEWEST_SETS - 1;
        machine->translation = is_served ? translation_create(machine) : NULL;
        if (!machine->translation) {
            machine->loop = LOOP_THREADED;
            return false;
        }
    }
    Translation *translation = machine->translation;
    translation->stop = STOP_NONE;
    const bool has_moved = bring_up_to_date(translation, observer) && run(translation);
    *stop = translation->stop;
    return has_moved;
}
