#include "esp/compiler/classes/macros.h"

#include "esp/compiler/classes/items.h"
#include "esp/compiler/classes/rule_index.h"
#include "esp/compiler/syntax/writer.h"

enum {
    MOST_EXPANSIONS = 100000, /* in one clause */
    MOST_REWRITES = 1000,     /* of one term */
    MOST_VISITS = 10000000    /* of terms in one clause: an expansion may double at each step */
};

typedef struct {
    Rewriting *rewriting;
    Arena *arena;
    const Vocabulary *names;
    const GPtrArray *banks;
    unsigned expansions, visits;
} Expander;

/* The goals that `when` and `where` put around one goal or head. */
typedef struct {
    Goals before, after;
} Surroundings;

static bool enter(Expander *expander, Position position)
{
    if (++expander->visits > MOST_VISITS || expander->expansions > MOST_EXPANSIONS) {
        rewriting_fail(expander->rewriting, position, "a macro expands without end here");
    }
    return descend(expander->rewriting, position);
}

static bool same_constant(const Term *left, const Term *right)
{
    switch (left->kind) {
    case TERM_VARIABLE:
        return left->variable == right->variable;
    case TERM_ATOM:
        return left->atom == right->atom;
    case TERM_INTEGER:
        return left->integer == right->integer;
    case TERM_FLOAT:
        return make_float(left->real) == make_float(right->real);
    case TERM_STRING:
        return left->string->length == right->string->length &&
               memcmp(left->string->elements, right->string->elements,
                      left->string->length * sizeof(uint32_t)) == 0;
    case TERM_BLOCK:
        return left->block == right->block;
    default:
        return left->length == right->length;
    }
}

/* One way only: a clause's variables are never bound. Without bindings this is equality. */
static bool match(Expander *expander, const Term *pattern, Term *term, Term **bindings)
{
    if (bindings && pattern->kind == TERM_VARIABLE) {
        Term **bound = &bindings[pattern->variable];
        *bound = *bound ? *bound : term;
        return *bound == term || match(expander, *bound, term, NULL);
    }
    if (pattern->kind != term->kind || !same_constant(pattern, term)) {
        return false;
    }
    if (!has_elements(pattern)) {
        return true;
    }
    if (!enter(expander, term->position)) {
        return false;
    }
    bool matches = true;
    for (uint32_t i = 0; matches && i < pattern->length; i++) {
        matches = match(expander, pattern->elements[i], term->elements[i], bindings);
    }
    ascend(expander->rewriting);
    return matches;
}

/* A copy that stands at the position. Variables without a binding become new ones. */
static Term *instantiate(Expander *expander, Term *term, Term **bindings, Position position)
{
    if (!term || !enter(expander, position)) {
        return term;
    }
    Term *result = NULL;
    Term **place = &result;
    while (has_elements(term)) {
        Term *copy = placed(copy_top(expander->arena, term), position);
        for (uint32_t i = 0; i + 1 < term->length; i++) {
            copy->elements[i] = instantiate(expander, term->elements[i], bindings, position);
        }
        *place = copy;
        place = &copy->elements[term->length - 1];
        term = *place;
    }
    if (term->kind == TERM_VARIABLE) {
        Term **bound = &bindings[term->variable];
        *bound = *bound ? *bound : fresh_variable(expander->rewriting, position);
        *place = *bound;
    } else {
        Term *copy = ARENA_NEW(expander->arena, Term, 1);
        *copy = *term;
        *place = placed(copy, position);
    }
    ascend(expander->rewriting);
    return result;
}

/* test({the clause's variables}, the rule's variables...). The first argument shows, in the
 * answer, which variables are the clause's. */
static Term *condition_goal(Expander *expander, const MacroRule *rule, Term **bindings)
{
    uint32_t known = expander->rewriting->variable_count;
    Term *goal = term_vector(expander->arena, rule->variable_count + 2);
    goal->elements[0] = term_atom(expander->arena, rule->test);
    goal->elements[1] = term_vector(expander->arena, known);
    for (uint32_t i = 0; i < known; i++) {
        goal->elements[1]->elements[i] = term_variable(expander->arena, i);
    }
    for (uint32_t i = 0; i < rule->variable_count; i++) {
        goal->elements[i + 2] =
            bindings[i] ? bindings[i] : term_variable(expander->arena, known + i);
    }
    return goal;
}

static void take_answer(Expander *expander, const Term *answer, Term **bindings, Position position)
{
    Term **renaming = g_new0(Term *, term_variable_count(answer) + 1);
    const Term *known = term_argument(answer, 0);
    for (uint32_t i = 0; i < known->length; i++) {
        const Term *variable = known->elements[i];
        if (variable->kind == TERM_VARIABLE && !renaming[variable->variable]) {
            renaming[variable->variable] = placed(term_variable(expander->arena, i), position);
        }
    }
    for (uint32_t i = 1; i < term_arity(answer); i++) {
        if (!bindings[i - 1]) {
            bindings[i - 1] = instantiate(expander, term_argument(answer, i), renaming, position);
        }
    }
    g_free((gpointer)renaming);
}

