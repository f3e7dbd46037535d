/* Lays a clause out as a programmer would, for portray_clause/1 and listing/1. */
#pragma once

#include "esp/compiler/syntax/syntax.h"

/* Appends the clause, a full stop and a line end. Variables are named A, B, ... in order of
 * appearance, and those that occur once `_`. */
void write_clause(const Syntax *syntax, const Term *clause, GString *out);
