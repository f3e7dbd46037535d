/* The control store as data, for tools that show it. */
#pragma once

#include <stdbool.h>

/* Where a step can lead, if not to another step. */
enum {
    WAY_NEXT = -1,
    WAY_ESCAPE = -2
};

/* Registers are named as in the microprogram, "A[x]" say. What a step lacks is NULL. */
typedef struct {
    const char *routine; /* the instruction or shared routine that it belongs to */
    const char *text;    /* with macros expanded */
    const char *file;
    unsigned line;
    const char *left, *operation, *right; /* the ALU's inputs, for a transfer or a comparison */
    const char *tag, *destination, *second_destination;
    const char *address; /* the register that addresses memory */
    const char *tested;  /* the register or flag that a branch looks at without the ALU */
    bool reads, writes, branches, dispatches, may_finish;
    bool checks_clock; /* it heads a loop, so the emulator may pause before it */
    const int *ways;   /* in the text's order; a condition's first is taken if it holds */
    unsigned way_count;
} Microstep;

extern const Microstep microsteps[];

/* By opcode, where it is declared. Its first step may come from a macro in another file. */
extern const char *const instruction_files[];

/* The steps that the ALU takes to multiply or divide, one for each bit (ours). */
enum {
    SLOW_OPERATION_STEPS = 32
};
