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
    uint64_t filled;
    bool dirty;
} Line;

typedef struct {
    Description shape;
    Line *lines;
    uint32_t random;
    Counters counters;
} Reference;

static Reference reference_create(const Description *shape)
{
    return (Reference){*shape, g_new0(Line, shape->cache_words + 1), 1};
}

static void reference_write_memory(Reference *cache)
{
    cache->counters.writebacks++;
    cache->counters.stall_cycles += WRITEBACK_CYCLES;
}

/* How many lines of the set were filled after this one. */
static uint32_t newer_lines(const Line *set, uint32_t ways, const Line *line)
{
    uint32_t count = 0;
    for (const Line *other = set; other < set + ways; other++) {
        count += other->filled > line->filled;
    }
    return count;
}

static Line *reference_victim(Reference *cache, Line *set)
{
    const uint32_t ways = cache->shape.cache_ways;
    Line *victim = set;
    for (Line *line = set; line < set + ways; line++) {
        const bool is_older = cache->shape.replacement == REPLACE_LRU
                                  ? line->used < victim->used
                                  : line->filled < victim->filled;
        victim = is_older ? line : victim;
    }
    if (victim->used && cache->shape.replacement == REPLACE_RANDOM) {
        cache->random = 1664525 * cache->random + 1013904223;
        const uint32_t rank = (uint32_t)(cache->random / 4294967296.0 * ways);
        for (victim = set; newer_lines(set, ways, victim) != rank;) {
            victim++;
        }
    }
    return victim;
}

static void reference_access(Reference *cache, uint32_t address, bool is_write)
{
    const Description *shape = &cache->shape;
    const uint64_t now = ++cache->counters.accesses;
    if (shape->cache_words == 0) {
        cache->counters.misses++;
        cache->counters.writebacks += is_write;
        cache->counters.stall_cycles += is_write ? WRITEBACK_CYCLES : MISS_CYCLES;
        return;
    }
    const uint32_t block = address / shape->block_words, ways = shape->cache_ways;
    const uint32_t sets = shape->cache_words / shape->block_words / ways;
    Line *set = &cache->lines[(size_t)(block % sets) * ways];
    for (Line *line = set; line < set + ways; line++) {
        if (line->used && line->block == block) {
            *line = (Line){block, now, line->filled, line->dirty || is_write};
            return;
        }
    }
    cache->counters.misses++;
    if (is_write && shape->write_miss == WRITE_MISS_AROUND) {
        reference_write_memory(cache);
        return;
    }
    Line *victim = reference_victim(cache, set);
    if (victim->dirty) {
        reference_write_memory(cache);
    }
    if (!(is_write && shape->write_miss == WRITE_MISS_CLAIM)) {
        cache->counters.stall_cycles += MISS_CYCLES;
    }
    *victim = (Line){block, now, now, is_write};
}

static void assert_agrees(const Counters *model, const Reference *reference)
{
    const Counters *expected = &reference->counters;
    if (model->misses != expected->misses || model->writebacks != expected->writebacks ||
        model->stall_cycles != expected->stall_cycles) {
        fail_msg("%u words, %u ways, blocks of %u, policies %u and %u: differs by access %zu",
                 reference->shape.cache_words, reference->shape.cache_ways,
                 reference->shape.block_words, reference->shape.write_miss,
                 reference->shape.replacement, (size_t)expected->accesses);
    }
}

/* Nine values of `policies` give each pair of them. */
static Description shape_of(uint32_t words, uint32_t ways, uint32_t block, unsigned policies)
{
    Description shape = default_description();
    shape.cache_words = words;
    shape.cache_ways = ways;
    shape.block_words = block;
    shape.write_miss = policies % 3;
    shape.replacement = policies / 3 % 3;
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
    const Space space = (seed + shape->replacement) % 2 ? SPACE_CODE : SPACE_LOCAL;
    Memory memory;
    assert_true(memory_initialise(&memory) && memory_back(&memory, space, limit));
    Reference reference = reference_create(shape);
    Counters counters = {0};
    Cache cache;
    cache_initialise(&cache, shape, memory.residency, &counters);
    uint32_t address = 0;
    for (unsigned index = 1; index <= STREAM_LENGTH; index++) {
        address = next_address(random, address, shape, limit);
        const bool is_write = g_rand_int_range(random, 0, 3) == 0;
        cache_access(&cache, space_origin(space) + address, is_write);
        reference_access(&reference, address, is_write);
        assert_agrees(&counters, &reference);
        if (index == STREAM_LENGTH * 3 / 4) {
            cache_clear(&cache);
            memset(reference.lines, 0, sizeof(Line) * shape->cache_words);
            reference.random = 1;
        }
    }
    assert_in_range(counters.misses, 1, STREAM_LENGTH - 1);
    assert_true(counters.writebacks > 0 || shape->cache_ways > 8);
    cache_destroy(&cache);
    memory_destroy(&memory);
    g_free(reference.lines);
}

/* PSI2_SEEDS in the environment asks for more streams. */
static void seeded_streams(void **state)
{
    const char *asked = g_getenv("PSI2_SEEDS");
    const uint32_t seeds = asked ? (uint32_t)g_ascii_strtoull(asked, NULL, 10) : 1;
    for (uint32_t block = 1; block <= 256; block *= block < 8 ? 2 : 32) {
        for (uint32_t lines = 1; lines <= 4096; lines *= 4) {
            for (uint32_t ways = 1; ways <= MIN(64, lines); ways *= ways < 4 ? 2 : 4) {
                for (uint32_t trial = 0; trial < 9 * seeds; trial++) {
                    const Description shape = shape_of(lines * block, ways, block, trial);
                    compare_on_stream(&shape, lines + ways * 100000 + trial / 9);
                }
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
    static const uint32_t shapes[][4] = {{4096, 1, 4, 0}, {4096, 1, 4, 1}, {16, 1, 4, 2},
                                         {256, 2, 4, 0},  {4096, 8, 4, 1}, {0, 1, 4, 0},
                                         {0, 2, 8, 1},    {256, 1, 1, 0},  {512, 4, 16, 3},
                                         {256, 2, 2, 5},  {1024, 4, 4, 6}, {4096, 2, 256, 7}};
    for (size_t index = 0; index < G_N_ELEMENTS(shapes); index++) {
        const uint32_t *row = shapes[index];
        const Description shape = shape_of(row[0], row[1], row[2], row[3]);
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
