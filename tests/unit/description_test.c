#include "tests/unit/testing.h"

#include "emu/core/parameters.h"
#include "emu/jobs/machine_options.h"

static void assert_same_parameters(const Description *left, const Description *right)
{
    for (const Parameter *parameter = parameters; parameter->name; parameter++) {
        assert_int_equal(parameter_value(parameter, left), parameter_value(parameter, right));
    }
}

static void the_default_is_psi2_200(void **state)
{
    Description built_in, preset = default_description();
    assert_true(builtin_machine("psi2-200", &built_in));
    assert_same_parameters(&built_in, &preset);
}

static void stalls_are_the_fewest_cycles_that_cover_a_block(void **state)
{
    g_auto(GStrv) names = builtin_machine_names();
    assert_int_equal(g_strv_length(names), 3);
    for (char **name = names; *name; name++) {
        Description machine;
        assert_true(builtin_machine(*name, &machine));
        g_autofree char *expected = g_strdup_printf("psi2-%u", machine.cycle_ns);
        assert_string_equal(machine.name, expected);
        assert_string_equal(*name, expected);
        assert_in_range(machine.miss_cycles * machine.cycle_ns, 1200, 1199 + machine.cycle_ns);
        assert_int_equal(machine.writeback_cycles, machine.miss_cycles);
    }
}

static void every_parameter_is_graded_and_keeps_to_its_range(void **state)
{
    for (const Parameter *parameter = parameters; parameter->name; parameter++) {
        const char *const grades[] = {"published", "inferred", "ours", NULL};
        assert_true(g_strv_contains(grades, parameter->grade));
        Description machine = default_description();
        uint32_t preset = parameter_value(parameter, &machine);
        assert_in_range(preset, parameter->least, parameter->most);
        g_autofree char *past = g_strdup_printf("%llu", parameter->most + 1ULL);
        g_autofree char *problem = description_set(&machine, parameter->name, past);
        assert_contains(problem, parameter->name);
        assert_int_equal(parameter_value(parameter, &machine), preset);
    }
}

static void a_printed_description_reads_back(void **state)
{
    Description original = default_description(), machine = {.name = "日本 two"}, read = original;
    for (const Parameter *parameter = parameters; parameter->name; parameter++) {
        G_STRUCT_MEMBER(uint32_t, &machine, parameter->offset) = parameter->most;
    }
    g_autofree char *text = description_text(&machine, &original);
    uint32_t line, column;
    assert_null(description_read(&read, text, &line, &column));
    assert_same_parameters(&read, &machine);
    assert_string_equal(read.name, machine.name);
}

static void faults_have_their_place(void **state)
{
    static const struct {
        const char *text;
        uint32_t line, column;
        const char *words;
    } cases[] = {
        {"", 1, 1, "starts with `format = 1`"},
        {"# note\ncycle_ns = 1\n", 2, 1, "starts with `format = 1`"},
        {"format = 2\nnovelty = 1\n", 1, 1, "later psi2"},
        {"format = 1\n  cache_wayz = 2", 2, 3, "did you mean cache_ways?"},
        {"format = 1\ncache_ways =  3", 2, 15, "power of two"},
        {"format = 1\ncycle_ns = 0", 2, 12, "from 1 to"},
        {"format = 1\ncycle_ns = 1K", 2, 12, "whole number"},
        {"format = 1\nmemory_words = 18014398509481985K", 2, 16, "whole number"},
        {"format = 1\ncycle_ns =", 2, 11, "whole number"},
        {"format = 1\ncycle_ns 100", 2, 1, "KEY = VALUE"},
        {"format = 1\nwrite_miss = 1", 2, 14, "fetch, claim, around"},
        {"format = 1\nname = a\n\nname = b", 4, 1, "in line 2"},
        {"format = 1\ncache_words = 4\ncache_ways = 2\n\n", 3, 1, "at least 8"},
    };
    for (size_t index = 0; index < G_N_ELEMENTS(cases); index++) {
        Description machine = default_description();
        uint32_t line, column;
        g_autofree char *problem = description_read(&machine, cases[index].text, &line, &column);
        assert_contains(problem, cases[index].words);
        assert_int_equal(line, cases[index].line);
        assert_int_equal(column, cases[index].column);
    }
}

static void counts_are_read_whole_or_not_at_all(void **state)
{
    uint64_t count;
    assert_true(read_count("1_000_000", &count) && count == 1000000);
    assert_true(read_count("25e3", &count) && count == 25000);
    assert_true(read_count("18446744073709551615", &count) && count == UINT64_MAX);
    const char *const bad[] = {"", "-1", "1.5", "1_", "1e", "2e19", "18446744073709551616", "0x10"};
    for (size_t index = 0; index < G_N_ELEMENTS(bad); index++) {
        assert_false(read_count(bad[index], &count));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_default_is_psi2_200),
        cmocka_unit_test(stalls_are_the_fewest_cycles_that_cover_a_block),
        cmocka_unit_test(every_parameter_is_graded_and_keeps_to_its_range),
        cmocka_unit_test(a_printed_description_reads_back),
        cmocka_unit_test(faults_have_their_place),
        cmocka_unit_test(counts_are_read_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
