/* What the experiments on APRICOT/0 share: a run of `psi2 reason`, and Fig. 6's knowledge base. */
#pragma once

#include "emu/replay/experiment.h"

#define APRICOT_PAPER "Ohta and Inoue, ICOT TR-543, 1990"

enum {
    FIG6_PEOPLE = 10
};

typedef struct {
    uint64_t ors;
    Counters compile, reasoning;
    uint64_t code_generation_cycles; /* a part of compile's estimated cycles */
} Reasoned;

/* Runs an engine, "apricot" or "cie", on the text of a knowledge base. */
Status measure_reasoning(const Description *machine, const char *text, const char *engine,
                         const char *lookup, Reasoned *reasoned);

/* With n rooms, and so n clauses. The caller g_frees it. */
char *fig6_knowledge_base(unsigned rooms);
