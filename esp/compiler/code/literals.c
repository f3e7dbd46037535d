/* A term that is too large or too bushy for instructions is kept frozen, and melted when needed.
 * This also bounds the recursion of the later passes. */
#include "esp/compiler/code/passes.h"

enum {
    LARGE_TERM_NODES = 600
};

static bool count_node(const Term *term, void *context)
{
    uint64_t *nodes = context;
    *nodes += term->length;
    return *nodes <= LARGE_TERM_NODES;
}

bool term_is_large(const Term *term)
{
    uint64_t nodes = 0;
    if (term->length > 0) {
        term_walk(term, count_node, &nodes);
    }
    return nodes > LARGE_TERM_NODES;
}

static bool is_nested(const Term *term)
{
    for (uint32_t index = 0; index < term->length; index++) {
        if (term_is_structure(term->elements[index])) {
            return true;
        }
    }
    return false;
}

static bool collect_variable(const Term *term, void *context)
{
    if (term->kind == TERM_VARIABLE) {
        g_tree_insert(context, GUINT_TO_POINTER(term->variable), (gpointer)term);
    }
    return true;
}

static int compare_numbers(gconstpointer left, gconstpointer right)
{
    return (left > right) - (left < right);
}

/* {first, the variables of the term...} */
static Term *with_variables(Arena *arena, Term *first, GTree *variables)
{
    Term *vector = term_vector(arena, (uint32_t)g_tree_nnodes(variables) + 1);
    Term **element = vector->elements;
    *element++ = first;
    for (GTreeNode *node = g_tree_node_first(variables); node; node = g_tree_node_next(node)) {
        *element++ = g_tree_node_value(node);
    }
    return vector;
}

/* Adds the goal that melts the term, and gives the variable that then holds it. */
static Term *add_melt(Flattener *adder, Term *term)
{
    Compiler *compiler = adder->compiler;
    g_autoptr(GTree) variables = g_tree_new(compare_numbers);
    term_walk(term, collect_variable, variables);
    Term *value = add_variable(adder);
    Term *melted = value;
    if (g_tree_nnodes(variables) > 0) {
        term = with_variables(&compiler->arena, term, variables);
        melted = with_variables(&compiler->arena, value, variables);
        compiler->too_large |= melted->length > UINT16_MAX;
    }
    Word frozen = compiler->linker.frozen(compiler->linker.context, term);
    ADD_INSTRUCTION(adder, OPCODE_MELT, term_block(&compiler->arena, frozen), melted);
    return value;
}

static bool must_lift(const Term *term, bool all_nested)
{
    return all_nested ? is_nested(term) : term_is_large(term);
}

void lift_literals(Compiler *compiler, FlatClause *clause, bool all_nested)
{
    Flattener adder = {.compiler = compiler, .flat = *clause, .line = clause->line};
    Goal *goal = clause->goals;
    adder.end = &clause->goals;
    for (uint32_t index = 0; index < clause->arity; index++) {
        if (must_lift(clause->arguments[index], all_nested)) {
            Term *value = add_melt(&adder, clause->arguments[index]);
            clause->arguments[index] = add_variable(&adder);
            add_goal(&adder, GOAL_UNIFY, 2, (Term *[]){clause->arguments[index], value});
        }
    }
    for (; goal; goal = goal->next) {
        adder.line = goal->line;
        for (uint32_t index = 0; index < goal->count; index++) {
            if (must_lift(goal->arguments[index], all_nested)) {
                goal->arguments[index] = add_melt(&adder, goal->arguments[index]);
            }
        }
        *adder.end = goal;
        adder.end = &goal->next;
    }
    clause->variable_count = adder.flat.variable_count;
}
