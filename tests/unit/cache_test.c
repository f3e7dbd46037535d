/* The cache model against a plain reference that shares no code with it. */
#include "emu/jobs/invocation.h"
#include "tests/unit/testing.h"

enum {
    STREAM_LENGTH = 4000,
    MISS_CYCLES = 7,
    WRITEBACK_CYCLES = 100
};

typedef struct {
    uint32_t block;
    uint64_t used; /* when it was last used; 0 if it is empty */
    bool dirty;
} Line;

typedef struct {
    Description shape;
    Line *lines;
    Counters counters;
} Reference;

static Reference reference_create(const Description *shape)
{
    return (Reference){*shape, g_new0(Line, shape->cache_words / 4)};
}

static void reference_write_memory(Reference *cache)
{
    cache->counters.writebacks++;
    cache->counters.stall_cycles += WRITEBACK_CYCLES;
}

static void reference_access(Reference *cache, uint32_t address, bool is_write)
{
    const uint64_t now = ++cache->counters.accesses;
    const uint32_t block = address / 4, ways = cache->shape.cache_ways;
    Line *set = &cache->lines[(size_t)(block % (cache->shape.cache_words / 4 / ways)) * ways];
    Line *oldest = set;
    for (Line *line = set; line < set + ways; line++) {
        if (line->used && line->block == block) {
            *line = (Line){block, now, line->dirty || is_write};
            return;
        }
        oldest = line->used < oldest->used ? line : oldest;
    }
    cache->counters.misses++;
    if (is_write && cache->shape.write_miss == WRITE_MISS_AROUND) {
        reference_write_memory(cache);
        return;
    }
    if (oldest->dirty) {
        reference_write_memory(cache);
    }
    if (!(is_write && cache->shape.write_miss == WRITE_MISS_CLAIM)) {
        cache->counters.stall_cycles += MISS_CYCLES;
    }
    *oldest = (Line){block, now, is_write};
}

static void assert_agrees(const Counters *model, const Reference *reference)
{
    const Counters *expected = &reference->counters;
    if (model->misses != expected->misses || model->writebacks != expected->writebacks ||
        model->stall_cycles != expected->stall_cycles) {
        fail_msg("%u words, %u ways, policy %u: the model differs by access %zu",
                 reference->shape.cache_words, reference->shape.cache_ways,
                 reference->shape.write_miss, (size_t)expected->accesses);
    }
}

static Description shape_of(uint32_t words, uint32_t ways, WriteMissPolicy policy)
{
    Description shape = default_description();
    shape.cache_words = words;
    shape.cache_ways = ways;
    shape.write_miss = policy;
    shape.miss_cycles = MISS_CYCLES;
    shape.writeback_cycles = WRITEBACK_CYCLES;
    return shape;
}

/* Runs, near steps, jumps, and jumps within one set, which make it replace its lines. */
static uint32_t next_address(GRand *random, uint32_t address, const Description *shape,
                             uint32_t limit)
{
    const uint32_t way_words = shape->cache_words / shape->cache_ways;
    switch (g_rand_int_range(random, 0, 16)) {
    case 0:
        return g_rand_int(random) % limit;
    case 1 ... 4:
        return (address + 1) % limit;
    case 5 ... 7:
        return (address + g_rand_int(random) % 9 - 4) % limit;
    default:
        return address % way_words + g_rand_int(random) % (2 * shape->cache_ways) * way_words;
    }
}

static void compare_on_stream(const Description *shape, uint32_t seed)
{
    const uint32_t limit = 4 * shape->cache_words;
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autofree uint8_t *residency = g_malloc0(limit);
    Reference reference = reference_create(shape);
    Counters counters = {0};
    Cache cache;
    cache_initialise(&cache, shape, residency, &counters);
    uint32_t address = 0;
    for (unsigned index = 1; index <= STREAM_LENGTH; index++) {
        address = next_address(random, address, shape, limit);
        const bool is_write = g_rand_int_range(random, 0, 3) == 0;
        cache_access(&cache, address, is_write);
        reference_access(&reference, address, is_write);
        assert_agrees(&counters, &reference);
        if (index == STREAM_LENGTH * 3 / 4) {
            cache_clear(&cache);
            memset(reference.lines, 0, sizeof(Line) * (shape->cache_words / 4));
        }
    }
    assert_in_range(counters.misses, 1, STREAM_LENGTH - 1);
    assert_true(counters.writebacks > 0 || shape->cache_ways > 8);
    cache_destroy(&cache);
    g_free(reference.lines);
}

/* PSI2_SEEDS in the environment asks for more streams. */
static void seeded_streams(void **state)
{
    const char *asked = g_getenv("PSI2_SEEDS");
    const uint32_t seeds = asked ? (uint32_t)g_ascii_strtoull(asked, NULL, 10) : 3;
    for (uint32_t words = 4; words <= 16384; words *= 2) {
        for (uint32_t ways = 1; ways <= MIN(64, words / 4); ways *= 2) {
            for (uint32_t trial = 0; trial < 3 * seeds; trial++) {
                const Description shape = shape_of(words, ways, trial % 3);
                compare_on_stream(&shape, words + ways * 100000 + trial / 3);
            }
        }
    }
}

/* Reads and writes a vector at seeded places, while its stacks and its trail grow. */
static const char scatter[] =
    "main :- new_heap_vector(V, 9000), scatter(1500, 12345, V, _).\n"
    "scatter(0, _, _, []) :- !.\n"
    "scatter(N, Seed, V, [X|Xs]) :-\n"
    "    Next is (Seed * 75 + 74) mod 65537, From is Next mod 9000, To is Seed mod 9000,\n"
    "    vector_element(V, From, Y), set_vector_element(V, To, N), either(X, Y),\n"
    "    M is N - 1, scatter(M, Next, V, Xs).\n"
    "either(X, X).\n"
    "either(_, _).\n";

static bool follow_step(void *context, Machine *machine, unsigned step)
{
    if (machine->access.happened) {
        reference_access(context, machine->access.address, machine->access.is_write);
    }
    return true;
}

static Counters run_scatter(const Description *shape, const Observer *observer)
{
    Status status = STATUS_DONE;
    Invocation *invocation = invocation_parse(WORDS("run", "scatter.pl", "-g", "main"), &status);
    assert_non_null(invocation);
    invocation->description = *shape;
    const JobSetting setting = {
        .observer = observer, .silent = true, .input_name = "scatter.pl", .input_text = scatter};
    JobOutcome outcome = {0};
    assert_int_equal(invocation_run(invocation, &setting, &outcome), STATUS_DONE);
    json_decref(outcome.result);
    invocation_destroy(invocation);
    return outcome.counters;
}

/* The fast loop has its own copies of the hit and miss paths, which only a program reaches. */
static void both_loops(void **state)
{
    static const uint32_t shapes[][2] = {{4096, 1}, {16, 1}, {256, 2}, {4096, 8}};
    for (size_t index = 0; index < 3 * G_N_ELEMENTS(shapes); index++) {
        const Description shape = shape_of(shapes[index / 3][0], shapes[index / 3][1], index % 3);
        Reference reference = reference_create(&shape);
        const Counters observed = run_scatter(&shape, &(Observer){&reference, .step = follow_step});
        const Counters fast = run_scatter(&shape, NULL);
        assert_true(reference.counters.writebacks > 1000);
        assert_int_equal(fast.accesses, reference.counters.accesses);
        assert_agrees(&observed, &reference);
        assert_agrees(&fast, &reference);
        g_free(reference.lines);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(seeded_streams),
                                       cmocka_unit_test(both_loops)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