static bool condition_holds(Expander *expander, const ClassDefinition *bank, const MacroRule *rule,
                            const Term *term, Term **bindings)
{
    const EspContext *context = expander->rewriting->context;
    g_autofree char *problem = NULL;
    const Term *goal = condition_goal(expander, rule, bindings);
    const Term *answer = context->prove(context->host, bank->module, goal, &problem);
    if (answer) {
        take_answer(expander, answer, bindings, term->position);
    } else if (problem) {
        g_autofree char *text = term_to_message(context->syntax, DIALECT_ESP, term);
        rewriting_fail(expander->rewriting, term->position,
                       "the condition of the macro for %s (%s:%u) %s", text, bank->file,
                       rule->pattern->position.line, problem);
    }
    return answer != NULL;
}

/* The clauses after `with` join the class, unless it has their predicate already. */
static void add_locals(Expander *expander, Term *locals)
{
    const Rewriting *rewriting = expander->rewriting;
    ClassDefinition *owner = rewriting->owner;
    Item item = {rewriting->context, owner, SIDE_CLASS, locals, rewriting->variable_count};
    g_autoptr(GArray) clauses = g_array_new(false, false, sizeof(SourceClause));
    gather_clauses(&item, true, clauses);
    guint first_new = owner->clauses->len;
    for (guint i = 0; i < clauses->len; i++) {
        const SourceClause *clause = &g_array_index(clauses, SourceClause, i);
        if (!is_local_goal(rewriting, clause->head)) {
            g_array_append_vals(owner->clauses, clause, 1);
        }
    }
    for (guint i = first_new; i < owner->clauses->len; i++) {
        declare_clause(owner, &g_array_index(owner->clauses, SourceClause, i));
    }
}

typedef struct {
    Expander *expander;
    Term **bindings;
    bool *used;
} Repeats;

static bool count_visit(const Term *term, void *expander)
{
    (void)term;
    return ++((Expander *)expander)->visits <= MOST_VISITS;
}

static bool count_repeat(const Term *term, void *context)
{
    Repeats *repeats = context;
    if (term->kind == TERM_VARIABLE && repeats->bindings[term->variable]) {
        if (repeats->used[term->variable]) {
            term_walk(repeats->bindings[term->variable], count_visit, repeats->expander);
        }
        repeats->used[term->variable] = true;
    }
    return true;
}

/* An argument that is used twice is shared, but later passes walk it twice. Under a backquote it
 * could double at each step without a visit here. */
static void count_repeats(Expander *expander, const MacroRule *rule, Term **bindings)
{
    g_autofree bool *used = g_new0(bool, rule->variable_count + 1);
    const Term *parts[] = {rule->expansion, rule->locals, rule->before, rule->after};
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (parts[i]) {
            term_walk(parts[i], count_repeat, &(Repeats){expander, bindings, used});
        }
    }
}

static void expand_body(Expander *expander, Term *body, Goals *out);

static Term *apply(Expander *expander, const MacroRule *rule, Term **bindings, Position position,
                   Surroundings *around)
{
    expander->expansions++;
    count_repeats(expander, rule, bindings);
    Term *expansion = instantiate(expander, rule->expansion, bindings, position);
    if (rule->locals) {
        add_locals(expander, instantiate(expander, rule->locals, bindings, position));
    }
    if (rule->before) {
        expand_body(expander, instantiate(expander, rule->before, bindings, position),
                    &around->before);
    }
    if (rule->after) {
        expand_body(expander, instantiate(expander, rule->after, bindings, position),
                    &around->after);
    }
    return expansion;
}

static bool tops_agree(const Term *pattern, const Term *term)
{
    return pattern->kind == TERM_VARIABLE ||
           (pattern->kind == term->kind && same_constant(pattern, term));
}

static bool may_match(const Term *pattern, const Term *term)
{
    bool agrees = tops_agree(pattern, term);
    for (uint32_t i = 0; agrees && has_elements(pattern) && i < pattern->length; i++) {
        agrees = tops_agree(pattern->elements[i], term->elements[i]);
    }
    return agrees;
}

/* NULL if no rule applies. */
static Term *rewrite_once(Expander *expander, Term *term, Surroundings *around)
{
    for (guint i = 0; i < expander->banks->len; i++) {
        const ClassDefinition *bank = g_ptr_array_index(expander->banks, i);
        Candidates candidates = candidates_for(bank, term);
        for (const MacroRule *rule;
             !expander->rewriting->failed && (rule = next_candidate(&candidates));) {
            if (!may_match(rule->pattern, term)) {
                continue;
            }
            g_autofree Term **bindings = g_new0(Term *, rule->variable_count + 1);
            if (match(expander, rule->pattern, term, bindings) &&
                (!rule->condition || condition_holds(expander, bank, rule, term, bindings))) {
                return apply(expander, rule, bindings, term->position, around);
            }
        }
    }
    return NULL;
}

