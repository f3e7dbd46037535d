/* Where a clause's variables are while its code is generated.
 *
 * A chunk is the goals up to and including a call; the head belongs to the first. A variable that
 * occurs in two chunks is permanent and gets a slot of the environment. Within a chunk, a variable
 * stays in its register until its last use. The environment is allocated as late as possible, so
 * that a clause which fails early never pays for it.
 */
#pragma once

#include "esp/compiler/code/emit.h"

enum {
    NOWHERE = -1,
    /* The last registers serve indexing and dynamic predicates. */
    USABLE_REGISTERS = KEY_REGISTER
};

typedef struct {
    uint32_t first_chunk, occurrences;
    uint32_t uses; /* that are left in this chunk */
    int preferred; /* its place among the arguments of this chunk's call */
    int at, slot;  /* its register, and its slot's distance below E */
    bool permanent, seen;
    bool may_be_local; /* it may lead to a free cell of the local stack */
    bool unsafe;       /* and that cell may be in this environment */
    bool owns_cell;    /* its slot may itself be that cell */
} Variable;

typedef struct {
    Compiler *compiler;
    Variable *variables;
    Variable *holder[USABLE_REGISTERS];
    uint64_t reserved; /* registers that are in use, whether or not they hold a variable */
    uint64_t pinned;   /* arguments that a guard must leave for the next clause */
    int floor;         /* temporaries go above the arguments where they can */
    uint32_t slots, filled;
    bool has_frame;
    bool before_last_call;
    bool spilling;  /* every variable lives in the environment */
    bool exhausted; /* the registers ran out, and the code is wrong */
} Generator;

static inline Variable *variable_of(const Generator *generator, const Term *term)
{
    return term->kind == TERM_VARIABLE ? &generator->variables[term->variable] : NULL;
}

static inline bool is_void(const Variable *variable)
{
    return variable && variable->occurrences == 1;
}

static inline uint64_t register_bit(int number)
{
    return UINT64_C(1) << number;
}

bool register_is_free(const Generator *generator, int number);
uint64_t live_registers(const Generator *generator);

/* Reserves a register: for a variable, the one that its call wants if that is free. */
int reserve_register(Generator *generator, const Variable *variable);
void release_register(Generator *generator, int number);

/* Notes the first occurrence of a variable, whose value is in the register. */
void define_variable(Generator *generator, Variable *variable, int number);
/* The same if its value goes straight to the environment; gives the slot. */
int define_in_slot(Generator *generator, Variable *variable);
/* True if a new variable is better made in its slot than in a register. */
bool goes_to_slot(const Generator *generator, const Variable *variable);

/* Notes one use, after which the variable's register may be free. */
void use_variable(Generator *generator, Variable *variable);

/* Copies a variable that has been seen into a register, and notes the use. */
void load_variable(Generator *generator, Variable *variable, int target);

/* Moves a variable out of a register that is needed. */
void evict_register(Generator *generator, int number);

void ensure_frame(Generator *generator);

/* structures.c */

/* Makes the term in a reserved register. */
void build_term(Generator *generator, const Term *term, int target);
/* A register that holds the term. Pass it to finish_operand when it has been read. */
int load_operand(Generator *generator, const Term *term);
void finish_operand(Generator *generator, const Term *term, int number);
/* Unifies the term with a register, which the caller has released if it is done with it. */
void match_term(Generator *generator, const Term *term, int source);
