/* The measurements of Fig. 7, and what is made of them. */
#pragma once

#include "emu/replay/reasoning.h"

typedef struct {
    unsigned n;
    Reasoned apricot, cie;
} Fig7Point;

/* One lookup's points, in ascending order of n. There is at least one. */
typedef struct {
    const char *lookup;
    Fig7Point *points;
    unsigned count;
} Fig7Sweep;

/* Milliseconds a clause: the paper's Ta = T / n. */
typedef struct {
    double apricot_reasoning, cie_reasoning, apricot_compile;
    double cie_translation; /* on the machine: from rules to ESP clauses */
    double cie_compile;     /* with the estimate for generating their code */
} Fig7Times;

enum {
    FIG7_PAPER_RATIO = 7
};

static inline Fig7Times fig7_times(const Fig7Point *point, const Description *machine)
{
    double scale = machine->cycle_ns * 1e-6 / point->n;
    uint64_t compile = counters_cycles(&point->cie.compile);
    return (Fig7Times){
        .apricot_reasoning = scale * (double)counters_cycles(&point->apricot.reasoning),
        .cie_reasoning = scale * (double)counters_cycles(&point->cie.reasoning),
        .apricot_compile = scale * (double)counters_cycles(&point->apricot.compile),
        .cie_translation = scale * (double)(compile - point->cie.code_generation_cycles),
        .cie_compile = scale * (double)compile};
}

static inline double fig7_ratio(const Fig7Times *times)
{
    return times->cie_reasoning / times->apricot_reasoning;
}

void fig7_claims(Report *report, const Fig7Sweep *sweep);
void fig7_plot(Report *report, const Fig7Sweep *sweeps, unsigned count);
