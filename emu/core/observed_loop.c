/* The observed loop: an interpreter of the control store. A loaded microprogram may hold any steps
 * that the microassembler lets through, so whatever could harm the host is a fault here. */
#include <stddef.h>

#include "emu/core/datapath.h"
#include "emu/core/microprogram.h"
#include "firmware/action.h"

UNIT void *register_at(Machine *machine, unsigned number)
{
#define X(name, type, abilities, meaning) offsetof(Registers, name),
    static const uint8_t offsets[REGISTER_LIMIT] = {REGISTERS(X)};
#undef X
    return (char *)&machine->registers + offsets[number];
}

UNIT uint32_t read_field(const Machine *machine, const Port *port)
{
    return port_field(port, word_value(machine->registers.IR));
}

UNIT Word *argument_at(Machine *machine, const Port *port)
{
    uint32_t number = port->kind == PORT_ARGUMENT_BY_FIELD   ? read_field(machine, port)
                      : port->kind == PORT_ARGUMENT_BY_COUNT ? machine->registers.COUNT
                                                             : port->number;
    if (number >= PROGRAM_REGISTERS) {
        machine_fault(machine, "there is no register A%d", (int32_t)number);
        number = 0;
    }
    return &machine->registers.A[number];
}

UNIT Word read_port(Machine *machine, const Port *port)
{
    if (port->kind == PORT_WORD) {
        return *(Word *)register_at(machine, port->number);
    }
    if (port->kind >= PORT_ARGUMENT) {
        return *argument_at(machine, port);
    }
    if (port->kind == PORT_UNTAGGED) {
        return make_word(port->tag, *(uint32_t *)register_at(machine, port->number));
    }
    return make_word(port->tag,
                     port->kind == PORT_FIELD ? read_field(machine, port) : port_constant(port));
}

UNIT void write_port(Machine *machine, const Port *port, Word word)
{
    if (port->kind == PORT_WORD) {
        *(Word *)register_at(machine, port->number) = word;
    } else if (port->kind == PORT_UNTAGGED) {
        *(uint32_t *)register_at(machine, port->number) = word_value(word);
    } else if (port->kind != PORT_NONE) {
        *argument_at(machine, port) = word;
    }
}

UNIT AluOutput operate(Machine *machine, Operation operation, int32_t left, int32_t right)
{
    if (operation >= ALU_DIVIDE && right == 0) {
        machine_fault(machine, "the ALU divides by zero");
        right = 1;
    }
    return alu(operation, left, right);
}

/* NULL after a fault. */
UNIT Word *access_word(Machine *machine, Address address, bool is_write)
{
    if (!memory_is_backed(&machine->memory, address)) {
        machine_fault(machine, "there is no memory to %s at address 0x%08x",
                      is_write ? "write" : "read", address);
        return NULL;
    }
    machine->access = (Access){.address = address, .happened = true, .is_write = is_write};
    machine->counters.accesses++;
    cache_access(&machine->cache, address, is_write);
    return machine_word(machine, address);
}

UNIT void access_memory(Machine *machine, const Action *action, Address address)
{
    Word *data = &machine->registers.MDR;
    Word *word = access_word(machine, address, action->access == ACCESS_WRITE);
    if (word && action->access == ACCESS_READ) {
        *data = *word;
    } else if (word && *data == make_word(TAG_REFERENCE, address)) {
        machine_fault(machine, "the cell at 0x%08x would refer to itself", address);
    } else if (word) {
        *word = *data;
    }
    if (action->before || action->after) {
        *(Address *)register_at(machine, action->address) = address + (Address)action->after;
    }
}

static void alert(Machine *machine)
{
    const Address cell = machine->registers.MAR;
    if (cell < space_base(SPACE_GLOBAL) || cell >= machine->registers.G) {
        machine_fault(machine, "the alert is for 0x%08x, which is not on the global stack", cell);
    } else {
        machine_alert(machine, cell);
    }
}

UNIT void count_and_signal(Machine *machine, const Action *action)
{
    Registers *registers = &machine->registers;
    for (unsigned index = 0; index < action->count_count; index++) {
        *(uint32_t *)register_at(machine, action->counters[index]) +=
            (uint32_t)action->changes[index];
    }
    if (action->clears_count) {
        registers->COUNT = 0;
    }
    if (action->flag) {
        *(action->flag == TEST_WRITING ? &registers->writing : &registers->guarded) =
            action->flag_value;
    }
    machine->counters.inferences += action->infers;
}

/* Gives the way that the step takes. All its parts see the registers as they were before it, except
 * that a write stores what the step has just put in MDR. So everything is read first. */
