#include "emu/observe/debugger/relocation.h"

typedef struct {
    Address from, to;
    uint32_t words;
} Stretch;

Relocations *relocations_create(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
}

void relocations_add(Relocations *relocations, uint64_t collection, Address from, Address to)
{
    while (relocations->len <= collection) {
        g_ptr_array_add(relocations, g_array_new(false, false, sizeof(Stretch)));
    }
    GArray *stretches = relocations->pdata[collection];
    Stretch *last = stretches->len ? &g_array_index(stretches, Stretch, stretches->len - 1) : NULL;
    if (last && last->from + last->words == from) {
        last->words++;
    } else {
        const Stretch stretch = {from, to, 1};
        g_array_append_val(stretches, stretch);
    }
}

static Address follow(const Relocations *relocations, uint64_t collection, Address address,
                      bool forwards)
{
    if (address_space(address) != SPACE_HEAP && address_space(address) != SPACE_GLOBAL) {
        return address;
    }
    const GArray *stretches = collection < relocations->len ? relocations->pdata[collection] : NULL;
    for (unsigned index = 0; stretches && index < stretches->len; index++) {
        const Stretch *stretch = &g_array_index(stretches, Stretch, index);
        const uint32_t offset = address - (forwards ? stretch->from : stretch->to);
        if (offset < stretch->words) {
            return (forwards ? stretch->to : stretch->from) + offset;
        }
    }
    return 0;
}

Address address_after(const Relocations *relocations, uint64_t collection, Address before)
{
    return follow(relocations, collection, before, true);
}

Address address_before(const Relocations *relocations, uint64_t collection, Address after)
{
    return follow(relocations, collection, after, false);
}
