/* What the machine has been seen to do at each step of each instruction of the program. It only
 * guides the translation, so it may be wrong or out of date. */
#pragma once

#include "emu/core/machine.h"

enum {
    MOST_SPOTS = 1 << 17,
    SPOT_BUCKETS = 1 << 16
};

/* The counts are estimates, since a sample stands for many runs. */
typedef struct Spot {
    Address address; /* of the instruction; before the first, that of the entry's step */
    uint32_t step;
    struct Spot *next;
    float visits, ways[MOST_WAYS]; /* STEP_DISPATCH's ways are the values of `writing` */
    float accesses, detours;       /* a detour is a miss, or a block's first write */
    float inner_detours;           /* those that were not at the block's first word */
    Address favourite;             /* the value of P after it that has won most votes */
    float lead;                    /* by so many */
    bool is_on_heap;               /* the last access was */

    /* The translation's own, which survey_forget_code clears */
    bool is_meeting;
    struct Junction *junctions;
    const uint8_t *entries[2]; /* by the flag `guarded` */
} Spot;

typedef struct {
    unsigned count, last; /* the second is the index of the spot that was last asked for */
    Spot *buckets[SPOT_BUCKETS];
    Spot spots[MOST_SPOTS];
} Survey;

/* Finds it, or makes it. There must be room. */
Spot *survey_spot(Survey *survey, Address address, unsigned step);

/* Runs the machine to the end of the instruction at an address, or to a tick, and notes what it
 * does as if it had done so `weight` times. */
void survey_instruction(Survey *survey, Machine *machine, Address address, float weight);

void survey_forget_code(Survey *survey);
void survey_clear(Survey *survey);
