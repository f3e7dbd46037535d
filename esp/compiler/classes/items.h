/* Takes apart the items of a definition, which the reader has given as terms. Each function adds
 * to the definition or reports why it cannot. */
#pragma once

#include "esp/compiler/classes/context.h"

typedef struct {
    const EspContext *context;
    ClassDefinition *definition;
    Side side;
    Term *term;
    uint32_t variable_count;
} Item;

/* What follows `attribute` or `component`. */
void take_slots(const Item *item, bool are_components);
void take_clause(const Item *item, Role role);
/* A macro, or clauses that the bank inserts. */
void take_rule(const Item *item);

/* Adds to `clauses`, and not to the definition, those that the item holds between `;`. */
void gather_clauses(const Item *item, bool are_local, GArray *clauses);
