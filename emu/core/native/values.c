/* Keeps the machine's registers in the host's along a path. A busy or scratch register is saved
 * only when it must be, and any other as soon as it changes. */
#include "emu/core/native/translation.h"

enum {
    SAVED_LATE = REGISTER_BUSY | REGISTER_SCRATCH
};

static unsigned abilities_of(unsigned slot)
{
#define X(name, type, abilities, meaning) abilities,
    static const uint8_t all[REGISTER_LIMIT] = {REGISTERS(X)};
#undef X
    return slot < REGISTER_LIMIT ? all[slot] : REGISTER_TAGGED;
}

static size_t offset_of(unsigned slot)
{
#define X(name, type, abilities, meaning) offsetof(Machine, registers.name),
    static const uint8_t all[REGISTER_LIMIT] = {REGISTERS(X)};
#undef X
    return slot < REGISTER_LIMIT
               ? all[slot]
               : offsetof(Machine, registers.A) + (slot - REGISTER_LIMIT) * sizeof(Word);
}

static HostOperand home_of(unsigned slot)
{
    return at_offset(MACHINE, (int32_t)offset_of(slot) - MACHINE_BIAS);
}

static bool slot_is_tagged(unsigned slot)
{
    return abilities_of(slot) & REGISTER_TAGGED;
}

static unsigned holders_of(Value value)
{
    return is_held(value) ? holder_bit(value.holder) | holder_bit(tag_holder(value)) : 0;
}

uint32_t possible_tags(const Translation *translation, Value value)
{
    return value.form >= AS_BLEND ? translation->state.tags[tag_holder(value) - R8]
                                  : 1U << value.tag;
}

HostOperand pooled(Translation *translation, uint64_t constant)
{
    translation->constants[translation->constant_count] = constant;
    return at_pointer(&translation->constants[translation->constant_count++]);
}

HostRegister number_in(Translation *translation, Value value, HostRegister spare)
{
    if (is_constant(value)) {
        x86_constant(&translation->code, spare, (uint32_t)value.number);
    } else if (value.number) {
        x86(&translation->code, X86_ADDRESS, spare, at_offset(value.holder, value.number));
    } else {
        return value.holder;
    }
    return spare;
}

void combine(Translation *translation, unsigned opcode, HostRegister into, Value value)
{
    if (is_constant(value) && opcode != X86_MULTIPLY) {
        x86_immediate(&translation->code, opcode, in_register(into), value.number);
    } else {
        x86(&translation->code, opcode, into, in_register(number_in(translation, value, RCX)));
    }
}

HostRegister word_in(Translation *translation, Value value, HostRegister spare)
{
    uint8_t **code = &translation->code;
    if (is_constant(value)) {
        x86_constant(code, spare, make_word(value.tag, value.number));
        return spare;
    }
    const uint32_t tags = possible_tags(translation, value);
    const bool is_narrow = translation->state.narrow & holder_bit(value.holder);
    if (value.form == AS_WORD || (is_narrow && !value.number && tags == 1)) {
        return value.holder;
    }
    if (!is_single(tags)) {
        x86(code, WIDE | X86_LOAD, RDX, in_register(tag_holder(value)));
        x86(code, WIDE | X86_AND, RDX, at_pointer(&translation->tag_mask));
    }
    x86(code, X86_ADDRESS, spare, at_offset(value.holder, value.number));
    if (tags != 1) {
        x86(code, WIDE | X86_OR, spare,
            !is_single(tags) ? in_register(RDX)
                             : at_pointer(&translation->tag_words[__builtin_ctz(tags)]));
    }
    return spare;
}

void store_word(Translation *translation, HostOperand place, Value value)
{
    if (is_constant(value) && !value.tag && value.number >= 0) {
        x86_immediate(&translation->code, WIDE | X86_STORE, place, value.number);
    } else {
        x86(&translation->code, WIDE | X86_STORE, word_in(translation, value, RAX), place);
    }
}

static void store_home(Translation *translation, unsigned slot, Value value)
{
    if (slot_is_tagged(slot)) {
        store_word(translation, home_of(slot), value);
    } else if (is_constant(value)) {
        x86_immediate(&translation->code, X86_STORE, home_of(slot), value.number);
    } else {
        x86(&translation->code, X86_STORE, number_in(translation, value, RAX), home_of(slot));
    }
}

