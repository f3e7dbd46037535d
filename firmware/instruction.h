/* The instruction word (reported: TR-265). Its tag gives the class, core or built-in:
 *
 *   31 .... 24 | 23 ... 16 | 15 .... 8 | 7 ..... 0
 *     opcode   |     8     |     8     |     8
 *     opcode   |     8     |          16
 *     opcode   |                24
 *
 * More operands follow as tagged words. The opcodes and the table come from the microprogram.
 */
#pragma once

#include "firmware/operand.h"
#include "generated/opcodes.h"

typedef struct {
    const char *name, *meaning;
    unsigned words; /* the instruction word and the operand words after it */
    unsigned operand_count;
    Operand operands[MOST_OPERANDS];
    unsigned first_step, first_writing_step; /* the same, unless it has two modes */
} Instruction;

/* An opcode that is not in use has no name. */
extern const Instruction instructions[OPCODE_LIMIT];

static inline bool is_instruction(Word word)
{
    return word_tag(word) == TAG_CORE || word_tag(word) == TAG_BUILTIN;
}

static inline Opcode instruction_opcode(Word instruction)
{
    return (Opcode)((instruction >> OPCODE_SHIFT) - FIRST_OPCODE);
}

/* The operands are those of the instruction word, in order; spare ones are ignored. */
static inline Word encode_instruction(Opcode opcode, int32_t first, int32_t second, int32_t third)
{
    const int32_t values[] = {first, second, third};
    Word word = ((Word)FIRST_OPCODE + opcode) << OPCODE_SHIFT;
    for (unsigned index = 0; index < 3; index++) {
        const Operand *operand = &instructions[opcode].operands[index];
        word |= ((uint32_t)values[index] & ((1U << operand->bits) - 1)) << operand->shift;
    }
    return word;
}

static inline int32_t instruction_operand(Word instruction, unsigned index)
{
    const Operand *operand = &instructions[instruction_opcode(instruction)].operands[index];
    uint32_t field = word_value(instruction) >> operand->shift & ((1U << operand->bits) - 1);
    bool negative = operand_is_signed(operand->kind) && field >> (operand->bits - 1);
    return (int32_t)field - (negative ? 1 << operand->bits : 0);
}
