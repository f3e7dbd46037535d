/* Writing words and labels into the compiler's code. */
#pragma once

#include "esp/compiler/code/passes.h"

typedef struct {
    unsigned words, relocations, points;
} CodeMark;

static inline uint32_t next_offset(const Compiler *compiler)
{
    return compiler->code.words->len;
}

static inline Word *code_word(const Compiler *compiler, uint32_t offset)
{
    return &g_array_index(compiler->code.words, Word, offset);
}

void emit_word(Compiler *compiler, Word word);

/* Operands that are left out are 0. */
#define EMIT(compiler, ...) EMIT_THREE(compiler, __VA_ARGS__, 0, 0, 0, 0)
#define EMIT_THREE(compiler, opcode, first, second, third, ...)                                    \
    emit_word(compiler,                                                                            \
              encode_instruction(opcode, (int32_t)(first), (int32_t)(second), (int32_t)(third)))

/* The word of an atom, a number, a string or a block. */
Word constant_word(const Compiler *compiler, const Term *term);

Label new_label(Compiler *compiler);
void place_label(Compiler *compiler, Label label);
/* Makes a label mean the same as one that has been placed. */
void equate_label(Compiler *compiler, Label label, Label placed);
void emit_label(Compiler *compiler, Label label);
void emit_predicate(Compiler *compiler, uint32_t number);
void resolve_labels(Compiler *compiler);

CodeMark mark_code(const Compiler *compiler);
void rewind_code(Compiler *compiler, CodeMark mark);
