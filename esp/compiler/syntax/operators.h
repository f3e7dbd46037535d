/* Operator tables. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#include "esp/compiler/base/atoms.h"

typedef enum {
    DIALECT_PROLOG,
    DIALECT_ESP
} Dialect;

typedef enum {
    OPERATOR_FX,
    OPERATOR_FY,
    OPERATOR_XFX,
    OPERATOR_XFY,
    OPERATOR_YFX,
    OPERATOR_XF,
    OPERATOR_YF
} OperatorType;

typedef enum {
    PREFIX,
    INFIX,
    POSTFIX,
    FIXITY_COUNT
} Fixity;

enum {
    ARGUMENT_PRIORITY = 999,
    HIGHEST_PRIORITY = 1200
};

typedef struct {
    unsigned priority; /* 0 if there is no such operator */
    OperatorType type;
} Operator;

/* All that one name is. */
typedef struct {
    Atom name;
    Operator as[FIXITY_COUNT];
} OperatorEntry;

typedef struct Operators Operators;

Operators *operators_create(Atoms *atoms, Dialect dialect);
Operators *operators_copy(const Operators *operators);
void operators_destroy(Operators *operators);

/* Priority 0 removes the name's operator of that fixity. */
void operators_define(Operators *operators, Atom name, OperatorType type, unsigned priority);

/* NULL if the name is no operator. */
const OperatorEntry *operators_find(const Operators *operators, Atom name);

/* Of OperatorEntry, oldest first. Some may have had all their operators removed. */
const GPtrArray *operators_entries(const Operators *operators);

const char *operator_type_name(OperatorType type);
bool operator_type_named(const char *name, OperatorType *type);

static inline Fixity operator_fixity(OperatorType type)
{
    if (type <= OPERATOR_FY) {
        return PREFIX;
    }
    return type <= OPERATOR_YFX ? INFIX : POSTFIX;
}

/* The highest priority that each operand may have. */
static inline unsigned left_priority(Operator definition)
{
    return definition.priority -
           (definition.type != OPERATOR_YFX && definition.type != OPERATOR_YF);
}

static inline unsigned right_priority(Operator definition)
{
    return definition.priority -
           (definition.type != OPERATOR_XFY && definition.type != OPERATOR_FY);
}
