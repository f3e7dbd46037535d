/* The exact core clauses that ESP is brought down to. */
#include "esp/compiler/classes/combination.h"
#include "esp/compiler/classes/frame.h"
#include "esp/compiler/classes/inheritance.h"
#include "esp/compiler/classes/names.h"
#include "esp/compiler/classes/translation.h"
#include "esp/compiler/syntax/source.h"
#include "esp/compiler/syntax/writer.h"
#include "tests/unit/testing.h"

/* A host without a machine, which writes down the clauses that it is handed. */
typedef struct {
    EspContext context;
    Arena arena;
    GPtrArray *definitions;
    GString *clauses;
} Host;

static ClassDefinition *find(void *pointer, Atom reference)
{
    const Host *host = pointer;
    for (guint i = 0; i < host->definitions->len; i++) {
        ClassDefinition *definition = g_ptr_array_index(host->definitions, i);
        if (definition->name == reference_of(host->context.atoms, reference).name) {
            return definition;
        }
    }
    return NULL;
}

static void add_clause(void *pointer, const ClassDefinition *owner, const Clause *clause,
                       Origin origin)
{
    (void)owner, (void)origin;
    Host *host = pointer;
    Term *term =
        clause->body ? TERM(&host->arena, ATOM_NECK, clause->head, clause->body) : clause->head;
    write_term(host->context.syntax, term, &(WriteOptions){0}, host->clauses);
    g_string_append_c(host->clauses, '\n');
}

static void destroy_definition(gpointer definition)
{
    forget_lineage(definition);
    definition_destroy(definition);
}

static void translate(Host *host, const char *text)
{
    guint first = host->definitions->len;
    g_string_truncate(host->clauses, 0);
    read_definitions(&host->context, source_from_text(host->context.diagnostics, "t.esp", text),
                     ATOM_NIL, host->definitions);
    for (guint i = first; i < host->definitions->len; i++) {
        ClassDefinition *definition = g_ptr_array_index(host->definitions, i);
        definition->module = definition->name;
        translate_definition(&host->context, definition);
    }
    assert_int_equal(diagnostics_error_count(host->context.diagnostics), 0);
}

static int set_up(void **state)
{
    Host *host = *state = g_new0(Host, 1);
    Atoms *atoms = atoms_create();
    host->context = (EspContext){.atoms = atoms,
                                 .arena = &host->arena,
                                 .syntax = syntax_create(atoms),
                                 .diagnostics = diagnostics_create(),
                                 .names = vocabulary_create(atoms),
                                 .host = host,
                                 .find = find,
                                 .add_clause = add_clause};
    host->definitions = g_ptr_array_new_with_free_func(destroy_definition);
    host->clauses = g_string_new(NULL);
    translate(host, "class class has :new(_, _); end.");
    find(host, atom_intern(atoms, ROOT_CLASS))->in_library = true;
    return 0;
}

static int tear_down(void **state)
{
    Host *host = *state;
    g_ptr_array_unref(host->definitions);
    g_string_free(host->clauses, true);
    diagnostics_destroy(host->context.diagnostics);
    syntax_destroy(host->context.syntax);
    atoms_destroy(host->context.atoms);
    arena_free(&host->arena);
    g_free(host);
    return 0;
}

static CombinedMethod combine(Host *host, const char *class, Side side, const char *name)
{
    Atoms *atoms = host->context.atoms;
    g_string_truncate(host->clauses, 0);
    return combine_method(&host->context, find(host, atom_intern(atoms, class)),
                          &(Method){.side = side, .name = atom_intern(atoms, name), .arity = 2});
}

static void slots_and_expressions_get_goals_of_their_own(void **state)
{
    Host *host = *state;
    translate(host, "class t has instance :bump(T, N * 2) :- T!total := T!total + N; end.");
    assert_string_equal(host->clauses->str,
                        ":bump(_0,_3):- $slot(_0,total,_5),_4 is _5+_1,$set_slot(_0,total,_4),"
                        "_2 is _1*2,_3=_2\n");
}

static void a_test_and_its_cut_stay_at_the_start_of_their_branch(void **state)
{
    Host *host = *state;
    translate(host, "class t has local p(X) :- (X > 0, !, p(X) ; X =:= a); end.");
    assert_string_equal(host->clauses->str,
                        "p(_0):- $opaque((_0>0,!,$in(t,p(_0));$in(system,identical(_0,a))))\n");
}

static void primaries_are_flattened_between_the_demons(void **state)
{
    Host *host = *state;
    translate(host, "class a has instance :m(_, a); after :m(_, _); end.\n"
                    "class b has nature a; instance :m(_, b) :- !; before :m(_, _); end.\n"
                    "class c has nature b; end.");
    CombinedMethod method = combine(host, "c", SIDE_INSTANCE, "m");
    assert_string_equal(host->clauses->str,
                        "primary :m(_0,b):-!\nprimary :m(_0,a)\n"
                        "combined :m(_0,_1):- $part(b,before :m(_0,_1)),"
                        "$part(b,primary :m(_0,_1)),$part(a,after :m(_0,_1))\n");
    assert_ptr_equal(combine(host, "b", SIDE_INSTANCE, "m").owner, method.owner);
    assert_string_equal(host->clauses->str, "");
}

static void new_stores_constants_in_line_and_skips_zeros(void **state)
{
    Host *host = *state;
    translate(host, "class t has instance attribute a := 0, b := nil, c is t; end.");
    combine(host, "t", SIDE_CLASS, "new");
    assert_string_equal(host->clauses->str,
                        "combined class :new(_0,_1):-new_object(_0,_2),_1=_2,$set_slot(_2,b,nil),"
                        "$part(t,initial c(_3)),$set_slot(_2,c,_3)\n");
}

int main(void)
{
#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)
    const struct CMUnitTest tests[] = {
        TEST(slots_and_expressions_get_goals_of_their_own),
        TEST(a_test_and_its_cut_stay_at_the_start_of_their_branch),
        TEST(primaries_are_flattened_between_the_demons),
        TEST(new_stores_constants_in_line_and_skips_zeros),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
