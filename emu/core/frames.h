/* Environments and choice points, as the host reads and makes them. */
#pragma once

#include "emu/core/machine.h"

/* A field of an environment or a choice point (firmware/layout.h). */
static inline Word *frame_field(const Machine *machine, Address frame, uint32_t field)
{
    return machine_word(machine, frame - field);
}

static inline Address frame_address(const Machine *machine, Address frame, uint32_t field)
{
    return word_value(*frame_field(machine, frame, field));
}

/* As `allocate` does, with the slots set to 0. `continuation` is what goes in the CP field. */
void push_frame(Machine *machine, uint32_t slots, Word continuation);

/* As `try` does, but for the state in which G and TR had the given values. */
void push_choice(Machine *machine, uint32_t arity, Address alternative, Address global_top,
                 Address trail_top);

/* Makes a choice point the newest. */
void cut_to_choice(Machine *machine, Address choice);

/* Undoes all that has happened to the stacks since the choice point, and drops it. */
void pop_choice(Machine *machine, Address choice);

/* How many slots of an environment are filled, given the continuation that returns to it. The call
 * before a code address says. Under woken hooks, the continuation is the number itself. */
uint32_t filled_slots(const Machine *machine, Word continuation);

/* How many arguments a choice point has saved. The instruction at its alternative says. */
uint32_t saved_arguments(const Machine *machine, Address choice);

/* False of the address that ends the chain of environments, and that of choice points. */
static inline bool is_frame(Address frame)
{
    return frame >= space_base(SPACE_LOCAL);
}
