/* The ALU and the tag tests, as all run loops use them. */
#pragma once

#include "firmware/action.h"

#define UNIT static inline __attribute__((always_inline))

typedef struct {
    uint32_t value;
    bool overflow; /* the true result does not fit 32 signed bits */
} AluOutput;

UNIT AluOutput alu_output(int64_t exact)
{
    return (AluOutput){(uint32_t)exact, exact != (int32_t)exact};
}

UNIT AluOutput alu_add(int32_t left, int32_t right)
{
    return alu_output((int64_t)left + right);
}

UNIT AluOutput alu_subtract(int32_t left, int32_t right)
{
    return alu_output((int64_t)left - right);
}

UNIT AluOutput alu_multiply(int32_t left, int32_t right)
{
    return alu_output((int64_t)left * right);
}

/* The built-in microprogram never divides by zero, and the observed loop stops one that would. */
UNIT AluOutput alu_divide(int32_t left, int32_t right)
{
    return alu_output(right == -1 ? -(int64_t)left : left / right);
}

UNIT AluOutput alu_remainder(int32_t left, int32_t right)
{
    return alu_output(right == -1 ? 0 : left % right);
}

UNIT AluOutput alu_and(int32_t left, int32_t right)
{
    return alu_output(left & right);
}

UNIT AluOutput alu_or(int32_t left, int32_t right)
{
    return alu_output(left | right);
}

UNIT AluOutput alu_xor(int32_t left, int32_t right)
{
    return alu_output(left ^ right);
}

/* A shift of any distance takes one step (ours), and uses the distance's low five bits. */
UNIT AluOutput alu_shift_left(int32_t left, int32_t right)
{
    return alu_output(left * (INT64_C(1) << (right & 31)));
}

UNIT AluOutput alu_scale_down(int32_t left, int32_t right)
{
    return alu_output(left >> (right & 31));
}

UNIT AluOutput alu_shift_right(int32_t left, int32_t right)
{
    return alu_output((uint32_t)left >> (right & 31));
}

UNIT AluOutput alu(Operation operation, int32_t left, int32_t right)
{
    switch (operation) {
#define X(constant, text, function)                                                                \
    case ALU_##constant:                                                                           \
        return alu_##function(left, right);
        OPERATIONS(X)
#undef X
    default:
        return alu_output(left);
    }
}

UNIT bool test_holds(const Registers *registers, Test test, Word left, Word right, Word result,
                     AluOutput output)
{
    switch (test) {
#define X(constant, text, meaning)                                                                 \
    case TEST_##constant:                                                                          \
        return meaning;
        TESTS(X)
#undef X
    default:
        return registers->COUNT == (test == TEST_COUNT_1);
    }
}

/* In the built-in microprogram, each address register but these two keeps to one area. */
UNIT bool may_point_anywhere(RegisterNumber number)
{
    return number == REGISTER_MAR || number == REGISTER_MAR2;
}

UNIT bool points_into_heap(RegisterNumber number)
{
    return number == REGISTER_P || number == REGISTER_HR;
}

UNIT uint32_t port_field(const Port *port, uint32_t instruction)
{
    const unsigned spare = 32 - port->bits;
    const uint32_t raised = instruction << (spare - port->shift);
    return port->is_signed ? (uint32_t)((int32_t)raised >> spare) : raised >> spare;
}

UNIT uint32_t port_constant(const Port *port)
{
    const uint8_t *bytes = port->constant;
    return bytes[0] | bytes[1] << 8 | bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* `tags` is a constant set. Most are a run of numbers, which the host tests by one comparison. */
UNIT bool has_tag(Word word, uint64_t tags)
{
    const uint64_t lowest = __builtin_ctzll(tags);
    const uint64_t run = tags >> lowest;
    if (run & (run + 1)) {
        return tags >> (word >> 32) & 1;
    }
    return (word >> 32) - lowest < (uint64_t)__builtin_popcountll(run);
}