UNIT unsigned perform(Machine *machine, const Action *action)
{
    if (action->alerts) {
        alert(machine);
    }
    const Word left = action->left.kind ? read_port(machine, &action->left) : 0;
    const Word right = action->right.kind ? read_port(machine, &action->right) : 0;
    AluOutput output = {word_value(left)};
    if (action->operation) {
        output = operate(machine, action->operation, word_integer(left), word_integer(right));
    }
    const Word result = make_word(action->inserts_tag ? action->tag : word_tag(left), output.value);
    if (is_instruction(result) && result != left) {
        machine_fault(machine, "only the compiler can make an instruction");
    }
    unsigned way = 0;
    if (action->test == TEST_TAG) {
        way = action->way_of_tag[word_tag(read_port(machine, &action->tested))];
    } else if (action->test) {
        way = test_holds(&machine->registers, action->test, left, right, result, output) ==
              action->negated;
    }
    const Address address =
        *(Address *)register_at(machine, action->address) + (Address)action->before;
    if (action->destinations[0].kind) {
        write_port(machine, &action->destinations[0], result);
        write_port(machine, &action->destinations[1], result);
    }
    if (action->access && !(action->conditional && way)) {
        access_memory(machine, action, address);
    }
    count_and_signal(machine, action);
    return way;
}

void fetch_instruction(Machine *machine)
{
    Registers *registers = &machine->registers;
    const Word *word = access_word(machine, registers->P, false);
    if (word && !is_instruction(*word)) {
        machine_fault(machine, "the word at P = 0x%08x is no instruction", registers->P);
    } else if (word) {
        registers->IR = *word;
        registers->P++;
        machine->access.is_fetch = true;
        machine->step = STEP_DISPATCH;
    }
}

static void escape(Machine *machine, const Action *action, unsigned way)
{
    machine->escape = action->escapes[way].number;
    for (unsigned index = 0; index < 2; index++) {
        machine->escape_arguments[index] =
            read_port(machine, &action->escapes[way].arguments[index]);
    }
    machine->step = STEP_ESCAPED;
}

/* Spends all but the last step of a slow operation. True if the loop must pause in between. */
static bool hold(Machine *machine, bool one_step)
{
    while (machine->held < SLOW_OPERATION_STEPS - 1) {
        machine->held++;
        machine->counters.steps++;
        if (one_step) {
            return true;
        }
    }
    machine->held = 0;
    return false;
}

/* The host relies on these wherever the loop returns. */
UNIT void check_top(Machine *machine, const char *name, Address top, Space space)
{
    if (top - space_origin(space) >= machine->memory.backed[space] || top + 1 < space_base(space)) {
        machine_fault(machine, "%s = 0x%08x has left the %s", name, top, space_name(space));
    }
}

static void check_tops(Machine *machine)
{
    const Registers *registers = &machine->registers;
    check_top(machine, "HR", registers->HR, SPACE_HEAP);
    check_top(machine, "U", registers->U, SPACE_SYSTEM);
    check_top(machine, "G", registers->G, SPACE_GLOBAL);
    check_top(machine, "E", registers->E, SPACE_LOCAL);
    check_top(machine, "B", registers->B, SPACE_LOCAL);
    check_top(machine, "TR", registers->TR, SPACE_TRAIL);
}

void run_observed_loop(Machine *machine, bool one_step)
{
    const Firmware *firmware = machine->firmware;
    const Registers *registers = &machine->registers;
    machine->access.happened = false;
    if (machine->step == STEP_DISPATCH) {
        machine->counters.instructions++;
        machine->step = firmware->starts[instruction_opcode(registers->IR)][registers->writing];
    }
    do {
        const unsigned number = machine->last_step = machine->step;
        const Action *action = &firmware->actions[number];
        if (action->operation >= ALU_MULTIPLY && hold(machine, one_step)) {
            return;
        }
        machine->counters.steps++;
        const unsigned way = machine->last_way = perform(machine, action);
        const int target = firmware->steps[number].ways[way];
        if (machine->way_counts) {
            machine->way_counts[number][way]++;
        }
        if (target == WAY_NEXT) {
            fetch_instruction(machine);
        } else if (target == WAY_ESCAPE) {
            escape(machine, action, way);
        } else {
            machine->step = (unsigned)target;
        }
    } while (!one_step && machine->step < STEP_DISPATCH && !*machine->fault &&
             (machine->counters.steps < machine->next_tick ||
              !firmware->steps[machine->step].checks_clock));
    if (machine->description.firmware) {
        check_tops(machine);
    }
}
