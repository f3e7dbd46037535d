/* The last pass: what a method means for a class whose ancestors are c1 .. cn,
 *
 *     before(c1), ..., before(cn), ( main(c1) ; ... ; main(cn) ), after(cn), ..., after(c1)
 *
 * The primaries of all classes become the clauses of one predicate, so a cut overrides those that
 * follow, and indexing sees them all. :new/2 also initialises the slots, before the after-demons.
 */
#pragma once

#include "esp/compiler/classes/context.h"

typedef struct {
    const ClassDefinition *owner;
    Atom name;
} CombinedMethod;

/* The methods of one side, each once. The caller frees the array. */
GPtrArray *inherited_methods(const EspContext *context, ClassDefinition *definition, Side side);

bool understands(const EspContext *context, ClassDefinition *definition, const Method *key);

/* The predicate for a method that the class understands. Where the class adds nothing, it is an
 * ancestor's; where one is needed, the host is handed its clauses, once. */
CombinedMethod combine_method(const EspContext *context, ClassDefinition *definition,
                              const Method *key);

/* Hands the host a predicate of one argument that gives the class object's slots their initial
 * values, and gives its name; ATOM_NIL if there is nothing to do. */
Atom combine_class_initialisers(const EspContext *context, ClassDefinition *definition);

/* name(V0, ..., Vn-1) */
Term *general_head(Arena *arena, Atom name, uint32_t arity);
