/* Registers, memory, objects and the cache. */
#include "emu/core/frames.h"
#include "emu/observe/debugger/inspection.h"
#include "emu/observe/debugger/state.h"

enum {
    /* No more are walked to name the words of the local stack, or the heap's for a header. */
    MOST_FRAMES = 2000,
    LONGEST_OBJECT = 4096
};

WordView describe_register(const Debugger *debugger, const char *name, unsigned abilities,
                           Word content, Arena *arena)
{
    if (abilities & (REGISTER_TAGGED | REGISTER_CODE)) {
        const Word word = abilities & REGISTER_CODE ? make_word(TAG_CODE, content) : content;
        return describe_word(debugger, name, 0, word, arena);
    }
    const Address address = (Address)content;
    if (address_space(address) == SPACE_CODE && !(abilities & REGISTER_ADDRESSES)) {
        return (WordView){name, 0, content, 0, view_term(debugger, content, 1, arena), true};
    }
    const Space space = address_space(address);
    const char *text = peek(debugger->runtime, address) == NO_WORD || !address
                           ? ""
                           : arena_format(arena, "%s %+d", space_name(space),
                                          (int32_t)(address - space_base(space)));
    return (WordView){name, 0, content, *text ? address : 0, text, true};
}

static WordsView view_named_registers(const Debugger *debugger, bool scratch, Arena *arena)
{
    const Registers *registers = &debugger->runtime->machine.registers;
    const struct {
        const char *name;
        unsigned abilities;
        Word content;
    } rows[] = {
#define X(name, type, abilities, meaning) {#name, abilities, registers->name},
        REGISTERS(X)
#undef X
#define X(name, meaning) {#name, 0, registers->name},
            FLAGS(X)
#undef X
    };
    WordsView view = {ARENA_NEW(arena, WordView, G_N_ELEMENTS(rows))};
    for (unsigned index = 0; index < G_N_ELEMENTS(rows); index++) {
        if (!!(rows[index].abilities & REGISTER_SCRATCH) == scratch) {
            view.words[view.count++] = describe_register(
                debugger, rows[index].name, rows[index].abilities, rows[index].content, arena);
        }
    }
    return view;
}

WordsView view_registers(const Debugger *debugger, RegisterGroup group, Arena *arena)
{
    const Runtime *runtime = debugger->runtime;
    if (group == REGISTERS_CONTROL || group == REGISTERS_WORKING) {
        return view_named_registers(debugger, group == REGISTERS_WORKING, arena);
    }
    unsigned count = PROGRAM_REGISTERS;
    if (group == REGISTERS_ARGUMENTS) {
        count = debugger->ended ? 0 : clause_progress(runtime, debugger->moment.address).registers;
    }
    WordsView view = {ARENA_NEW(arena, WordView, count), MIN(count, PROGRAM_REGISTERS)};
    for (unsigned index = 0; index < view.count; index++) {
        view.words[index] = describe_word(debugger, arena_format(arena, "A%u", index), 0,
                                          runtime->machine.registers.A[index], arena);
    }
    return view;
}

/* NULL if the view does not hold the address. */
static WordView *word_in(WordsView view, Address address)
{
    const uint32_t index = view.count ? address - view.words[0].address : 0;
    return index < view.count ? &view.words[index] : NULL;
}

static void name_frames(const Debugger *debugger, WordsView view, bool choices, Arena *arena)
{
    static const char *const environment_fields[] = {
        [FRAME_LEVEL] = "level", [FRAME_E] = "E", [FRAME_CP] = "CP", [FRAME_B0] = "B0"};
    static const char *const choice_fields[] = {[CHOICE_ALTERNATIVE] = "alternative",
                                                [CHOICE_TR] = "TR",
                                                [CHOICE_G] = "G",
                                                [CHOICE_B] = "B",
                                                [CHOICE_LEVEL] = "level",
                                                [CHOICE_E] = "E",
                                                [CHOICE_CP] = "CP"};
    unsigned count;
    const FrameView *frames =
        (choices ? view_choices : view_backtrace)(debugger, MOST_FRAMES, arena, &count);
    const unsigned fields = choices ? CHOICE_WORDS : FRAME_WORDS;
    for (const FrameView *frame = frames; frame < frames + count; frame++) {
        for (unsigned index = 0; frame->address && index < fields + frame->values.count; index++) {
            WordView *word = word_in(view, frame->address - index);
            if (!word) {
                continue;
            }
            const char *name = index >= fields
                                   ? frame->values.words[index - fields].name
                                   : (choices ? choice_fields : environment_fields)[index];
            /* A saved register has no tag of its own. */
            if (index < fields && word_tag(word->word) == TAG_INTEGER) {
                *word = describe_register(debugger, name, 0, word->word, arena);
                word->address = frame->address - index;
            }
            word->name = arena_format(arena, "%s %s", choices ? "choice" : "frame", name);
        }
    }
}

