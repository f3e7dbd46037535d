/* Pieces of a body that are compiled apart: a disjunction becomes a procedure within the same
 * code, and a goal that is passed as an argument becomes a predicate. Their arguments are the
 * variables that they share with the rest of the clause. */
#include "esp/compiler/code/emit.h"

enum {
    DEEPEST_PART = 2000
};

bool has_transparent_cut(Term *body)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, body);
    while (pending->len > 0) {
        Term *goal = g_ptr_array_steal_index_fast(pending, pending->len - 1);
        if (term_is(goal, ATOM_CUT, 0) || term_is(goal, ATOM_CHOICE, 1)) {
            return true;
        }
        if (term_is_control(goal)) {
            g_ptr_array_add(pending, term_argument(goal, 1));
        }
        if (term_is(goal, ATOM_COMMA, 2) || term_is(goal, ATOM_SEMICOLON, 2)) {
            g_ptr_array_add(pending, term_argument(goal, 0));
        }
    }
    return false;
}

static bool check_fixed(const Term *term, void *context)
{
    *(bool *)context &= term_is_callable(term);
    return term_is_control(term);
}

bool goal_is_fixed(const Term *goal)
{
    bool fixed = true;
    term_walk(goal, check_fixed, &fixed);
    return fixed;
}

static bool count_variable(const Term *term, void *context)
{
    if (term->kind == TERM_VARIABLE) {
        ((uint32_t *)context)[term->variable]++;
    }
    return true;
}

static const uint32_t *occurrences(Flattener *flattener)
{
    const Branch *branch = flattener->branch;
    if (!flattener->occurrences) {
        uint32_t *counts =
            ARENA_NEW(&flattener->compiler->clause_arena, uint32_t, branch->variable_count);
        for (uint32_t index = 0; index < branch->arity; index++) {
            term_walk(branch->arguments[index], count_variable, counts);
        }
        if (branch->condition) {
            term_walk(branch->condition, count_variable, counts);
        }
        term_walk(branch->body, count_variable, counts);
        flattener->occurrences = counts;
    }
    return flattener->occurrences;
}

/* The variables of the piece that occur elsewhere too, or all of them. */
static GPtrArray *shared_variables(Flattener *flattener, const Term *piece, bool all, Arena *arena)
{
    const uint32_t count = flattener->branch->variable_count;
    const uint32_t *total = occurrences(flattener);
    g_autofree uint32_t *inside = g_new0(uint32_t, count + 1);
    term_walk(piece, count_variable, inside);
    GPtrArray *shared = g_ptr_array_new();
    for (uint32_t variable = 0; variable < count; variable++) {
        if (inside[variable] > 0 && (all || inside[variable] < total[variable])) {
            g_ptr_array_add(shared, term_variable(arena, variable));
        }
    }
    return shared;
}

/* A variable that arrived as an argument is passed on in the same register where it can be. */
static void keep_places(const Branch *branch, GPtrArray *shared)
{
    Term **variables = (Term **)shared->pdata;
    for (uint32_t place = 0; place < MIN(MIN(branch->arity, shared->len), ARGUMENT_REGISTERS);
         place++) {
        const Term *argument = branch->arguments[place];
        for (uint32_t index = 0; argument->kind == TERM_VARIABLE && index < shared->len; index++) {
            if (variables[index]->variable == argument->variable) {
                Term *moved = variables[index];
                variables[index] = variables[place];
                variables[place] = moved;
            }
        }
    }
}

static Term *in_library(Flattener *flattener, const char *name, Term *argument)
{
    Compiler *compiler = flattener->compiler;
    return TERM(&compiler->arena, ATOM_IN, term_atom(&compiler->arena, ATOM_SYSTEM),
                TERM(&compiler->arena, atom_intern(compiler->atoms, name), argument));
}

static bool is_soft_choice(const Term *goal)
{
    return term_is(goal, ATOM_SEMICOLON, 2) && term_is(term_argument(goal, 0), ATOM_SOFT_ARROW, 2);
}

/* (If *-> Then ; Else) is a plain disjunction, with a flag that survives backtracking to say that
 * If has succeeded. */
static Term *harden(Flattener *flattener, const Term *goal, Term *flag)
{
    Arena *arena = &flattener->compiler->arena;
    const Term *soft = term_argument(goal, 0);
    Term *then =
        TERM(arena, ATOM_COMMA, in_library(flattener, "$raise_flag", flag), term_argument(soft, 1));
    return TERM(arena, ATOM_SEMICOLON,
                TERM(arena, ATOM_COMMA, TERM(arena, ATOM_OPAQUE, term_argument(soft, 0)), then),
                TERM(arena, ATOM_COMMA, in_library(flattener, "$flag_is_down", flag),
                     term_argument(goal, 1)));
}

