/* The order of a class's ancestors, and the slots that it gets from them. */
#pragma once

#include "esp/compiler/classes/context.h"

typedef struct {
    Atom key;                     /* names.h */
    const ClassDefinition *giver; /* of the initial value, or NULL if there is none */
    const SlotDefinition *initial;
} Slot;

struct Lineage {
    /* Depth first and left to right, each at its first occurrence. A class stands at its `*`, or
     * else before its natures. The root class is last. */
    GPtrArray *order;
    Atom missing;              /* the first ancestor that is not defined, or ATOM_NIL */
    GArray *slots[SIDE_COUNT]; /* of Slot, in the order of the object's words */
    bool is_provisional;       /* some class in it had not been translated */

    /* What combination.c has made so far. */
    GHashTable *combined;
    Atom class_initialiser;
};

/* Worked out at the first call, and kept. */
Lineage *lineage_of(const EspContext *context, ClassDefinition *definition);
void forget_lineage(ClassDefinition *definition);

/* True if the kept lineage is no longer what the definitions would give. */
bool lineage_is_stale(const EspContext *context, ClassDefinition *definition);

/* Reports each cycle of natures that can be reached from these definitions. */
void report_cycles(const EspContext *context, const GPtrArray *definitions);
