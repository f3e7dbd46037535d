/* Translates one step, for one way out of it. It mirrors `perform` of the observed loop. The test
 * comes before any effect, so an exit finds the machine at the step's start. */
#include "emu/core/datapath.h"
#include "emu/core/native/translation.h"

enum {
    LARGEST_OFFSET = 1 << 16 /* from a holder, which must itself be close to the address */
};

static Value plus(Value value, int32_t more)
{
    value.number = (int32_t)((uint32_t)value.number + (uint32_t)more);
    return value;
}

static Value with_tag(Value value, Tag tag)
{
    value.form = is_constant(value) ? AS_CONSTANT : AS_SUM;
    value.tag = tag;
    return value;
}

static uint32_t field_of(const Translation *translation, const Port *port)
{
    const Value instruction = translation->state.values[REGISTER_IR];
    g_assert(is_constant(instruction));
    return port_field(port, instruction.number);
}

/* False if it is an argument that COUNT picks, and that is not known. */
static bool find_slot(const Translation *translation, const Port *port, unsigned *slot)
{
    const Value count = translation->state.values[REGISTER_COUNT];
    const unsigned number = port->kind == PORT_ARGUMENT_BY_FIELD   ? field_of(translation, port)
                            : port->kind == PORT_ARGUMENT_BY_COUNT ? (unsigned)count.number
                                                                   : port->number;
    *slot = number + (port->kind >= PORT_ARGUMENT ? REGISTER_LIMIT : 0);
    return port->kind != PORT_ARGUMENT_BY_COUNT ||
           (is_constant(count) && number < PROGRAM_REGISTERS);
}

static void copy_number(Translation *translation, Value value, HostRegister holder)
{
    if (number_in(translation, value, holder) != holder) {
        x86(&translation->code, X86_LOAD, holder, in_register(value.holder));
    }
}

/* Gives a register's number plus `more` as an offset from a narrow holder. */
static Value as_index(Translation *translation, RegisterNumber number, int32_t more)
{
    Value value = slot_value(translation, number);
    if (is_constant(value) || !(translation->state.narrow & holder_bit(value.holder)) ||
        value.number < -LARGEST_OFFSET || value.number > LARGEST_OFFSET) {
        const HostRegister holder = take_holder(translation, true);
        copy_number(translation, value, holder);
        const bool is_unsaved = translation->state.values[number].is_unsaved;
        value = (Value){0, AS_SUM, 0, holder, is_unsaved};
        translation->state.values[number] = value;
    }
    return plus(value, more);
}

static HostOperand counted_argument(Translation *translation)
{
    const Value count = as_index(translation, REGISTER_COUNT, 0);
    const HostRegister index = number_in(translation, count, RCX);
    return at_index(MACHINE, index, 3, IN_MACHINE(registers.A).offset);
}

static Value read_port(Translation *translation, const Port *port)
{
    unsigned slot;
    if (port->kind == PORT_NONE || port->kind == PORT_CONSTANT) {
        return constant_value(make_word(port->tag, port_constant(port)));
    }
    if (port->kind == PORT_FIELD) {
        return constant_value(make_word(port->tag, field_of(translation, port)));
    }
    if (!find_slot(translation, port, &slot)) {
        return load_word(translation, counted_argument(translation));
    }
    const Value value = slot_value(translation, slot);
    if (is_held(value) && (slot == REGISTER_E || slot == REGISTER_B || slot == REGISTER_G)) {
        translation->state.on_stacks |= holder_bit(value.holder);
    }
    return port->kind == PORT_UNTAGGED ? with_tag(value, port->tag) : value;
}

static void write_port(Translation *translation, const Port *port, Value value)
{
    unsigned slot;
    if (port->kind == PORT_NONE) {
        return;
    }
    if (find_slot(translation, port, &slot)) {
        set_slot(translation, slot, value);
    } else {
        store_word(translation, counted_argument(translation), value);
        memset(translation->state.values + REGISTER_LIMIT, 0, KEPT_ARGUMENTS * sizeof(Value));
    }
}

/* Shifts and divisions are made in 64 bits, where nothing overflows. */
static void operate_widely(Translation *translation, Operation operation, Transfer *transfer)
{
    uint8_t **code = &translation->code;
    x86(code, operation == ALU_SHIFT_RIGHT ? X86_LOAD : X86_SIGN_EXTEND, RAX,
        in_register(number_in(translation, transfer->left, RAX)));
    const unsigned variant = operation == ALU_SHIFT_LEFT ? VARIANT_LEFT : VARIANT_SIGNED_RIGHT;
    x86(code, X86_SIGN_EXTEND, RCX, in_register(number_in(translation, transfer->right, RCX)));
    if (operation < ALU_DIVIDE) {
        x86_immediate(code, X86_AND, in_register(RCX), 31);
        x86(code, WIDE | X86_SHIFT_BY_CL, variant, in_register(RAX));
        return;
    }
    x86_alone(code, X86_WIDEN_RAX, 0);
    x86(code, WIDE | X86_UNARY, VARIANT_DIVIDE, in_register(RCX));
    if (operation == ALU_REMAINDER) {
        x86(code, WIDE | X86_LOAD, RAX, in_register(RDX));
    }
}

