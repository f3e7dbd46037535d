/* The second pass: a bank's macros. Terms are matched outermost first, and what a macro gives is
 * expanded in its turn. Backquotes are obeyed and left in place for the next pass. */
#pragma once

#include "esp/compiler/classes/goals.h"

/* `banks` holds translated definitions; of their rules the first that applies wins. */
void expand_macros(Rewriting *rewriting, const GPtrArray *banks, SourceClause *clause);
