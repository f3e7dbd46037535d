/* The kinds of operand that an instruction can have. */
#pragma once

#include "firmware/word.h"

/* X(constant, name, bits); an operand of 0 bits is a word of its own. */
#define OPERAND_KINDS(X)                                                                           \
    X(REGISTER, "register", 8)                                                                     \
    X(RESULT, "result", 8) /* a register that is written, after all others have been read */       \
    X(BYTE, "byte", 8)                                                                             \
    X(IMMEDIATE, "immediate", 8)                                                                   \
    X(SLOT, "slot", 16) /* a distance below E */                                                   \
    X(COUNT, "count", 16)                                                                          \
    X(SHORT, "short", 16)                                                                          \
    X(NUMBER, "number", 24)                                                                        \
    X(CONSTANT, "constant", 0)                                                                     \
    X(LABEL, "label", 0)                                                                           \
    X(WORD, "word", 0)

typedef enum {
#define X(constant, name, bits) OPERAND_##constant,
    OPERAND_KINDS(X)
#undef X
} OperandKind;

enum {
    MOST_OPERANDS = 4,
    OPCODE_SHIFT = 24,
    OPCODES_IN_CLASS = 256,
    FIRST_OPCODE = TAG_CORE * OPCODES_IN_CLASS, /* the tag and the opcode, read as one number */
    OPCODE_LIMIT = 2 * OPCODES_IN_CLASS
};

typedef struct {
    const char *name;
    OperandKind kind;
    unsigned shift, bits;
} Operand;

static inline bool operand_is_signed(OperandKind kind)
{
    return kind == OPERAND_IMMEDIATE || kind == OPERAND_SHORT;
}
