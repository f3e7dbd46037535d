/* Finds the rules of a bank that may match a term. Real banks have hundreds of rules such as
 * `@name => 3`, so rules are filed by the top of the pattern and of its first two elements. */
#pragma once

#include "esp/compiler/classes/definition.h"

/* A walk over the candidates, in the order of the bank. */
typedef struct {
    const GArray *rules;
    const GArray *numbers[2]; /* of guint: rules filed under the term, and rules filed under none */
    guint next[2];
} Candidates;

void add_rule(ClassDefinition *bank, const MacroRule *rule);

Candidates candidates_for(const ClassDefinition *bank, const Term *term);
/* NULL after the last. */
const MacroRule *next_candidate(Candidates *candidates);
