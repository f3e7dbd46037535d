#include "emu/core/native/survey.h"

#include "emu/core/clock.h"
#include "emu/core/microprogram.h"

Spot *survey_spot(Survey *survey, Address address, unsigned step)
{
    /* Steps mostly come in the order in which they were first seen. */
    Spot *spot = &survey->spots[++survey->last];
    if (survey->last < survey->count && spot->address == address && spot->step == step) {
        return spot;
    }
    Spot **bucket = &survey->buckets[((address * 0x9E3779B1 >> 16) + step) % SPOT_BUCKETS];
    spot = *bucket;
    while (spot && (spot->address != address || spot->step != step)) {
        spot = spot->next;
    }
    if (!spot) {
        spot = &survey->spots[survey->count++];
        *spot = (Spot){address, step, *bucket};
        *bucket = spot;
    }
    survey->last = spot - survey->spots;
    return spot;
}

static Spot *visit(Survey *survey, Address address, unsigned step, unsigned way, float weight)
{
    Spot *spot = survey_spot(survey, address, step);
    spot->visits += weight;
    spot->ways[way] += weight;
    return spot;
}

/* Boyer and Moore's way to find a majority. */
static void vote(Spot *spot, Address candidate, float weight)
{
    spot->lead += candidate == spot->favourite ? weight : -weight;
    if (spot->lead < 0) {
        spot->favourite = candidate;
        spot->lead = -spot->lead;
    }
}

void survey_instruction(Survey *survey, Machine *machine, Address address, float weight)
{
    if (machine->step == STEP_DISPATCH) {
        const Spot *spot =
            visit(survey, address, STEP_DISPATCH, machine->registers.writing, weight);
        machine->watched = machine->registers.IR;
        /* Much code runs only once, and any code misses the cache the first time. */
        if (spot->visits <= 1) {
            run_observed_loop(machine, false);
            return;
        }
    }
    do {
        const uint64_t detours = machine->cache.detours;
        do {
            run_observed_loop(machine, true);
        } while (machine->held);
        Spot *spot = visit(survey, address, machine->last_step, machine->last_way, weight);
        vote(spot, machine->registers.P, weight);
        if (machine->access.happened) {
            spot->accesses += weight;
            spot->is_on_heap = is_in_heap_area(machine->access.address);
        }
        if (machine->cache.detours != detours) {
            spot->detours += weight;
            spot->inner_detours += machine->access.address % BLOCK_WORDS ? weight : 0;
        }
    } while (machine->step < STEP_DISPATCH && !at_tick(machine) && !*machine->fault);
}

void survey_forget_code(Survey *survey)
{
    for (Spot *spot = survey->spots; spot < survey->spots + survey->count; spot++) {
        spot->is_meeting = false;
        spot->junctions = NULL;
        spot->entries[false] = spot->entries[true] = NULL;
    }
}

void survey_clear(Survey *survey)
{
    survey->count = 0;
    memset((void *)survey->buckets, 0, sizeof survey->buckets);
}