static Branch make_branch(Compiler *compiler, Branch branch, Term *alternative)
{
    branch.body = alternative;
    branch.line = alternative->position.line ? alternative->position.line : branch.line;
    if (term_is(alternative, ATOM_ARROW, 2)) {
        branch.condition = term_argument(alternative, 0);
        branch.body = term_argument(alternative, 1);
    } else if (term_is(alternative, ATOM_SOFT_ARROW, 2)) {
        branch.body = TERM(&compiler->arena, ATOM_COMMA,
                           TERM(&compiler->arena, ATOM_OPAQUE, term_argument(alternative, 0)),
                           term_argument(alternative, 1));
    }
    return branch;
}

static bool continues_chain(const Term *goal)
{
    return term_is(goal, ATOM_SEMICOLON, 2) && !is_soft_choice(goal);
}

static Procedure *make_procedure(Flattener *flattener, Term *disjunction, Branch pattern)
{
    Compiler *compiler = flattener->compiler;
    Procedure *procedure = ARENA_NEW(&compiler->arena, Procedure, 1);
    *procedure = (Procedure){
        .count = 1, .depth = flattener->procedure->depth + 1, .entry = new_label(compiler)};
    for (const Term *rest = disjunction; continues_chain(rest); rest = term_argument(rest, 1)) {
        procedure->count++;
    }
    procedure->branches = ARENA_NEW(&compiler->arena, Branch, procedure->count);
    for (uint32_t index = 0; index + 1 < procedure->count; index++) {
        procedure->branches[index] = make_branch(compiler, pattern, term_argument(disjunction, 0));
        disjunction = term_argument(disjunction, 1);
    }
    procedure->branches[procedure->count - 1] = make_branch(compiler, pattern, disjunction);
    compiler->too_large |= procedure->depth > DEEPEST_PART;
    g_ptr_array_add(compiler->procedures, procedure);
    return procedure;
}

void add_part(Flattener *flattener, Term *disjunction, bool is_opaque)
{
    Arena *arena = &flattener->compiler->arena;
    g_autoptr(GPtrArray) shared = shared_variables(flattener, disjunction, false, arena);
    Branch pattern = {.source = flattener->branch->source, .line = flattener->line};
    if (!is_opaque && has_transparent_cut(disjunction)) {
        pattern.outer_choice = own_choice(flattener);
        g_ptr_array_add(shared, pattern.outer_choice);
    }
    if (is_soft_choice(disjunction)) {
        Term *flag = add_variable(flattener);
        ADD_INSTRUCTION(flattener, OPCODE_NEW_HEAP_VECTOR, flag, term_integer(arena, 1));
        g_ptr_array_add(shared, flag);
        disjunction = harden(flattener, disjunction, flag);
    }
    keep_places(flattener->branch, shared);
    Term **arguments = ARENA_NEW(arena, Term *, shared->len);
    for (uint32_t index = 0; index < shared->len; index++) {
        arguments[index] = shared->pdata[index];
    }
    pattern.arguments = arguments;
    pattern.arity = shared->len;
    pattern.variable_count = flattener->flat.variable_count;

    Goal *call = add_goal(flattener, GOAL_CALL, pattern.arity, arguments);
    call->opcode = OPCODE_CALL_PART;
    call->is_local = true;
    call->target = make_procedure(flattener, disjunction, pattern)->entry;
}

static bool needs_compiling(const Flattener *flattener, const Term *goal)
{
    const Compiler *compiler = flattener->compiler;
    if (!goal_is_fixed(goal)) {
        return false;
    }
    /* A user's plain goal is found as quickly by its name. */
    return flattener->branch->source->module != ATOM_USER ||
           g_hash_table_contains(compiler->controls,
                                 selector_key(term_name(goal), term_arity(goal))) ||
           atom_name(compiler->atoms, term_name(goal))[0] == '$' ||
           goal_arguments(compiler->atoms, term_name(goal), term_arity(goal));
}

static Term *define_goal(Flattener *flattener, Term *goal, bool keeps_all_variables)
{
    Compiler *compiler = flattener->compiler;
    const Linker *linker = &compiler->linker;
    Clause clause = *flattener->branch->source;
    g_autofree char *prefix =
        g_strdup_printf("$%s goal ", atom_name(compiler->atoms, term_name(clause.head)));
    g_autoptr(GPtrArray) shared =
        shared_variables(flattener, goal, keeps_all_variables, linker->lasting);
    clause.head = term_compound(linker->lasting, atom_fresh(compiler->atoms, prefix), shared->len,
                                (Term **)shared->pdata);
    clause.head->position.line = flattener->line;
    clause.body = goal;
    linker->define(linker->context, &clause);
    return clause.head;
}

Term *close_goal(Flattener *flattener, Term *goal, bool keeps_all_variables)
{
    Term *closed = goal;
    Term **inner = &closed;
    while (term_is(*inner, ATOM_CARET, 2)) {
        *inner = term_compound(&flattener->compiler->arena, ATOM_CARET, 2, term_arguments(*inner));
        inner = &(*inner)->elements[2];
    }
    if (needs_compiling(flattener, *inner)) {
        *inner = define_goal(flattener, *inner, keeps_all_variables);
    }
    return closed;
}
