#include "esp/compiler/classes/goals.h"

#include <stdarg.h>

enum {
    MOST_DEPTH = 3000
};

static void add_one(Arena *arena, Goals *goals, Term *goal)
{
    if (!goals->first) {
        goals->first = goal;
        return;
    }
    Term **last = goals->last ? goals->last : &goals->first;
    *last = placed(TERM(arena, ATOM_COMMA, *last, goal), (*last)->position);
    goals->last = &(*last)->elements[2];
}

void goals_add(Arena *arena, Goals *goals, Term *goal)
{
    if (!goal) {
        return;
    }
    for (; term_is(goal, ATOM_COMMA, 2); goal = term_argument(goal, 1)) {
        add_one(arena, goals, term_argument(goal, 0));
    }
    add_one(arena, goals, goal);
}

Term *goals_term(Arena *arena, const Goals *goals, Position position)
{
    return goals->first ? goals->first : placed(term_atom(arena, ATOM_TRUE), position);
}

Term *copy_top(Arena *arena, const Term *term)
{
    Term *copy = term_vector(arena, term->length);
    copy->kind = term->kind;
    for (uint32_t i = 0; i < term->length; i++) {
        copy->elements[i] = term->elements[i];
    }
    return placed(copy, term->position);
}

Term *renamed(Arena *arena, const Term *term, Atom name)
{
    return placed(term_compound(arena, name, term_arity(term), term_arguments(term)),
                  term->position);
}

Term *fresh_variable(Rewriting *rewriting, Position position)
{
    return placed(term_variable(rewriting->context->arena, rewriting->variable_count++), position);
}

void rewriting_fail(Rewriting *rewriting, Position position, const char *format, ...)
{
    if (rewriting->failed) {
        return;
    }
    rewriting->failed = true;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    report_error(rewriting->context->diagnostics, rewriting->file, position, "%s", message);
}

bool descend(Rewriting *rewriting, Position position)
{
    if (rewriting->depth == MOST_DEPTH) {
        rewriting_fail(rewriting, position,
                       "this is nested more than %d deep, or a macro expands without end",
                       MOST_DEPTH);
    }
    rewriting->depth += !rewriting->failed;
    return !rewriting->failed;
}

bool is_local_goal(const Rewriting *rewriting, const Term *goal)
{
    return rewriting->owner && has_local(rewriting->owner, term_name(goal), term_arity(goal));
}

uint32_t inner_goals(const Rewriting *rewriting, const Term *goal)
{
    if (is_local_goal(rewriting, goal)) {
        return 0;
    }
    if (term_is(goal, ATOM_SEMICOLON, 2) || term_is(goal, ATOM_ARROW, 2) ||
        term_is(goal, ATOM_SOFT_ARROW, 2)) {
        return 3;
    }
    if (term_is(goal, ATOM_NEGATION, 1) || term_is(goal, ATOM_CALL, 1)) {
        return 1;
    }
    if (term_is(goal, ATOM_CARET, 2)) {
        return 2;
    }
    return goal_arguments(rewriting->context->atoms, term_name(goal), term_arity(goal));
}

Term *hide_fresh_variables(const Rewriting *rewriting, const Term *outer, Term *inner,
                           uint32_t first_fresh)
{
    const Vocabulary *names = &rewriting->context->names;
    Arena *arena = rewriting->context->arena;
    uint32_t count = rewriting->variable_count - first_fresh;
    if (count == 0 || !(term_is(outer, names->bagof, 3) || term_is(outer, names->setof, 3))) {
        return inner;
    }
    Term *hidden = term_vector(arena, count);
    for (uint32_t i = 0; i < count; i++) {
        hidden->elements[i] = term_variable(arena, first_fresh + i);
    }
    return placed(TERM(arena, ATOM_CARET, hidden, inner), inner->position);
}
