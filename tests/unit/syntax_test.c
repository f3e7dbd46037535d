/* The reader and the writer. */
#include "tests/unit/testing.h"

#include <math.h>

#include "esp/compiler/syntax/reader.h"
#include "esp/compiler/syntax/source.h"
#include "esp/compiler/syntax/writer.h"

typedef struct {
    Atoms *atoms;
    Syntax *syntax;
    Diagnostics *diagnostics;
    GString *messages;
    Arena arena;
} Bench;

typedef struct {
    const char *text, *expected; /* NULL expects a syntax error */
} Case;

static int set_up(void **state)
{
    Bench *bench = g_new0(Bench, 1);
    bench->atoms = atoms_create();
    bench->syntax = syntax_create(bench->atoms);
    bench->diagnostics = diagnostics_create();
    bench->messages = g_string_new(NULL);
    diagnostics_capture(bench->diagnostics, bench->messages);
    *state = bench;
    return 0;
}

static int tear_down(void **state)
{
    Bench *bench = *state;
    arena_free(&bench->arena);
    g_string_free(bench->messages, TRUE);
    diagnostics_destroy(bench->diagnostics);
    syntax_destroy(bench->syntax);
    atoms_destroy(bench->atoms);
    g_free(bench);
    return 0;
}

static Term *parse(Bench *bench, Dialect dialect, const char *text)
{
    g_autoptr(GString) copy = g_string_new(text);
    Feed feed = {.text = copy, .position = {1, 1}, .stop_optional = true};
    Reading reading = {0};
    read_from_feed(bench->syntax, dialect, &feed, &bench->arena, &reading, &(SyntaxError){0});
    return reading.term;
}

static char *show(const Bench *bench, const Term *term, bool ignore_ops)
{
    GString *out = g_string_new(term ? "" : "a syntax error");
    if (term) {
        WriteOptions options = {.quoted = true, .source_names = true, .ignore_ops = ignore_ops};
        write_term(bench->syntax, term, &options, out);
    }
    return g_string_free(out, FALSE);
}

static void check(Bench *bench, Dialect dialect, bool ignore_ops, const Case *cases)
{
    for (; cases->text; cases++) {
        g_autofree char *shown = show(bench, parse(bench, dialect, cases->text), ignore_ops);
        const char *expected = cases->expected ? cases->expected : "a syntax error";
        if (strcmp(shown, expected) != 0) {
            fail_msg("%s gave %s, not %s", cases->text, shown, expected);
        }
    }
}

static void prolog_tokens(void **state)
{
    static const Case cases[] = {{"0'a", "97"},
                                 {"0'''", "39"},
                                 {"0''", NULL},
                                 {"0' ", "32"},
                                 {"0'\\n", "10"},
                                 {"0x1F+0o17+0b11", "31+15+3"},
                                 {"0b2", NULL},
                                 {"1e10", NULL},
                                 {"1.5E-3", "0.0015"},
                                 {"2147483647", "2147483647"},
                                 {"2147483648", NULL},
                                 {"-2147483648", "-2147483648"},
                                 {"99999999999999999999999", NULL},
                                 {"1.0e39", NULL},
                                 {"'a\\\nb'", "ab"},
                                 {"'a\nb'", NULL},
                                 {"'\\x41\\\\101\\'", "'AA'"},
                                 {"'\\x41'", NULL},
                                 {"'\\e'", NULL},
                                 {"'\t'", NULL},
                                 {"'\\0\\\\a'", "'\\0\\\\a'"},
                                 {"'don''t'", "'don''t'"},
                                 {"\"a\"\"\"", "[97,34]"},
                                 {"a/* b */+ % c\n d", "a+d"},
                                 {"/* a", NULL},
                                 {"'/*'+ //* ", "'/*'+ //*"},
                                 {"'.'(a,[])", "[a]"},
                                 {"会議(É,\u00A0é,\u3000メーター)", "会議(É,é,メーター)"},
                                 {"a → b", NULL},
                                 {0}};
    check(*state, DIALECT_PROLOG, false, cases);
}