static void save_slot(Translation *translation, unsigned slot)
{
    Value *value = &translation->state.values[slot];
    if (value->is_unsaved) {
        store_home(translation, slot, *value);
        value->is_unsaved = false;
    }
}

void save_registers(Translation *translation)
{
    for (unsigned slot = 0; slot < REGISTER_LIMIT; slot++) {
        save_slot(translation, slot);
    }
}

static void evict_slot(Translation *translation, unsigned slot)
{
    save_slot(translation, slot);
    translation->state.values[slot] = (Value){0};
}

void drop_scratch(State *state, uint32_t live)
{
#define X(name, type, abilities, meaning)                                                          \
    | ((abilities)&REGISTER_SCRATCH ? 1U << REGISTER_##name : 0)
    for (uint32_t dead = (0 REGISTERS(X)) & ~live; dead; dead &= dead - 1) {
        state->values[__builtin_ctz(dead)] = (Value){0};
    }
#undef X
}

static void move_slot(Translation *translation, unsigned slot, HostRegister holder)
{
    Value *value = &translation->state.values[slot];
    const bool is_tagged = slot_is_tagged(slot);
    const unsigned load = (is_tagged ? WIDE : 0) | X86_LOAD;
    if (value->form == AT_HOME) {
        x86(&translation->code, load, holder, home_of(slot));
    } else {
        const bool is_wide = is_held(*value) && !value->number && !is_tagged &&
                             !(translation->state.narrow & holder_bit(value->holder));
        const HostRegister source = (is_tagged ? word_in : number_in)(translation, *value, holder);
        if (source != holder || is_wide) {
            x86(&translation->code, load, holder, in_register(source));
        }
    }
    *value = (Value){0, is_tagged ? AS_WORD : AS_SUM, 0, holder, abilities_of(slot) & SAVED_LATE};
}

/* Fills each holder once no other value still has to be taken from it. */
static void move_slots(Translation *translation, const uint8_t *slots, unsigned waiting)
{
    const Value *values = translation->state.values;
    while (waiting) {
        unsigned needed = 0, blocker = 0;
        for (unsigned index = 0; index < HOLDERS; index++) {
            const unsigned sources =
                waiting >> index & 1 ? holders_of(values[slots[index]]) & ~(1U << index) : 0;
            needed |= sources;
            blocker = sources & waiting ? index : blocker;
        }
        if (waiting & ~needed) {
            const unsigned index = __builtin_ctz(waiting & ~needed);
            move_slot(translation, slots[index], R8 + index);
            waiting &= ~(1U << index);
        } else {
            evict_slot(translation, slots[blocker]);
        }
    }
}

void settle_registers(Translation *translation, uint32_t more)
{
    static const uint8_t busiest[] = {REGISTER_G, REGISTER_E, REGISTER_S};
    State *state = &translation->state;
    uint8_t slots[HOLDERS];
    unsigned filled = 0;
    uint64_t moved = 0;
    for (unsigned index = HOLDERS, rank = 0; index-- > 0 && (more || rank < sizeof busiest);
         rank++) {
        slots[index] = rank < sizeof busiest ? busiest[rank] : __builtin_ctz(more);
        more &= ~(1U << slots[index]);
        moved |= 1U << slots[index];
        filled |= 1U << index;
    }
    for (unsigned slot = 0; slot < SLOTS; slot++) {
        const bool is_key = slot == REGISTER_P || slot == REGISTER_IR ||
                            (slot == REGISTER_ELSE && state->flags[1] == FLAG_SET);
        if (is_key && is_constant(state->values[slot]) && !(moved >> slot & 1)) {
            state->values[slot].is_unsaved |= slot != REGISTER_ELSE;
        } else if (!(moved >> slot & 1)) {
            evict_slot(translation, slot);
        }
    }
    move_slots(translation, slots, filled);
    state->narrow = state->on_heap = state->on_stacks = 0;
    for (unsigned index = 0; index < HOLDERS; index++) {
        state->tags[index] = EVERY_TAG;
        state->narrow |= (filled >> index & 1 && !slot_is_tagged(slots[index])) << index;
    }
}

static void lock(Translation *translation, HostRegister holder)
{
    translation->locked |= holder_bit(holder);
    translation->used[holder - R8] = ++translation->clock;
}

static HostRegister least_used(const Translation *translation, unsigned choices)
{
    unsigned best = __builtin_ctz(choices);
    for (unsigned index = best + 1; index < HOLDERS; index++) {
        if (choices >> index & 1 && translation->used[index] < translation->used[best]) {
            best = index;
        }
    }
    return R8 + best;
}

/* It may write code, which changes RAX, RCX, RDX and the host's flags. */
HostRegister take_holder(Translation *translation, bool is_narrow)
{
    State *state = &translation->state;
    unsigned busy = 0, unsaved = 0, touched = 0;
    for (const Value *value = state->values; value < state->values + SLOTS; value++) {
        const unsigned bit = holders_of(*value);
        busy |= bit;
        unsaved |= value->is_unsaved ? bit : 0;
    }
    for (unsigned index = 0; index < state->touch_count; index++) {
        touched |= holder_bit(state->touches[index].holder);
    }
    const unsigned open = ((1U << HOLDERS) - 1) & ~translation->locked;
    const unsigned tiers[] = {open & ~(touched | busy), open & ~(touched | unsaved),
                              open & ~unsaved, open};
    g_assert(open);
    const unsigned *tier = tiers;
    while (!*tier) {
        tier++;
    }
    const HostRegister holder = least_used(translation, *tier);
    const unsigned bit = holder_bit(holder);
    if (touched & bit) {
        check_touches(translation);
    }
    for (unsigned slot = 0; busy & bit && slot < SLOTS; slot++) {
        if (holders_of(state->values[slot]) & bit) {
            evict_slot(translation, slot);
        }
    }
    state->tags[holder - R8] = EVERY_TAG;
    state->on_heap &= ~bit;
    state->on_stacks &= ~bit;
    state->narrow = (state->narrow & ~bit) | (is_narrow ? bit : 0);
    lock(translation, holder);
    return holder;
}

Value load_word(Translation *translation, HostOperand place)
{
    const HostRegister holder = take_holder(translation, false);
    x86(&translation->code, WIDE | X86_LOAD, holder, place);
    return (Value){0, AS_WORD, 0, holder};
}

Value slot_value(Translation *translation, unsigned slot)
{
    if (slot >= SLOTS) {
        return load_word(translation, home_of(slot));
    }
    Value *kept = &translation->state.values[slot];
    if (is_held(*kept)) {
        lock(translation, kept->holder);
        lock(translation, tag_holder(*kept));
    } else if (kept->form == AT_HOME && slot_is_tagged(slot)) {
        *kept = load_word(translation, home_of(slot));
    } else if (kept->form == AT_HOME) {
        *kept = (Value){0, AS_SUM, 0, take_holder(translation, true)};
        x86(&translation->code, X86_LOAD, kept->holder, home_of(slot));
    }
    Value value = *kept;
    value.is_code |= slot == REGISTER_P && is_constant(value);
    return value;
}

void set_slot(Translation *translation, unsigned slot, Value value)
{
    if (!slot_is_tagged(slot)) {
        value.form = is_constant(value) ? AS_CONSTANT : AS_SUM;
        value.tag = 0;
    }
    if (slot >= SLOTS) {
        store_home(translation, slot, value);
        return;
    }
    Value *kept = &translation->state.values[slot];
    const bool is_same = kept->form == value.form && kept->number == value.number &&
                         kept->tag == value.tag && kept->holder == value.holder;
    value.is_unsaved = !is_same || kept->is_unsaved;
    *kept = value;
    if (!(abilities_of(slot) & SAVED_LATE)) {
        save_slot(translation, slot);
    }
}

void restore_registers(Translation *translation, const State *state)
{
    for (unsigned slot = 0; slot < REGISTER_LIMIT; slot++) {
        const Value value = state->values[slot];
        if (!value.is_unsaved) {
            continue;
        }
        const uint64_t held = is_held(value) ? translation->held[value.holder - R8] : 0;
        const Tag tag = value.form >= AS_BLEND ? word_tag(translation->held[tag_holder(value) - R8])
                                               : value.tag;
        const Word word = make_word(tag, (uint32_t)held + value.number);
        void *home = (char *)translation->machine + offset_of(slot);
        if (slot_is_tagged(slot)) {
            *(Word *)home = word;
        } else {
            *(uint32_t *)home = word_value(word);
        }
    }
}