/* Leaves the result's number, with any tag. */
static void operate(Translation *translation, const Action *action, Transfer *transfer)
{
    static const unsigned opcodes[ALU_REMAINDER + 1] = {
        [ALU_ADD] = X86_ADD, [ALU_SUBTRACT] = X86_SUBTRACT, [ALU_AND] = X86_AND,
        [ALU_OR] = X86_OR,   [ALU_XOR] = X86_XOR,           [ALU_MULTIPLY] = X86_MULTIPLY};
    static const uint8_t variants[ALU_REMAINDER + 1] = {[ALU_SHIFT_LEFT] = VARIANT_LEFT,
                                                        [ALU_SCALE_DOWN] = VARIANT_SIGNED_RIGHT,
                                                        [ALU_SHIFT_RIGHT] = VARIANT_RIGHT};
    const Operation operation = action->operation;
    const Value left = transfer->left, right = transfer->right;
    const bool tests_overflow = action->test == TEST_OVERFLOW;
    if (is_constant(left) && is_constant(right) && (right.number || operation < ALU_DIVIDE)) {
        transfer->result.number = (int32_t)alu(operation, left.number, right.number).value;
        return;
    }
    if (is_constant(right) && operation <= ALU_SUBTRACT && !tests_overflow) {
        transfer->result = plus(with_tag(left, 0), (int32_t)alu(operation, 0, right.number).value);
        return;
    }
    uint8_t **code = &translation->code;
    const HostRegister holder = take_holder(translation, true);
    transfer->result = (Value){0, AS_SUM, 0, holder};
    if (opcodes[operation] || (variants[operation] && is_constant(right) && !tests_overflow)) {
        copy_number(translation, left, holder);
        if (opcodes[operation]) {
            combine(translation, opcodes[operation], holder, right);
        } else {
            x86_shift(code, 0, variants[operation], holder, right.number & 31);
        }
        transfer->overflow = IF_OVERFLOW;
        return;
    }
    operate_widely(translation, operation, transfer);
    x86(code, X86_LOAD, holder, in_register(RAX));
    if (tests_overflow) {
        x86(code, X86_SIGN_EXTEND, RCX, in_register(RAX));
        x86(code, WIDE | X86_COMPARE, RCX, in_register(RAX));
        transfer->overflow = IF_NOT_EQUAL;
    }
}

static Value tagged_result(const Action *action, const Transfer *transfer)
{
    if (action->inserts_tag) {
        return with_tag(transfer->result, action->tag);
    }
    if (!action->operation) {
        return transfer->result;
    }
    if (transfer->left.form < AS_BLEND || is_constant(transfer->result)) {
        return with_tag(transfer->result, transfer->left.tag);
    }
    Value blend = transfer->result;
    blend.form = AS_BLEND;
    blend.tag = tag_holder(transfer->left);
    return blend;
}

/* The tags of words that point into the heap area, and into a stack. */
enum {
    HEAP_TAGS = ((1 << TAG_LIST) - (1 << TAG_STRING)) | 1 << TAG_CODE | 1 << TAG_LOCATIVE,
    STACK_TAGS = (1 << TAG_HEADER) - (1 << TAG_LIST)
};

/* Makes sure of the area that an address is in, since that decides where the cache marks it. */
static void find_area(Translation *translation, RegisterNumber number, Value address, uint32_t tags,
                      const Spot *spot, unsigned way)
{
    State *state = &translation->state;
    const unsigned bit = holder_bit(address.holder);
    if ((state->on_heap | state->on_stacks) & bit) {
        return;
    }
    bool is_on_heap = points_into_heap(number);
    if (may_point_anywhere(number)) {
        is_on_heap = tags & ~HEAP_TAGS ? tags & ~STACK_TAGS && spot->is_on_heap : true;
        if (tags & ~(is_on_heap ? HEAP_TAGS : STACK_TAGS)) {
            x86_immediate(&translation->code, X86_COMPARE, in_register(address.holder),
                          (int32_t)space_origin(SPACE_SYSTEM));
            Exit *exit = add_exit(translation, is_on_heap ? IF_NO_CARRY : IF_CARRY, true);
            exit->state.ruled_out = ~(1U << way);
            *(is_on_heap ? &exit->state.on_stacks : &exit->state.on_heap) |= bit;
        }
    }
    *(is_on_heap ? &state->on_heap : &state->on_stacks) |= bit;
}

