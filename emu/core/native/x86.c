#include "emu/core/native/x86.h"

#include <string.h>

static void put(uint8_t **code, uint64_t bits, unsigned bytes)
{
    memcpy(*code, &bits, sizeof bits); /* what follows overwrites the spare bytes */
    *code += bytes;
}

static void put_opcode(uint8_t **code, unsigned opcode, unsigned name, HostOperand operand)
{
    const unsigned prefix = (opcode & WIDE ? 8 : 0) | (name >> 3 & 1) << 2 |
                            (operand.index >> 3 & 1) << 1 | (operand.base >> 3 & 1);
    put(code, 0x40 | prefix, prefix != 0);
    put(code, 0x0F, (opcode & TWO_BYTES) != 0);
    put(code, opcode, 1);
}

static void encode(uint8_t **code, unsigned opcode, unsigned name, HostOperand operand,
                   int32_t immediate, unsigned immediate_bytes)
{
    put_opcode(code, opcode, name, operand);
    const unsigned field = (name & 7) << 3, base = operand.base & 7;
    if (!operand.is_memory) {
        put(code, 0xC0 | field | base, 1);
    } else if (operand.near) {
        put(code, field | RBP, 1);
        put(code, (const uint8_t *)operand.near - (*code + 4 + immediate_bytes), 4);
    } else {
        const unsigned mode = !operand.offset && base != RBP             ? 0
                              : operand.offset == (int8_t)operand.offset ? 1
                                                                         : 2;
        const bool indexed = operand.index != NO_REGISTER;
        put(code, mode << 6 | field | (indexed ? RSP : base), 1);
        put(code, operand.scale << 6 | (indexed ? operand.index & 7 : RSP) << 3 | base,
            indexed || base == RSP);
        put(code, operand.offset, mode * mode);
    }
    put(code, immediate, immediate_bytes);
}

void x86(uint8_t **code, unsigned opcode, unsigned name, HostOperand operand)
{
    encode(code, opcode, name, operand, 0, 0);
}

void x86_alone(uint8_t **code, unsigned opcode, HostRegister name)
{
    put_opcode(code, opcode + (name & 7), 0, in_register(name));
}

void x86_immediate(uint8_t **code, unsigned opcode, HostOperand operand, int32_t immediate)
{
    const unsigned width = opcode & WIDE;
    const bool is_short = immediate == (int8_t)immediate;
    if (opcode - width == X86_STORE) {
        encode(code, width | 0xC7, 0, operand, immediate, 4);
    } else {
        encode(code, width | (is_short ? 0x83 : 0x81), opcode >> 3 & 7, operand, immediate,
               is_short ? 1 : 4);
    }
}

void x86_immediate_byte(uint8_t **code, unsigned opcode, HostOperand operand, uint8_t immediate)
{
    if (operand.is_memory) {
        encode(code, opcode == X86_TEST ? 0xF6 : 0xC6, 0, operand, immediate, 1);
    } else {
        put(code, (opcode == X86_TEST ? 0xA8 : opcode + 1) | immediate << 8, 2);
    }
}

void x86_multiply(uint8_t **code, HostRegister name, HostRegister source, int32_t factor)
{
    encode(code, 0x69, name, in_register(source), factor, 4);
}

/* RORX by 32, with a prefix of three bytes in which the registers' high bits are inverted. */
void x86_swap_halves(uint8_t **code, HostRegister name, HostRegister source)
{
    put(code, 0xF0FBE3C4U ^ (name >> 3) << 15 ^ (source >> 3) << 13, 4);
    put(code, 32 << 8 | 0xC0 | (name & 7) << 3 | (source & 7), 2);
}

void x86_shift(uint8_t **code, unsigned width, unsigned variant, HostRegister name, uint8_t bits)
{
    encode(code, width | 0xC1, variant, in_register(name), bits, 1);
}

void x86_constant(uint8_t **code, HostRegister name, uint64_t constant)
{
    const bool is_wide = constant > UINT32_MAX;
    x86_alone(code, (is_wide ? WIDE : 0) | 0xB8, name);
    put(code, constant, is_wide ? 8 : 4);
}

uint8_t *x86_jump(uint8_t **code, HostCondition condition, const uint8_t *target)
{
    put(code, 0x0F, condition < ALWAYS);
    put(code, condition < ALWAYS ? 0x80 + condition : condition == ALWAYS ? 0xE9 : 0xE8, 5);
    x86_aim(*code, target);
    return *code;
}

void x86_aim(uint8_t *jump, const uint8_t *target)
{
    const int32_t distance = (int32_t)(target - jump);
    memcpy(jump - sizeof distance, &distance, sizeof distance);
}
