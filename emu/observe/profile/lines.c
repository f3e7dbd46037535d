/* Costs by line and by instruction. The machine enters them in ledgers, one for each line and
 * opcode. */
#include "emu/core/native/native.h"
#include "emu/observe/profile/state.h"

static guint hash_ledger(gconstpointer key)
{
    const Ledger *ledger = key;
    return g_direct_hash(ledger->line) * 31 + ledger->opcode;
}

static gboolean same_ledger(gconstpointer first, gconstpointer second)
{
    const Ledger *left = first, *right = second;
    return left->line == right->line && left->opcode == right->opcode;
}

static guint hash_line(gconstpointer key)
{
    const LineCost *line = key;
    return line->routine->number * 8191 + line->site.line;
}

static gboolean same_line(gconstpointer first, gconstpointer second)
{
    const LineCost *left = first, *right = second;
    return left->routine == right->routine && left->site.file == right->site.file &&
           left->site.line == right->site.line;
}

void lines_initialise(Profile *profile)
{
    profile->lines = g_hash_table_new_full(hash_line, same_line, g_free, NULL);
    profile->ledgers = g_hash_table_new_full(hash_ledger, same_ledger, g_free, NULL);
    profile->ledger_by_address = g_ptr_array_new();
}

void lines_destroy(Profile *profile)
{
    g_ptr_array_unref(profile->ledger_by_address);
    g_hash_table_unref(profile->ledgers);
    g_hash_table_unref(profile->lines);
}

LineCost *find_line(Profile *profile, const Routine *routine, Place place)
{
    const LineCost key = {routine, {routines_keep(profile->routines, place.file), place.line}};
    return intern_copy(profile->lines, NULL, &key, sizeof key);
}

Counters *find_ledger(void *context, const void *account, Address address, Word instruction)
{
    Profile *profile = context;
    const unsigned opcode = instruction ? instruction_opcode(instruction) : OPCODE_LIMIT;
    /* A dynamic clause has no lines, and neither has the code space's first word. */
    const bool is_loaded = address >= CODE_ORIGIN && address < profile->runtime->machine.code_top;
    const uint32_t index = is_loaded ? address - CODE_ORIGIN + OPCODE_LIMIT + 1 : opcode;
    GPtrArray *known = profile->ledger_by_address;
    if (index >= known->len) {
        g_ptr_array_set_size(known, (int)index + 1);
    }
    Ledger *ledger = known->pdata[index];
    if (!ledger || ledger->line->routine != account || ledger->opcode != opcode) {
        const Place place = place_at(profile->runtime, is_loaded ? address : CODE_ORIGIN);
        const Ledger key = {.line = find_line(profile, account, place), .opcode = opcode};
        ledger = known->pdata[index] = intern_copy(profile->ledgers, NULL, &key, sizeof key);
    }
    return &ledger->spent;
}

void empty_ledgers(Profile *profile, bool counts)
{
    native_forget(&profile->runtime->machine);
    GHashTableIter ledgers;
    g_hash_table_iter_init(&ledgers, profile->ledgers);
    for (Ledger *ledger; g_hash_table_iter_next(&ledgers, (void **)&ledger, NULL);) {
        const Counters share = collector_share(&ledger->spent);
        const Counters own = counters_since(&ledger->spent, &share);
        if (counts) {
            counters_add(&ledger->line->own, &own);
            counters_add(&profile->opcodes[ledger->opcode], &own);
        }
        ledger->spent = (Counters){0};
    }
}