/* A path may take ways that no run takes together, so a constant may be no address at all. */
static Value address_in(Translation *translation, RegisterNumber number, int32_t more,
                        bool is_write, const Spot *spot, unsigned way)
{
    const State *state = &translation->state;
    const Value value = plus(slot_value(translation, number), more);
    if (value.is_code && !is_write && is_in_heap_area(value.number) &&
        memory_is_backed(&translation->machine->memory, value.number)) {
        return value;
    }
    const uint32_t tags = !is_held(value) ? EVERY_TAG
                          : state->on_stacks & holder_bit(value.holder)
                              ? STACK_TAGS
                              : state->tags[value.holder - R8];
    const Value address = as_index(translation, number, more);
    find_area(translation, number, address, tags, spot, way);
    return address;
}

static void access_memory(Translation *translation, const Action *action, const Spot *spot,
                          Value address)
{
    const bool is_write = action->access == ACCESS_WRITE;
    if (is_constant(address)) {
        set_slot(translation, REGISTER_MDR,
                 constant_value(*machine_word(translation->machine, address.number)));
    } else {
        const HostOperand place =
            at_index(MEMORY, address.holder, 3, address.number * (int32_t)sizeof(Word));
        if (is_write) {
            store_word(translation, place, slot_value(translation, REGISTER_MDR));
        } else {
            set_slot(translation, REGISTER_MDR, load_word(translation, place));
        }
    }
    touch(translation, address, is_write, spot);
    if (action->before || action->after) {
        set_slot(translation, action->address, plus(address, action->after));
    }
}

void translate_fetch(Translation *translation, const Spot *spot)
{
    translation->locked = 0;
    const Value address = address_in(translation, REGISTER_P, 0, false, spot, 0);
    touch(translation, address, false, spot);
    set_slot(translation, REGISTER_P, plus(address, 1));
}

static void count_and_signal(Translation *translation, const Action *action)
{
    State *state = &translation->state;
    for (unsigned index = 0; index < action->count_count; index++) {
        const unsigned slot = action->counters[index];
        set_slot(translation, slot, plus(slot_value(translation, slot), action->changes[index]));
    }
    if (action->clears_count) {
        set_slot(translation, REGISTER_COUNT, constant_value(0));
    }
    if (action->flag && state->flags[action->flag - TEST_WRITING] != action->flag_value) {
        x86_immediate_byte(&translation->code, X86_STORE,
                           action->flag == TEST_WRITING ? IN_MACHINE(registers.writing)
                                                        : IN_MACHINE(registers.guarded),
                           action->flag_value);
        state->flags[action->flag - TEST_WRITING] = action->flag_value;
    }
    spend(state, (action->operation >= ALU_MULTIPLY ? SLOW_OPERATION_STEPS : 1) * TALLY_STEP +
                     action->infers * TALLY_INFERENCE);
}

static void ask_host(Translation *translation, const Action *action, unsigned way)
{
    x86_immediate(&translation->code, X86_STORE, IN_MACHINE(escape), action->escapes[way].number);
    store_word(translation, IN_MACHINE(escape_arguments[0]),
               read_port(translation, &action->escapes[way].arguments[0]));
    store_word(translation, IN_MACHINE(escape_arguments[1]),
               read_port(translation, &action->escapes[way].arguments[1]));
}

static Transfer make_transfer(Translation *translation, const Action *action)
{
    Transfer transfer = {read_port(translation, &action->left)};
    transfer.right = read_port(translation, &action->right);
    transfer.result = transfer.left;
    transfer.tested = read_port(translation, &action->tested);
    if (action->operation) {
        operate(translation, action, &transfer);
    }
    return transfer;
}

unsigned translate_step(Translation *translation, const Spot *spot)
{
    const Action *action = &builtin_firmware.actions[spot->step];
    translation->locked = 0;
    Transfer transfer = make_transfer(translation, action);
    const unsigned way = translate_test(translation, action, spot, &transfer);
    if (way == NO_WAY) {
        return way;
    }
    if (action->destinations[0].kind == PORT_UNTAGGED &&
        action->destinations[0].number == REGISTER_P && !action->destinations[1].kind) {
        guess_target(translation, spot, way, &transfer.result);
    }
    const bool accesses = action->access && !(action->conditional && way);
    const Value address = accesses ? address_in(translation, action->address, action->before,
                                                action->access == ACCESS_WRITE, spot, way)
                                   : (Value){0};
    if (action->destinations[0].kind) {
        write_port(translation, &action->destinations[0], tagged_result(action, &transfer));
        write_port(translation, &action->destinations[1], tagged_result(action, &transfer));
    }
    if (accesses) {
        access_memory(translation, action, spot, address);
    }
    count_and_signal(translation, action);
    if (builtin_firmware.steps[spot->step].ways[way] == WAY_ESCAPE) {
        ask_host(translation, action, way);
    }
    return way;
}
