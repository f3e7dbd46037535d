/* The third pass: ESP's standard macros, which leave a core clause (clause.h).
 *
 *     :bump(T, N * 2) :- T!total := T!total + N
 *
 *     ':bump'(T, A) :- '$slot'(T, total, B), C is B + N, '$set_slot'(T, total, C),
 *                      D is N * 2, A = D
 */
#pragma once

#include "esp/compiler/classes/goals.h"

/* The head keeps its name. The clause is of no use if the rewriting has failed. */
Clause lower_clause(Rewriting *rewriting, const SourceClause *source);
