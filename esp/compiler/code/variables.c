#include "esp/compiler/code/variables.h"

bool register_is_free(const Generator *generator, int number)
{
    return !generator->holder[number] &&
           !((generator->reserved | generator->pinned) & register_bit(number));
}

uint64_t live_registers(const Generator *generator)
{
    uint64_t held = 0;
    for (int number = USABLE_REGISTERS; number-- > 0;) {
        held = 2 * held + (generator->holder[number] != NULL);
    }
    return (held | generator->reserved | generator->pinned) & (register_bit(USABLE_REGISTERS) - 1);
}

static int find_register(Generator *generator, const Variable *variable)
{
    if (variable && variable->preferred != NOWHERE &&
        register_is_free(generator, variable->preferred)) {
        return variable->preferred;
    }
    for (int number = generator->floor; number < USABLE_REGISTERS; number++) {
        if (register_is_free(generator, number)) {
            return number;
        }
    }
    generator->exhausted = true;
    return USABLE_REGISTERS - 1;
}

int reserve_register(Generator *generator, const Variable *variable)
{
    int number = find_register(generator, variable);
    generator->reserved |= register_bit(number);
    return number;
}

void release_register(Generator *generator, int number)
{
    generator->reserved &= ~register_bit(number);
}

static void hold(Generator *generator, Variable *variable, int number)
{
    generator->holder[number] = variable;
    variable->at = number;
}

static void drop_if_done(Generator *generator, Variable *variable)
{
    bool saved = variable->slot != NOWHERE;
    bool needed = saved ? variable->uses > 0 && !generator->spilling
                        : variable->uses > 0 || variable->permanent;
    if (variable->at != NOWHERE && !needed) {
        generator->holder[variable->at] = NULL;
        variable->at = NOWHERE;
    }
}

void use_variable(Generator *generator, Variable *variable)
{
    variable->uses--;
    drop_if_done(generator, variable);
}

/* Slots are handed out in the order of their filling, so the filled ones are always the first. */
static int next_slot(Generator *generator, Variable *variable)
{
    variable->slot = (int)(FRAME_WORDS + generator->filled++);
    note_variable(generator->compiler, NOTE_SLOT, (uint32_t)(variable - generator->variables),
                  (uint32_t)variable->slot);
    return variable->slot;
}

static void save(Generator *generator, Variable *variable)
{
    EMIT(generator->compiler, OPCODE_GET_VARIABLE_Y, next_slot(generator, variable), variable->at);
}

void define_variable(Generator *generator, Variable *variable, int number)
{
    variable->seen = true;
    hold(generator, variable, number);
    note_variable(generator->compiler, NOTE_REGISTER, (uint32_t)(variable - generator->variables),
                  (uint32_t)number);
    if (variable->permanent && generator->has_frame) {
        save(generator, variable);
    }
    use_variable(generator, variable);
}

int define_in_slot(Generator *generator, Variable *variable)
{
    variable->seen = true;
    variable->uses--;
    return next_slot(generator, variable);
}

bool goes_to_slot(const Generator *generator, const Variable *variable)
{
    return variable->permanent && generator->has_frame &&
           (variable->uses == 1 || generator->spilling);
}

void load_variable(Generator *generator, Variable *variable, int target)
{
    if (variable->at == NOWHERE) {
        Opcode opcode = variable->owns_cell ? OPCODE_PUT_LOCAL_VALUE : OPCODE_PUT_VALUE_Y;
        if (variable->unsafe && generator->before_last_call) {
            opcode = OPCODE_PUT_UNSAFE_VALUE;
        }
        EMIT(generator->compiler, opcode, variable->slot, target);
        hold(generator, variable, target);
    } else if (variable->at != target) {
        EMIT(generator->compiler, OPCODE_PUT_VALUE, variable->at, target);
    }
    use_variable(generator, variable);
}

void evict_register(Generator *generator, int number)
{
    Variable *variable = generator->holder[number];
    int refuge = find_register(generator, variable);
    EMIT(generator->compiler, OPCODE_GET_VARIABLE, refuge, number);
    generator->holder[number] = NULL;
    hold(generator, variable, refuge);
}

/* Saves the permanent variables in the first registers at once, and gives how many they were. */
static int save_block(Generator *generator)
{
    int count = 0;
    while (count < USABLE_REGISTERS && generator->holder[count] &&
           generator->holder[count]->permanent) {
        count++;
    }
    if (count < 2 || !generator->compiler->linker.merges) {
        return 0;
    }
    int slot = 0;
    for (int number = 0; number < count; number++) {
        slot = next_slot(generator, generator->holder[number]);
        drop_if_done(generator, generator->holder[number]);
    }
    EMIT(generator->compiler, OPCODE_GET_VARIABLE_BLOCK, count - 1, slot);
    return count;
}

void ensure_frame(Generator *generator)
{
    if (generator->has_frame) {
        return;
    }
    generator->has_frame = true;
    EMIT(generator->compiler, OPCODE_ALLOCATE, generator->slots + 1);
    for (int number = save_block(generator); number < USABLE_REGISTERS; number++) {
        Variable *variable = generator->holder[number];
        if (variable && variable->permanent) {
            save(generator, variable);
            drop_if_done(generator, variable);
        }
    }
}