static void name_slots(const Debugger *debugger, WordsView view, Arena *arena)
{
    const Runtime *runtime = debugger->runtime;
    const Address start = view.words[0].address;
    Address first = start;
    while (start - first < LONGEST_OBJECT && word_tag(peek(runtime, first)) != TAG_HEADER) {
        first--;
    }
    for (uint32_t offset = 0; offset < start - first + view.count; offset++) {
        const Word object = make_word(TAG_OBJECT, first + offset);
        if (!is_sound_object(runtime, object)) {
            continue;
        }
        g_autoptr(GArray) slots = object_slots(runtime, object, arena);
        const SlotPlace own[] = {{view_term(debugger, object, 1, arena), first + offset},
                                 {"descriptor", first + offset + OBJECT_DESCRIPTOR}};
        g_array_append_vals(slots, own, G_N_ELEMENTS(own));
        for (unsigned index = 0; index < slots->len; index++) {
            const SlotPlace *slot = &g_array_index(slots, SlotPlace, index);
            WordView *word = word_in(view, slot->address);
            if (word) {
                word->name = slot->name;
            }
        }
    }
}

static void name_table_words(const Debugger *debugger, WordsView view, Arena *arena)
{
    g_autoptr(GHashTable) words = survey_tables(debugger->runtime, arena);
    for (WordView *word = view.words; word < view.words + view.count; word++) {
        const TableWord *known = g_hash_table_lookup(words, GUINT_TO_POINTER(word->address));
        word->name = known ? known->word.name : word->name;
    }
}

WordsView view_memory(const Debugger *debugger, Address start, unsigned count, Arena *arena)
{
    WordsView view = {ARENA_NEW(arena, WordView, count), count};
    for (unsigned index = 0; index < count; index++) {
        view.words[index] = describe_cell(debugger, "", start + index, arena);
    }
    if (count > 0 && address_space(start) == SPACE_LOCAL) {
        name_frames(debugger, view, false, arena);
        name_frames(debugger, view, true, arena);
    } else if (count > 0 && address_space(start) <= SPACE_HEAP) {
        name_slots(debugger, view, arena);
    }
    if (count > 1 && address_space(start) == SPACE_CODE) {
        name_table_words(debugger, view, arena);
    }
    return view;
}

WordsView view_top(const Debugger *debugger, Space space, unsigned most, Arena *arena)
{
    const Machine *machine = &debugger->runtime->machine;
    const unsigned count = MIN(most, space_used(machine, space));
    return view_memory(debugger, machine_top(machine, space) - count, count, arena);
}

static WordsView view_slots(const Debugger *debugger, Word object, unsigned most, Arena *arena)
{
    g_autoptr(GArray) slots = object_slots(debugger->runtime, object, arena);
    WordsView view = {ARENA_NEW(arena, WordView, slots->len), MIN(most, slots->len)};
    for (unsigned index = 0; index < view.count; index++) {
        const SlotPlace *slot = &g_array_index(slots, SlotPlace, index);
        view.words[index] = describe_cell(debugger, slot->name, slot->address, arena);
    }
    return view;
}

WordsView view_parts(const Debugger *debugger, Word word, unsigned most, Arena *arena)
{
    const Runtime *runtime = debugger->runtime;
    word = resolve(runtime, word);
    if (is_sound_object(runtime, word)) {
        return view_slots(debugger, word, most, arena);
    }
    Address first;
    const unsigned count = MIN(most, element_count(runtime, word, &first));
    WordsView view = {ARENA_NEW(arena, WordView, count), count};
    for (unsigned index = 0; index < count; index++) {
        view.words[index] =
            describe_cell(debugger, arena_format(arena, "%u", index), first + index, arena);
    }
    return view;
}

CacheView view_cache(const Debugger *debugger, Arena *arena)
{
    const Cache *cache = &debugger->runtime->machine.cache;
    const Moment *moment = &debugger->moment;
    const unsigned count = (unsigned)MIN(moment->event_count, KEPT_CACHE_EVENTS);
    CacheView view = {cache_lines(cache),
                      cache->set_mask + 1,
                      cache->ways,
                      1U << cache->block_shift,
                      ARENA_NEW(arena, CacheEvent, count),
                      count};
    for (unsigned index = 0; index < count; index++) {
        view.events[index] =
            moment->events[(moment->event_count - count + index) % KEPT_CACHE_EVENTS];
    }
    return view;
}

TableWord *view_lookup(const Debugger *debugger, Arena *arena, unsigned *count)
{
    const CacheView cache = view_cache(debugger, arena);
    /* A step that ends an instruction fetches the next one. */
    unsigned first = cache.event_count - (cache.event_count && debugger->moment.between);
    while (first > 0 && !cache.events[first - 1].access.is_fetch) {
        first--;
    }
    TableWord *read = ARENA_NEW(arena, TableWord, cache.event_count - first);
    g_autoptr(GHashTable) words = survey_tables(debugger->runtime, arena);
    *count = 0;
    for (unsigned index = first; index < cache.event_count; index++) {
        const Address address = cache.events[index].access.address;
        const TableWord *known = g_hash_table_lookup(words, GUINT_TO_POINTER(address));
        if (known) {
            read[(*count)++] = (TableWord){
                describe_cell(debugger, known->word.name, address, arena), known->owner};
        }
    }
    return read;
}