static void prolog_operators(void **state)
{
    static const Case cases[] = {{"a:-b,c;d->e", ":-(a,;(','(b,c),->(d,e)))"},
                                 {"1-2-3", "-(-(1,2),3)"},
                                 {"- 1", "-1"},
                                 {"-(1)", "-(1)"},
                                 {"-1^2", "^(-1,2)"},
                                 {"- a^2", "-(^(a,2))"},
                                 {"a-1", "-(a,1)"},
                                 {"\\+ (a,b)", "\\+(','(a,b))"},
                                 {"\\+(a,b)", "\\+(a,b)"},
                                 {"f(:-,[-|-])", "f(:-,[-|-])"},
                                 {"{a,b}", "{}(','(a,b))"},
                                 {"(a|b)", "'|'(a,b)"},
                                 {":- dynamic a/1, b/2", ":-(dynamic(','(/(a,1),/(b,2))))"},
                                 {"mode = a", "=(mode,a)"},
                                 {"a=b=c", NULL},
                                 {"f(a:-b)", NULL},
                                 {"a= \\+b", NULL},
                                 {"- = -", NULL},
                                 {"f (a)", NULL},
                                 {"X(a)", NULL},
                                 {"[a|b,c]", NULL},
                                 {"f(a,)", NULL},
                                 {"f()", NULL},
                                 {"1 ',' 2", NULL},
                                 {0}};
    check(*state, DIALECT_PROLOG, true, cases);
}

static void writing_operators(void **state)
{
    static const Case cases[] = {{"-(1)", "- (1)"},        {"-(-(1))", "- - (1)"},
                                 {"-(-1)", "- -1"},        {"-(1^2)", "- (1^2)"},
                                 {"-(a)", "-a"},           {"-(-)", "- (-)"},
                                 {"-((a,b))", "- (a,b)"},  {"1-(2-3)", "1-(2-3)"},
                                 {"1-(-1)", "1- -1"},      {"(-)-(-)", "(-)-(-)"},
                                 {"a=(\\+b)", "a=(\\+b)"}, {"f((a:-b),(c,d))", "f((a:-b),(c,d))"},
                                 {"1 rem 2", "1 rem 2"},   {"[(a,b)|c]", "[(a,b)|c]"},
                                 {"'{}'(a)", "{a}"},       {"f(',','|',;,'')", "f(',','|',;,'')"},
                                 {"mode(a)", "mode(a)"},   {0}};
    check(*state, DIALECT_PROLOG, false, cases);
}

static void esp_terms(void **state)
{
    static const Case cases[] = {
        {"[16#\"FF\", 16#\"FFFFFFFF\", #\"a\", #\"\"\"\", #\"会\", 2'101]",
         "[255,-1,97,34,20250,5]"},
        {"[key#lf, key#cr, control#\"c\", meta#\"a\", mouse#ll, pf#1]",
         "[10,13,3,131169,57859,57601]"},
        {"[\"a\"\"\\\", string#\"b\", '\\']", "[\"a\"\"\\\",\"b\",\\]"},
        {"[bits#{1,0}, bytes#{-1}, double_bytes#{97}, words#{16#\"10\"}]",
         "[bits#{1,0},bytes#{255},\"a\",words#{16}]"},
        {"[{}, {a}, {f,a}, {1,*}]", "[{},{a},f(a),{1,*}]"},
        {"#p##c!s!t := N-1", ":=(!(!(#(##(p,c)),s),t),-(N,1))"},
        {":m(X), c:m(X), :c:m(X)", "','(:(m(X)),','(:(c,m(X)),:(:(c,m(X)))))"},
        {"a :- b, ! ; c", ";(:-(a,','(b,!)),c)"},
        {"\\+ ! ; a", ";(\\+(!),a)"},
        {"p:-:m(X),X=#c,X=-1", ":-(p,','(:(m(X)),','(=(X,#(c)),=(X,-1))))"},
        {"p:-\\+:m(X)", ":-(p,\\+(:(m(X))))"},
        {"X = `(a+b)", "=(X,'`'(+(a,b)))"},
        {"``f(X)", "'``'(f(X))"},
        {"(a ; b ;)", ";(a,b)"},
        {"X == + ", "==(X,+)"},
        {"p => q when a, b where c :- d", ":-(=>(p,where(when(q,','(a,b)),c)),d)"},
        {"standard#input", "#(standard,input)"},
        {"bits#{2}", NULL},
        {"bytes#{a}", NULL},
        {"8#\"9\"", NULL},
        {"#\"ab\"", NULL},
        {0}};
    check(*state, DIALECT_ESP, true, cases);
}

