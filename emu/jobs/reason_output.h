/* Shows the labels that a reasoner has computed. Atoms and environments are sorted by their text,
 * so the output depends on neither the engine, the lookup nor the order of the file. */
#pragma once

#include "emu/jobs/job.h"

/* These take the parts of the result that esp/apricot/reasoner.esp gives, and make the JSON's
 * `atoms` and `nogoods`. `assumed` is an array of the assumed atoms, by number. */
json_t *beliefs_json(JobRun *run, const Term *beliefs, const json_t *assumed);
json_t *label_json(const Term *label, const json_t *assumed);

void print_labels(FILE *out, json_t *atoms, const json_t *nogoods);
