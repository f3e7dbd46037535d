/* Building bodies, and what the two passes that rewrite clauses have in common. */
#pragma once

#include "esp/compiler/classes/context.h"

/* A conjunction that grows at its end. One of zeros is empty. */
typedef struct {
    Term *first;
    Term **last; /* where the last goal hangs; NULL while that is `first` */
} Goals;

/* NULL adds nothing, and a conjunction is added goal by goal. */
void goals_add(Arena *arena, Goals *goals, Term *goal);

/* The conjunction, or `true` if it is empty. */
Term *goals_term(Arena *arena, const Goals *goals, Position position);

static inline Term *placed(Term *term, Position position)
{
    term->position = position;
    return term;
}

/* A new list cell or vector with the same elements. */
Term *copy_top(Arena *arena, const Term *term);

/* The same compound term or atom under another name. */
Term *renamed(Arena *arena, const Term *term, Atom name);

static inline bool has_elements(const Term *term)
{
    return (term->kind == TERM_LIST || term->kind == TERM_VECTOR) && term->length > 0;
}

static inline bool is_quotation(const Vocabulary *names, const Term *term)
{
    return term_is(term, names->quote, 1) || term_is(term, names->deep_quote, 1);
}

/* The rewriting of one clause. */
typedef struct {
    const EspContext *context;
    ClassDefinition *owner; /* NULL for a goal outside any class */
    const char *file;
    uint32_t variable_count;
    unsigned depth;
    bool failed;
} Rewriting;

Term *fresh_variable(Rewriting *rewriting, Position position);

/* Reports the clause's first error only. */
__attribute__((format(printf, 3, 4))) void rewriting_fail(Rewriting *rewriting, Position position,
                                                          const char *format, ...);

/* The passes recurse, except along lists and conjunctions, so they count their depth. False if
 * the clause has failed or now does; otherwise `ascend` must follow. */
bool descend(Rewriting *rewriting, Position position);

static inline void ascend(Rewriting *rewriting)
{
    rewriting->depth--;
}

bool is_local_goal(const Rewriting *rewriting, const Term *goal);

/* Which arguments of the goal are goals themselves: bit i stands for argument i. */
uint32_t inner_goals(const Rewriting *rewriting, const Term *goal);

static inline bool is_inner_goal(uint32_t inner, uint32_t index)
{
    return index < 32 && (inner >> index & 1);
}

/* If the outer goal is bagof or setof, hides from it the variables that were made for its inner
 * goal, which are those from `first_fresh` on. */
Term *hide_fresh_variables(const Rewriting *rewriting, const Term *outer, Term *inner,
                           uint32_t first_fresh);
