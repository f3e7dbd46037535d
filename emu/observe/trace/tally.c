#include "emu/observe/trace/tally.h"

void tally_add(Tally *tally, const TraceLine *line)
{
    const uint64_t count = line->instructions;
    tally->least = tally->lines ? MIN(tally->least, count) : count;
    tally->most = MAX(tally->most, count);
    tally->bins[count <= 1 ? count : g_bit_storage(count - 1) + 1]++;
    tally->lines++;
    tally->instructions += count;
    tally->steps += line->steps;
    tally->cycles += line->cycles;
    tally->misses += line->misses;
}

GHashTable *tallies_create(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

Tally *tally_named(GHashTable *tallies, const char *name)
{
    Tally *tally = g_hash_table_lookup(tallies, name);
    if (!tally) {
        tally = g_new0(Tally, 1);
        tally->name = g_strdup(name);
        g_hash_table_insert(tallies, tally->name, tally);
    }
    return tally;
}

json_t *tally_json(const Tally *tally)
{
    return json_pack("{sI sI sI sI sI}", "lines", (json_int_t)tally->lines, "instructions",
                     (json_int_t)tally->instructions, "steps", (json_int_t)tally->steps, "cycles",
                     (json_int_t)tally->cycles, "misses", (json_int_t)tally->misses);
}
