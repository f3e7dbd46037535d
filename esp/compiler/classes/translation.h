/* Takes a whole definition through macro expansion and lowering. */
#pragma once

#include "esp/compiler/classes/context.h"

/* Hands the host a clause for each of the definition's clauses, slot initialisers and macro
 * conditions, and notes its methods. The banks that it uses are translated first. Errors are
 * reported. A second call does nothing. */
void translate_definition(const EspContext *context, ClassDefinition *definition);

/* A goal outside any class, under a head that is left as it is. False after an error. */
bool translate_goal(const EspContext *context, Term *head, Term *goal, const char *file,
                    Clause *clause);
