#include "esp/compiler/base/term.h"

#include <glib.h>

static Term *make(Arena *arena, TermKind kind, uint32_t length)
{
    Term *term = arena_allocate(arena, sizeof *term + length * sizeof(Term *));
    term->kind = kind;
    term->length = length;
    return term;
}

Term *term_variable(Arena *arena, uint32_t number)
{
    Term *term = make(arena, TERM_VARIABLE, 0);
    term->variable = number;
    return term;
}

Term *term_atom(Arena *arena, Atom atom)
{
    Term *term = make(arena, TERM_ATOM, 0);
    term->atom = atom;
    return term;
}

Term *term_integer(Arena *arena, int32_t integer)
{
    Term *term = make(arena, TERM_INTEGER, 0);
    term->integer = integer;
    return term;
}

Term *term_float(Arena *arena, float real)
{
    Term *term = make(arena, TERM_FLOAT, 0);
    term->real = real;
    return term;
}

Term *term_block(Arena *arena, Word block)
{
    Term *term = make(arena, TERM_BLOCK, 0);
    term->block = block;
    return term;
}

Term *term_list(Arena *arena, Term *head, Term *tail)
{
    Term *term = make(arena, TERM_LIST, 2);
    term->elements[0] = head;
    term->elements[1] = tail;
    return term;
}

Term *term_string(Arena *arena, uint32_t length, uint32_t bits)
{
    Term *term = make(arena, TERM_STRING, 0);
    term->string = arena_allocate(arena, sizeof(StringLiteral) + length * sizeof(uint32_t));
    term->string->bits = bits;
    term->string->length = length;
    return term;
}

Term *term_vector(Arena *arena, uint32_t length)
{
    return make(arena, TERM_VECTOR, length);
}

Term *term_compound(Arena *arena, Atom name, uint32_t arity, Term *const *arguments)
{
    if (arity == 0) {
        return term_atom(arena, name);
    }
    if (name == ATOM_DOT && arity == 2) {
        return term_list(arena, arguments[0], arguments[1]);
    }
    Term *term = term_vector(arena, arity + 1);
    term->elements[0] = term_atom(arena, name);
    memcpy(term->elements + 1, arguments, arity * sizeof(Term *));
    return term;
}

static Term *copy_top(Arena *arena, const Term *term)
{
    Term *copy = make(arena, term->kind, term->length);
    memcpy(copy, term, sizeof *term + term->length * sizeof(Term *));
    if (term->kind == TERM_STRING) {
        size_t bytes = sizeof(StringLiteral) + term->string->length * sizeof(uint32_t);
        copy->string = memcpy(arena_allocate(arena, bytes), term->string, bytes);
    }
    return copy;
}

/* The walk goes on into the elements that this has just replaced by their copies. */
static bool copy_elements(const Term *copy, void *arena)
{
    Term **elements = ((Term *)copy)->elements;
    for (uint32_t index = 0; index < copy->length; index++) {
        elements[index] = copy_top(arena, elements[index]);
    }
    return true;
}

Term *term_copy(Arena *arena, const Term *term)
{
    Term *copy = copy_top(arena, term);
    term_walk(copy, copy_elements, arena);
    return copy;
}

/* Shallow terms, which are nearly all, are walked without allocating. */
enum {
    RECURSION_DEPTH = 64
};

typedef struct {
    bool (*visit)(const Term *term, void *context);
    void *context;
} Visitor;

static void walk_deep(const Term *term, const Visitor *visitor)
{
    g_autoptr(GPtrArray) pending = g_ptr_array_new();
    g_ptr_array_add(pending, (gpointer)term);
    while (pending->len > 0) {
        const Term *next = g_ptr_array_steal_index_fast(pending, pending->len - 1);
        if (visitor->visit(next, visitor->context)) {
            for (uint32_t index = next->length; index-- > 0;) {
                g_ptr_array_add(pending, next->elements[index]);
            }
        }
    }
}

static void walk_shallow(const Term *term, const Visitor *visitor, unsigned depth)
{
    if (depth == RECURSION_DEPTH) {
        walk_deep(term, visitor);
    } else if (visitor->visit(term, visitor->context)) {
        for (uint32_t index = 0; index < term->length; index++) {
            walk_shallow(term->elements[index], visitor, depth + 1);
        }
    }
}

void term_walk(const Term *term, bool (*visit)(const Term *term, void *context), void *context)
{
    walk_shallow(term, &(Visitor){visit, context}, 0);
}

static bool raise_count(const Term *term, void *context)
{
    uint32_t *count = context;
    if (term->kind == TERM_VARIABLE && term->variable >= *count) {
        *count = term->variable + 1;
    }
    return true;
}

uint32_t term_variable_count(const Term *term)
{
    uint32_t count = 0;
    term_walk(term, raise_count, &count);
    return count;
}
