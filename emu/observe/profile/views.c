/* A profile's costs, gathered into rows. */
#include "emu/observe/profile/state.h"
#include "firmware/microstep.h"

static int compare_rows(gconstpointer first, gconstpointer second)
{
    const ProfileRow *left = first, *right = second;
    const uint64_t this = counters_cycles(&left->own), that = counters_cycles(&right->own);
    return this != that ? (this < that) - (this > that) : strcmp(left->name, right->name);
}

/* Rows that are found by name. */
typedef struct {
    GArray *rows;
    GHashTable *places; /* from 1 */
} Gathering;

static Gathering gather(void)
{
    return (Gathering){g_array_new(FALSE, TRUE, sizeof(ProfileRow)),
                       g_hash_table_new(g_str_hash, g_str_equal)};
}

static ProfileRow *row_named(const Gathering *gathering, const char *name)
{
    unsigned place = GPOINTER_TO_UINT(g_hash_table_lookup(gathering->places, name));
    if (!place) {
        g_array_append_vals(gathering->rows, &(ProfileRow){name}, 1);
        place = gathering->rows->len;
        g_hash_table_insert(gathering->places, (char *)name, GUINT_TO_POINTER(place));
    }
    return &g_array_index(gathering->rows, ProfileRow, place - 1);
}

static void add(const Gathering *gathering, const char *name, const Counters *cost, uint64_t times)
{
    if (counters_cycles(cost)) {
        ProfileRow *row = row_named(gathering, name);
        counters_add(&row->own, cost);
        row->times += times;
    }
}

static GArray *sorted(const Gathering *gathering)
{
    g_hash_table_unref(gathering->places);
    g_array_sort(gathering->rows, compare_rows);
    return gathering->rows;
}

static void add_collector(const Gathering *gathering, const Counters *total)
{
    add(gathering, COLLECTOR_LABEL, &(Counters){.estimated_cycles = total->collector_cycles},
        total->collections);
}

static void add_estimates(const Gathering *gathering, const Counters *total)
{
    add_collector(gathering, total);
    add(gathering, "(host routines)",
        &(Counters){.estimated_cycles = total->estimated_cycles - total->collector_cycles}, 0);
}

GArray *profile_methods(const Profile *profile)
{
    const Gathering gathering = gather();
    for (unsigned index = 0; index < profile->tree.contexts->len; index++) {
        const Context *context = profile->tree.contexts->pdata[index];
        add(&gathering, context->routine->label, &context->own, 0);
        if (!context->is_repeat && counters_cycles(&context->inclusive)) {
            row_named(&gathering, context->routine->label)->inclusive_cycles +=
                counters_cycles(&context->inclusive);
        }
    }
    for (unsigned index = 0; index < profile->tree.edges->len; index++) {
        const Edge *edge = profile->tree.edges->pdata[index];
        if (edge->calls) {
            row_named(&gathering, edge->to->routine->label)->times += edge->calls;
        }
    }
    return sorted(&gathering);
}

GArray *profile_lines(const Profile *profile)
{
    const Gathering gathering = gather();
    GHashTableIter lines;
    g_hash_table_iter_init(&lines, profile->lines);
    for (gpointer key; g_hash_table_iter_next(&lines, &key, NULL);) {
        const LineCost *line = key;
        g_autofree char *name = line->site.file
                                    ? g_strdup_printf("%s:%u %s", line->site.file, line->site.line,
                                                      line->routine->label)
                                    : g_strdup(line->routine->label);
        add(&gathering, routines_keep(profile->routines, name), &line->own, line->own.instructions);
    }
    return sorted(&gathering);
}

GArray *profile_instructions(const Profile *profile)
{
    const Gathering gathering = gather();
    for (unsigned opcode = 0; opcode < OPCODE_LIMIT; opcode++) {
        const Counters *cost = &profile->opcodes[opcode];
        add(&gathering, instructions[opcode].name, cost, cost->instructions);
    }
    add(&gathering, "(first fetch)", &profile->opcodes[OPCODE_LIMIT], 0);
    add_collector(&gathering, &profile->total);
    return sorted(&gathering);
}

GArray *profile_microroutines(const Profile *profile)
{
    const Gathering gathering = gather();
    for (unsigned step = 0; profile->firmware && step < profile->firmware->step_count; step++) {
        add(&gathering, profile->firmware->steps[step].routine, &profile->steps[step], 0);
    }
    add_estimates(&gathering, &profile->total);
    return sorted(&gathering);
}

GArray *profile_areas(const Profile *profile)
{
    const Gathering gathering = gather();
    for (Space space = 0; space < SPACE_COUNT; space++) {
        add(&gathering, space_name(space), &profile->areas[space], 0);
    }
    add(&gathering, "(no access)", &profile->areas[NO_ACCESS], 0);
    add_estimates(&gathering, &profile->total);
    return sorted(&gathering);
}

GArray *profile_events(const Profile *profile, const char *kind)
{
    const Gathering gathering = gather();
    for (unsigned place = 0; place < profile->kind_count; place++) {
        if (!g_str_equal(profile->kinds[place], kind)) {
            continue;
        }
        GHashTableIter events;
        g_hash_table_iter_init(&events, profile->events[place]);
        for (gpointer row; g_hash_table_iter_next(&events, NULL, &row);) {
            if (counters_cycles(&((const ProfileRow *)row)->own)) {
                g_array_append_vals(gathering.rows, row, 1);
            }
        }
    }
    return sorted(&gathering);
}