static void floats_are_shortest(void **state)
{
    static const Case cases[] = {{"0.1", "0.1"},
                                 {"16777217.0", "16777216.0"},
                                 {"1.0e10", "10000000000.0"},
                                 {"3.14159265358", "3.1415927"},
                                 {"1.0e20", "1.0e+20"},
                                 {"1.25e-7", "1.25e-7"},
                                 {"-0.0", "-0.0"},
                                 {0}};
    check(*state, DIALECT_PROLOG, false, cases);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (unsigned round = 0; round < 5000; round++) {
        float real = word_float(g_rand_int(random));
        g_autoptr(GString) text = g_string_new(NULL);
        write_float(isfinite(real) ? real : 0, text);
        assert_true(parse(*state, DIALECT_PROLOG, text->str)->real == (isfinite(real) ? real : 0));
    }
}

static Term *random_term(Bench *bench, GRand *random, unsigned depth)
{
    static const char *const names[] = {
        "-",   "-", "+",  "^",  ",", "|", ":-",  "\\+",     "=", "mod", "fy", "yf", "xfy",
        "yfx", "a", "[]", "{}", ".", "",  "a b", "dynamic", ";", "!",   "e",  "*"};
    Arena *arena = &bench->arena;
    Atom name = atom_intern(bench->atoms, names[g_rand_int_range(random, 0, G_N_ELEMENTS(names))]);
    int choice = g_rand_int_range(random, 0, depth ? 10 : 3);
    if (choice == 0) {
        return term_integer(arena, g_rand_int_range(random, -1, 2));
    }
    if (choice < 3) {
        return choice == 1 ? term_float(arena, (float)g_rand_int_range(random, -1, 2))
                           : term_atom(arena, name);
    }
    Term *first = random_term(bench, random, depth - 1);
    return choice < 6 ? TERM(arena, name, first)
                      : TERM(arena, name, first, random_term(bench, random, depth - 1));
}

static void what_is_written_reads_back(void **state)
{
    Bench *bench = *state;
    for (OperatorType type = OPERATOR_FX; type <= OPERATOR_YF; type++) {
        Atom name = atom_intern(bench->atoms, operator_type_name(type));
        operators_define(bench->syntax->operators[DIALECT_PROLOG], name, type, 200);
    }
    operators_define(bench->syntax->operators[DIALECT_PROLOG], atom_intern(bench->atoms, "a b"),
                     OPERATOR_XFX, 9);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    for (unsigned round = 0; round < 20000; round++) {
        const Term *term = random_term(bench, random, 4);
        g_autofree char *text = show(bench, term, false);
        g_autofree char *canonical = show(bench, term, true);
        check(bench, DIALECT_PROLOG, true, (Case[]){{text, canonical}, {0}});
        arena_clear(&bench->arena);
    }
}

static char *nested(const char *opening, const char *closing, unsigned depth)
{
    GString *text = g_string_new(NULL);
    for (unsigned level = 0; level < depth; level++) {
        g_string_append(text, opening);
    }
    g_string_append(text, "x");
    for (unsigned level = 0; level < depth; level++) {
        g_string_append(text, closing);
    }
    return g_string_free(text, FALSE);
}

