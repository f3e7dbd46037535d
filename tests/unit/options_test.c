#include "tests/unit/testing.h"

#include "emu/jobs/invocation.h"

static const Option options[] = {
    {"goal", OPTION_TEXT, "GOAL", "a goal", .letter = 'g'},
    {"exact", OPTION_FLAG, NULL, "a flag", .letter = 'x'},
    {"lookup", OPTION_CHOICE, "hash|list", "a choice", .preset = "list"},
    {"limit", OPTION_NUMBER, "N", "a number", .least = 1, .most = 1000},
    {"n", OPTION_NUMBERS, "LIST", "numbers", .preset = "10..30:10", .least = 1},
    {0}};

static const Usage job = {
    "try", "FILE [FILE]", "Try", .least_operands = 1, .most_operands = 2, .options = options};

static Arguments *parse(const Usage *usage, const char *const *words)
{
    Status status;
    Arguments *arguments = arguments_parse("psi2", usage, NULL, words, &status);
    assert_int_equal(status, arguments ? STATUS_DONE : STATUS_BAD_INPUT);
    return arguments;
}

static void assert_words(const char *const *words, const char *expected)
{
    g_autofree char *joined = g_strjoinv(" ", (char **)words);
    assert_string_equal(joined, expected);
}

static void assert_numbers(const Arguments *arguments, const uint64_t *expected, unsigned length)
{
    unsigned count;
    const uint64_t *numbers = option_numbers(arguments, "n", &count);
    assert_int_equal(count, length);
    assert_memory_equal(numbers, expected, length * sizeof *numbers);
}

static void presets_stand_in(void **state)
{
    Arguments *arguments = parse(&job, WORDS("-"));
    assert_words(operands(arguments), "-");
    assert_false(option_given(arguments, "lookup"));
    assert_int_equal(option_choice(arguments, "lookup"), 1);
    assert_null(option_text(arguments, "goal"));
    assert_numbers(arguments, (uint64_t[]){10, 20, 30}, 3);
    arguments_destroy(arguments);
}

static void options_and_operands_mix(void **state)
{
    Arguments *arguments = parse(&job, WORDS("-xgone", "a", "--goal", "--two", "--limit=1e3", "--n",
                                             "7, 1..2,5..10:4", "--lookup", "hash", "--", "-b"));
    assert_words(operands(arguments), "a -b");
    assert_words(option_texts(arguments, "goal"), "one --two");
    assert_string_equal(option_text(arguments, "goal"), "--two");
    assert_true(option_given(arguments, "exact"));
    assert_int_equal(option_choice(arguments, "lookup"), 0);
    assert_int_equal(option_number(arguments, "limit"), 1000);
    assert_numbers(arguments, (uint64_t[]){7, 1, 2, 5, 9}, 5);
    arguments_destroy(arguments);
}

static void a_tool_leaves_its_job_alone(void **state)
{
    Usage tool = {"tool", "JOB...", "Wrap", .options = options, .wraps = true};
    Arguments *arguments = parse(&tool, WORDS("-x", "-g", "a", "run", "-g", "b", "--help"));
    assert_words(operands(arguments), "run -g b --help");
    g_auto(GStrv) words = words_around_operand(arguments);
    assert_words((const char *const *)words, "--goal=a --exact -g b --help");
    arguments_destroy(arguments);
}

static void bad_words_are_refused(void **state)
{
    const char *const bad[] = {
        "--limit=0", "--limit=1001",  "--limit=1,2", "--limit=1..2", "--limit=", "--limit",
        "--lim=5",   "--n=",          "--n=3..1",    "--n=1..5:0",   "--n=1,,2", "--n=1..1e9",
        "--n=0",     "--lookup=tree", "--exact=yes", "-q",           "-g",       "--l"};
    for (size_t index = 0; index < G_N_ELEMENTS(bad); index++) {
        assert_null(parse(&job, WORDS("file", bad[index])));
    }
    assert_null(parse(&job, WORDS("-x")));
    assert_null(parse(&job, WORDS("a", "b", "c")));

    const Option needed[] = {{"goal", OPTION_TEXT, "GOAL", "a goal", .required = true}, {0}};
    assert_null(parse(&(Usage){"try", .most_operands = 1, .options = needed}, WORDS("a")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(presets_stand_in),
        cmocka_unit_test(options_and_operands_mix),
        cmocka_unit_test(a_tool_leaves_its_job_alone),
        cmocka_unit_test(bad_words_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
