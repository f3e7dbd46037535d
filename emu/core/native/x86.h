/* Writes x86-64 instructions. Nothing here knows the PSI-II. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    RAX,
    RCX,
    RDX,
    RBX,
    RSP,
    RBP,
    RSI,
    RDI,
    R8,
    R12 = 12,
    R15 = 15,
    NO_REGISTER
} HostRegister;

/* An opcode, after 0x0F if it has TWO_BYTES. It works on 32 bits unless it has WIDE or says BYTE.
 * The register operand is the destination, except in a STORE or a name that ends with TO. */
enum {
    TWO_BYTES = 0x100,
    WIDE = 0x200,

    X86_ADD_TO = 0x01,
    X86_ADD = 0x03,
    X86_OR = 0x0B,
    X86_AND_BYTE = 0x22,
    X86_AND = 0x23,
    X86_SUBTRACT = 0x2B,
    X86_XOR = 0x33,
    X86_COMPARE = 0x3B,
    X86_SIGN_EXTEND = WIDE | 0x63,
    X86_TEST = 0x85,
    X86_STORE = 0x89,
    X86_LOAD = 0x8B,
    X86_ADDRESS = 0x8D,
    X86_BIT_TEST = TWO_BYTES | 0xA3,
    X86_MULTIPLY = TWO_BYTES | 0xAF,
    X86_LOAD_BYTE = TWO_BYTES | 0xB6,
    X86_LOAD_SHORT = TWO_BYTES | 0xB7,

    /* These have a variant in the register operand's place. */
    X86_SHIFT_BY_CL = 0xD3,
    X86_UNARY = 0xF7,
    X86_INDIRECT = 0xFF,
    VARIANT_LEFT = 4,
    VARIANT_RIGHT = 5,
    VARIANT_SIGNED_RIGHT = 7,
    VARIANT_DIVIDE = 7,
    VARIANT_CALL = 2,
    VARIANT_JUMP = 4,

    /* These have no operand, or add a register's number to themselves. */
    X86_PUSH = 0x50,
    X86_POP = 0x58,
    X86_WIDEN_RAX = WIDE | 0x99,
    X86_RETURN = 0xC3
};

/* Flipping the lowest bit of a condition gives its opposite. */
typedef enum {
    IF_OVERFLOW = 0,
    IF_CARRY = 2,
    IF_NO_CARRY = 3,
    IF_EQUAL = 4,
    IF_NOT_EQUAL = 5,
    IF_SIGN = 8,
    IF_NO_SIGN = 9,
    IF_LESS = 12,
    IF_NOT_LESS = 13,
    IF_NOT_GREATER = 14,
    IF_GREATER = 15,
    ALWAYS,
    AS_CALL
} HostCondition;

/* A register, or memory at base + (index << scale) + offset, or at `near`, close to the code. */
typedef struct {
    bool is_memory;
    uint8_t base, index, scale;
    int32_t offset;
    const void *near;
} HostOperand;

static inline HostOperand in_register(HostRegister name)
{
    return (HostOperand){false, name, NO_REGISTER};
}

static inline HostOperand at_offset(HostRegister base, int32_t offset)
{
    return (HostOperand){true, base, NO_REGISTER, 0, offset};
}

static inline HostOperand at_index(HostRegister base, HostRegister index, unsigned scale,
                                   int32_t offset)
{
    return (HostOperand){true, base, index, scale, offset};
}

static inline HostOperand at_pointer(const void *near)
{
    return (HostOperand){true, RBP, NO_REGISTER, .near = near};
}

/* Each function writes one instruction at `*code`, and moves that past it. */
void x86(uint8_t **code, unsigned opcode, unsigned name, HostOperand operand);
void x86_alone(uint8_t **code, unsigned opcode, HostRegister name);
/* The opcode is one from X86_ADD to X86_COMPARE that is not for bytes, or X86_STORE. */
void x86_immediate(uint8_t **code, unsigned opcode, HostOperand operand, int32_t immediate);
/* The opcode is X86_TEST, X86_STORE, X86_SUBTRACT or X86_COMPARE. A register must be RAX. */
void x86_immediate_byte(uint8_t **code, unsigned opcode, HostOperand operand, uint8_t immediate);
void x86_shift(uint8_t **code, unsigned width, unsigned variant, HostRegister name, uint8_t bits);
void x86_multiply(uint8_t **code, HostRegister name, HostRegister source, int32_t factor);
/* Copies a register with its halves exchanged. It needs the processor's BMI2 extension. */
void x86_swap_halves(uint8_t **code, HostRegister name, HostRegister source);
void x86_constant(uint8_t **code, HostRegister name, uint64_t constant);

/* Gives the jump's end, by which x86_aim can give it another target. */
uint8_t *x86_jump(uint8_t **code, HostCondition condition, const uint8_t *target);
void x86_aim(uint8_t *jump, const uint8_t *target);