static void depth_needs_no_stack(void **state)
{
    Bench *bench = *state;
    g_autofree char *text = nested("f([-{", "}]+1,b)", 100000);
    g_autofree char *shown = show(bench, parse(bench, DIALECT_PROLOG, text), false);
    assert_true(strcmp(text, shown) == 0);

    g_autofree char *open = nested("(", "", MOST_NESTING + 1);
    assert_false(read_text(bench->syntax, DIALECT_PROLOG, "deep", open, bench->diagnostics,
                           &bench->arena, &(Reading){0}));
    assert_contains(bench->messages->str, "nested at most 2000000 deep");
    assert_in_range(bench->messages->len, 1, 400);
}

static Reader *open_text(Bench *bench, Dialect dialect, const char *text)
{
    const Source *source = source_from_text(bench->diagnostics, "f", text);
    return reader_create(bench->syntax, dialect, source, bench->diagnostics, &bench->arena);
}

static void errors_are_placed_and_passed(void **state)
{
    Bench *bench = *state;
    Reader *reader = open_text(bench, DIALECT_PROLOG,
                               "a.\n会(x y).\nb\nc.\nd('e).\nf(“g”).\nh(X) :- X = + .\ni(");
    g_autoptr(GString) names = g_string_new(NULL);
    for (Reading clause; read_clause(reader, &clause);) {
        g_string_append(names, atom_name(bench->atoms, term_name(clause.term)));
    }
    reader_destroy(reader);
    assert_string_equal(names->str, "ac:-");
    assert_int_equal(diagnostics_error_count(bench->diagnostics), 5);
    assert_contains(bench->messages->str, "f:2:5: syntax error: expected `,` or `)`, found `y`\n"
                                          "    会(x y).\n         ^\n");
    assert_contains(bench->messages->str, "is a full stop missing at the end of line 3?");
    assert_contains(bench->messages->str, "f:5:3: syntax error: this quote is not closed");
    assert_contains(bench->messages->str, "f:6:3: syntax error: the character “ (U+201C)");
    assert_contains(bench->messages->str, "f:8:3: syntax error: expected a term");
}

static void items_of_a_class_recover(void **state)
{
    Bench *bench = *state;
    Reader *reader =
        open_text(bench, DIALECT_ESP, "  a :- (b c ; d);\n  e :- f(g g;\n  h;\n  i j\nend.");
    g_autoptr(GString) names = g_string_new(NULL);
    while (!reader_accept(reader, "end")) {
        reader_begin_clause(reader);
        const Term *item = read_term(reader, ITEM_PRIORITY);
        if (item && reader_expect(reader, ";")) {
            g_string_append(names, atom_name(bench->atoms, term_name(item)));
        } else {
            reader_recover_item(reader);
        }
    }
    reader_destroy(reader);
    assert_string_equal(names->str, "h");
    assert_int_equal(diagnostics_error_count(bench->diagnostics), 3);
}

static void positions_variables_and_own_operators(void **state)
{
    Bench *bench = *state;
    Reader *reader = open_text(bench, DIALECT_PROLOG, "r ::\n  p(X, _, Y, X, _).");
    reader_define_operator(reader, "::", OPERATOR_XFX, 1150);
    Reading clause;
    assert_true(read_clause(reader, &clause));
    reader_destroy(reader);
    assert_int_equal(clause.term->elements[0]->position.column, 3);
    const Term *variable = term_argument(term_argument(clause.term, 1), 2);
    assert_memory_equal(&variable->position, (&(Position){2, 11}), sizeof(Position));
    assert_int_equal(variable->variable, 2);
    assert_int_equal(clause.variable_count, 4);
    assert_int_equal(clause.variables[0].occurrences, 2);
    assert_null(parse(bench, DIALECT_PROLOG, "a :: b"));
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(prolog_tokens),
                                       TEST(prolog_operators),
                                       TEST(writing_operators),
                                       TEST(esp_terms),
                                       TEST(floats_are_shortest),
                                       TEST(what_is_written_reads_back),
                                       TEST(depth_needs_no_stack),
                                       TEST(errors_are_placed_and_passed),
                                       TEST(items_of_a_class_recover),
                                       TEST(positions_variables_and_own_operators)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
