#include "esp/compiler/code/emit.h"

void emit_word(Compiler *compiler, Word word)
{
    g_array_append_val(compiler->code.words, word);
}

Word constant_word(const Compiler *compiler, const Term *term)
{
    if (term->kind == TERM_STRING) {
        return compiler->linker.string(compiler->linker.context, term->string);
    }
    return term_constant(term);
}

static uint32_t *label_offset(const Compiler *compiler, Label label)
{
    return &g_array_index(compiler->labels, uint32_t, label);
}

Label new_label(Compiler *compiler)
{
    const uint32_t unplaced = 0;
    g_array_append_val(compiler->labels, unplaced);
    return compiler->labels->len - 1;
}

void place_label(Compiler *compiler, Label label)
{
    *label_offset(compiler, label) = next_offset(compiler);
}

void equate_label(Compiler *compiler, Label label, Label placed)
{
    *label_offset(compiler, label) = *label_offset(compiler, placed);
}

static void emit_relocated(Compiler *compiler, bool is_local, uint32_t target)
{
    Relocation relocation = {next_offset(compiler), is_local, target};
    g_array_append_val(compiler->code.relocations, relocation);
    emit_word(compiler, make_word(TAG_CODE, 0));
}

void emit_label(Compiler *compiler, Label label)
{
    emit_relocated(compiler, true, label);
}

void emit_predicate(Compiler *compiler, uint32_t number)
{
    emit_relocated(compiler, false, number);
}

void resolve_labels(Compiler *compiler)
{
    for (unsigned index = 0; index < compiler->code.relocations->len; index++) {
        const Relocation *use = &g_array_index(compiler->code.relocations, Relocation, index);
        if (use->is_local) {
            *code_word(compiler, use->offset) =
                make_word(TAG_CODE, *label_offset(compiler, use->target));
        }
    }
}

CodeMark mark_code(const Compiler *compiler)
{
    const Code *code = &compiler->code;
    return (CodeMark){code->words->len, code->relocations->len, code->points->len};
}

void rewind_code(Compiler *compiler, CodeMark mark)
{
    g_array_set_size(compiler->code.words, mark.words);
    g_array_set_size(compiler->code.relocations, mark.relocations);
    g_array_set_size(compiler->code.points, mark.points);
}