/* Rewrites the top of the term until no rule applies. */
static Term *rewrite(Expander *expander, Term *term, Surroundings *around)
{
    for (unsigned count = 0; count < MOST_REWRITES; count++) {
        if (term->kind == TERM_VARIABLE || is_quotation(expander->names, term)) {
            return term;
        }
        Term *next = rewrite_once(expander, term, around);
        if (!next) {
            return term;
        }
        term = next;
    }
    rewriting_fail(expander->rewriting, term->position,
                   "a macro expands without end here; a backquote keeps a term from expanding");
    return term;
}

/* The name of a term, a class or a slot is no term of its own. */
static bool is_name(const Term *term, uint32_t index)
{
    if (term->kind != TERM_VECTOR) {
        return false;
    }
    return term_is(term, ATOM_HASH, 1) ||
           (term->elements[index]->kind == TERM_ATOM &&
            (index == 0 || (index == 2 && term_is(term, ATOM_CUT, 2))));
}

static Term *expand_term(Expander *expander, Term *term, Surroundings *around)
{
    if (!enter(expander, term->position)) {
        return term;
    }
    Term *result = term;
    for (Term **place = &result; place && enter(expander, (*place)->position);
         ascend(expander->rewriting)) {
        *place = rewrite(expander, *place, around);
        if (term_is(*place, expander->names->quote, 1)) {
            *place = copy_top(expander->arena, *place);
            place = &(*place)->elements[1];
        }
        if (!has_elements(*place) || term_is(*place, expander->names->deep_quote, 1)) {
            place = NULL;
            continue;
        }
        Term *copy = *place = copy_top(expander->arena, *place);
        uint32_t last = copy->length - 1;
        for (uint32_t i = 0; i < last; i++) {
            if (!is_name(copy, i)) {
                copy->elements[i] = expand_term(expander, copy->elements[i], around);
            }
        }
        place = is_name(copy, last) ? NULL : &copy->elements[last];
    }
    ascend(expander->rewriting);
    return result;
}

static Term *expand_inner_goal(Expander *expander, const Term *outer, Term *inner)
{
    uint32_t first_fresh = expander->rewriting->variable_count;
    Goals goals = {0};
    expand_body(expander, inner, &goals);
    return hide_fresh_variables(expander->rewriting, outer,
                                goals_term(expander->arena, &goals, inner->position), first_fresh);
}

static Term *expand_arguments(Expander *expander, Term *goal, uint32_t inner, Surroundings *around)
{
    if (!term_is_compound(goal)) {
        return goal;
    }
    Term *copy = copy_top(expander->arena, goal);
    for (uint32_t i = 0; i < term_arity(goal); i++) {
        Term *argument = term_argument(goal, i);
        copy->elements[i + 1] = is_inner_goal(inner, i)
                                    ? expand_inner_goal(expander, goal, argument)
                                    : expand_term(expander, argument, around);
    }
    return copy;
}

/* Expands what is inside the goal, looking through a backquote and the colons of a method call. */
static Term *expand_inside_goal(Expander *expander, Term *goal, Surroundings *around)
{
    Term *result = goal;
    Term **place = &result;
    bool is_method = false;
    while (term_is(*place, expander->names->quote, 1) || term_is(*place, ATOM_COLON, 1) ||
           term_is(*place, ATOM_COLON, 2)) {
        is_method |= term_name(*place) == ATOM_COLON;
        *place = copy_top(expander->arena, *place);
        place = &(*place)->elements[(*place)->length - 1];
    }
    if (term_is_compound(*place) && !term_is(*place, expander->names->deep_quote, 1)) {
        uint32_t inner = is_method ? 0 : inner_goals(expander->rewriting, *place);
        *place = expand_arguments(expander, *place, inner, around);
    }
    return result;
}

static void expand_goal(Expander *expander, Term *goal, Goals *out)
{
    Surroundings around = {0};
    Goals middle = {0};
    goal = term_is(goal, ATOM_COMMA, 2) ? goal : rewrite(expander, goal, &around);
    if (term_is(goal, ATOM_COMMA, 2)) {
        expand_body(expander, goal, &middle);
    } else {
        goals_add(expander->arena, &middle, expand_inside_goal(expander, goal, &around));
    }
    goals_add(expander->arena, out, around.before.first);
    goals_add(expander->arena, out, middle.first);
    goals_add(expander->arena, out, around.after.first);
}

static void expand_body(Expander *expander, Term *body, Goals *out)
{
    if (!enter(expander, body->position)) {
        return;
    }
    for (; term_is(body, ATOM_COMMA, 2); body = term_argument(body, 1)) {
        expand_goal(expander, term_argument(body, 0), out);
    }
    expand_goal(expander, body, out);
    ascend(expander->rewriting);
}

void expand_macros(Rewriting *rewriting, const GPtrArray *banks, SourceClause *clause)
{
    Expander expander = {.rewriting = rewriting,
                         .arena = rewriting->context->arena,
                         .names = &rewriting->context->names,
                         .banks = banks};
    Surroundings around = {0};
    clause->head = expand_arguments(&expander, clause->head, 0, &around);
    Goals body = around.after;
    if (clause->body) {
        expand_body(&expander, clause->body, &body);
    }
    goals_add(expander.arena, &body, around.before.first);
    clause->body = body.first;
}
