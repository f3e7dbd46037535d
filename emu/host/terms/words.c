#include "emu/host/terms/words.h"

#include "emu/host/terms/errors.h"
#include "emu/host/terms/transfer.h"
#include "emu/host/terms/work_stack.h"

enum {
    /* A unification that has gone on this long is checked once for cycles. */
    PATIENT_PAIRS = 1 << 20
};

static Word *cell_at(const Runtime *runtime, Address address)
{
    return machine_word(&runtime->machine, address);
}

Address take_words(Runtime *runtime, Space space, uint64_t words)
{
    Address start = machine_allocate(&runtime->machine, space, words);
    if (!start) {
        throw_memory_full(runtime);
    }
    return start;
}

/* The same rule for trailing as the microprogram's. */
void bind_quietly(Runtime *runtime, Word variable, Word value)
{
    const Registers *registers = &runtime->machine.registers;
    const Address cell = word_value(variable);
    const Word old = *cell_at(runtime, cell);
    if (registers->guarded || word_tag(old) == TAG_HOOKED ||
        cell < (word_tag(old) == TAG_LOCAL ? registers->B : registers->GB)) {
        *cell_at(runtime, take_words(runtime, SPACE_TRAIL, 1)) = old;
    }
    *cell_at(runtime, cell) = value;
}

void bind_variable(Runtime *runtime, Word variable, Word value)
{
    if (word_tag(*cell_at(runtime, word_value(variable))) == TAG_HOOKED) {
        machine_alert(&runtime->machine, word_value(variable));
    }
    bind_quietly(runtime, variable, value);
}

/* Matches the tops of two different terms, and leaves their elements to be done. */
static bool unify_tops(Runtime *runtime, Word left, Word right, WorkStack *pending)
{
    if (is_variable(left) && (!is_variable(right) || word_value(left) > word_value(right))) {
        bind_variable(runtime, left, right);
        return true;
    }
    if (is_variable(right)) {
        bind_variable(runtime, right, left);
        return true;
    }
    if (word_tag(left) != word_tag(right) || !is_structure(left) ||
        structure_length(runtime, left) != structure_length(runtime, right)) {
        return false;
    }
    for (uint32_t index = structure_length(runtime, left); index-- > 0;) {
        work_push(pending, (Work){make_word(TAG_REFERENCE, first_element(left) + index),
                                  {make_word(TAG_REFERENCE, first_element(right) + index)}});
    }
    return true;
}

bool unify(Runtime *runtime, Word left, Word right)
{
    WorkStack pending;
    work_begin(&pending, &runtime->scratch);
    Work pair = {left, {right}};
    for (uint64_t pairs = 0;; pairs++) {
        if (pairs == PATIENT_PAIRS && term_is_cyclic(runtime, left)) {
            throw_cyclic_term(runtime);
        }
        charge_words(runtime, 2);
        Word first = dereference(runtime, pair.word);
        Word second = dereference(runtime, pair.other);
        if (first != second && !unify_tops(runtime, first, second, &pending)) {
            return false;
        }
        if (pending.count == 0) {
            return true;
        }
        pair = work_pop(&pending);
    }
}

void store_term(Runtime *runtime, Address cell, Word term)
{
    term = dereference(runtime, term);
    if (is_variable(term) && address_space(word_value(term)) == SPACE_LOCAL) {
        *cell_at(runtime, cell) = make_word(TAG_UNBOUND, cell);
        bind_variable(runtime, term, make_word(TAG_REFERENCE, cell));
    } else {
        *cell_at(runtime, cell) = term;
    }
}

Word new_variable(Runtime *runtime)
{
    Address cell = take_words(runtime, SPACE_GLOBAL, 1);
    *cell_at(runtime, cell) = make_word(TAG_UNBOUND, cell);
    return make_word(TAG_REFERENCE, cell);
}

Word new_list(Runtime *runtime, Word head, Word tail)
{
    Address cells = take_words(runtime, SPACE_GLOBAL, 2);
    store_term(runtime, cells, head);
    store_term(runtime, cells + 1, tail);
    return make_word(TAG_LIST, cells);
}

Word new_vector(Runtime *runtime, uint32_t length, const Word *elements)
{
    Address header = take_words(runtime, SPACE_GLOBAL, (uint64_t)length + 1);
    *cell_at(runtime, header) = make_word(TAG_HEADER, length);
    for (uint32_t index = 0; index < length; index++) {
        Address cell = header + 1 + index;
        *cell_at(runtime, cell) = make_word(TAG_UNBOUND, cell);
        if (elements) {
            store_term(runtime, cell, elements[index]);
        }
    }
    return make_word(TAG_VECTOR, header);
}

Word new_compound(Runtime *runtime, Atom name, uint32_t arity, const Word *arguments)
{
    if (arity == 0) {
        return make_atom(name);
    }
    if (name == ATOM_DOT && arity == 2) {
        return new_list(runtime, arguments[0], arguments[1]);
    }
    Word vector = new_vector(runtime, arity + 1, NULL);
    *cell_at(runtime, first_element(vector)) = make_atom(name);
    for (uint32_t index = 0; index < arity; index++) {
        store_term(runtime, first_element(vector) + 1 + index, arguments[index]);
    }
    return vector;
}

Word named_atom(Runtime *runtime, const char *name)
{
    return make_atom(atom_intern(runtime->atoms, name));
}

Address new_block(Runtime *runtime, uint32_t length)
{
    Address header = take_words(runtime, SPACE_HEAP, (uint64_t)length + 1);
    *cell_at(runtime, header) = make_word(TAG_HEADER, length);
    memset(cell_at(runtime, header + 1), 0, length * sizeof(Word));
    return header;
}

static uint32_t element_mask(uint32_t bits)
{
    return UINT32_MAX >> (32 - bits);
}

Word new_string(Runtime *runtime, uint32_t length, uint32_t bits, const uint32_t *elements)
{
    if (length == 0) {
        return make_word(TAG_STRING, EMPTY_STRING);
    }
    const uint64_t total_bits = (uint64_t)length * bits;
    if (total_bits > INT32_MAX) {
        throw_representation_error(runtime, "string_length");
    }
    const uint32_t words = (uint32_t)((total_bits + 31) / 32);
    const Address start = new_block(runtime, STRING_ELEMENTS - 1 + words);
    Word *block = cell_at(runtime, start);
    block[STRING_LENGTH] = length;
    block[STRING_WIDTH] = (Word)__builtin_ctz(bits);
    for (uint32_t index = 0; elements && index < length; index++) {
        block[STRING_ELEMENTS + index * bits / 32] |= (elements[index] & element_mask(bits))
                                                      << index * bits % 32;
    }
    return make_word(TAG_STRING, start);
}

uint32_t string_length(const Runtime *runtime, Word string)
{
    return word_value(*cell_at(runtime, word_value(string) + STRING_LENGTH));
}

uint32_t string_bits(const Runtime *runtime, Word string)
{
    return 1U << word_value(*cell_at(runtime, word_value(string) + STRING_WIDTH));
}

uint32_t string_element(const Runtime *runtime, Word string, uint32_t index)
{
    const uint32_t bits = string_bits(runtime, string);
    Word word = *cell_at(runtime, word_value(string) + STRING_ELEMENTS + index * bits / 32);
    return word_value(word) >> index * bits % 32 & element_mask(bits);
}
