#include "esp/compiler/code/emit.h"

enum {
    JUMP_WORDS = 3 /* with its block's header */
};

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

void place_label_at(Compiler *compiler, Label label, uint32_t offset)
{
    *label_offset(compiler, label) = offset;
}

void place_label(Compiler *compiler, Label label)
{
    place_label_at(compiler, label, next_offset(compiler));
}

void equate_label(Compiler *compiler, Label label, Label placed)
{
    *label_offset(compiler, label) = *label_offset(compiler, placed);
}

static void relocate_last(Compiler *compiler, bool is_local, uint32_t target)
{
    Relocation relocation = {next_offset(compiler) - 1, is_local, target};
    g_array_append_val(compiler->code.relocations, relocation);
}

void aim_at_label(Compiler *compiler, Label label)
{
    relocate_last(compiler, true, label);
}

void aim_at_predicate(Compiler *compiler, uint32_t number)
{
    relocate_last(compiler, false, number);
}

void aim_at_constant(Compiler *compiler, Word constant)
{
    const PooledConstant pooled = {constant, new_label(compiler)};
    g_array_append_val(compiler->pool, pooled);
    aim_at_label(compiler, pooled.label);
}

void emit_label(Compiler *compiler, Label label)
{
    emit_word(compiler, make_word(TAG_CODE, 0));
    aim_at_label(compiler, label);
}

void emit_predicate(Compiler *compiler, uint32_t number)
{
    emit_word(compiler, make_word(TAG_CODE, 0));
    aim_at_predicate(compiler, number);
}

void emit_jump(Compiler *compiler, Label label)
{
    EMIT(compiler, compiler->far ? OPCODE_JUMP_FAR : OPCODE_JUMP);
    (compiler->far ? emit_label : aim_at_label)(compiler, label);
}

bool is_out_of_reach(const Compiler *compiler)
{
    return !compiler->far &&
           next_offset(compiler) + JUMP_WORDS * compiler->code.relocations->len >= INT16_MAX;
}

void finish_code(Compiler *compiler)
{
    for (unsigned index = 0; index < compiler->pool->len; index++) {
        const PooledConstant *pooled = &g_array_index(compiler->pool, PooledConstant, index);
        place_label(compiler, pooled->label);
        emit_word(compiler, pooled->word);
    }
    GArray *relocations = compiler->code.relocations;
    unsigned kept = 0;
    for (unsigned index = 0; index < relocations->len; index++) {
        const Relocation use = g_array_index(relocations, Relocation, index);
        Word *word = code_word(compiler, use.offset);
        if (use.is_local && is_instruction(*word)) {
            aim_instruction(word, use.offset, *label_offset(compiler, use.target));
            continue;
        }
        if (use.is_local) {
            *word = make_word(TAG_CODE, *label_offset(compiler, use.target));
        }
        g_array_index(relocations, Relocation, kept++) = use;
    }
    g_array_set_size(relocations, kept);
}

/* A dynamic clause's terms do not outlive its compilation. */
static void add_note(Compiler *compiler, CodeNote note)
{
    if (!compiler->unit->is_dynamic) {
        g_array_append_val(compiler->code.notes, note);
    }
}

void note_choice(Compiler *compiler, const Procedure *procedure, uint32_t branch)
{
    const Clause *source = procedure->branches[branch].source;
    add_note(compiler, (CodeNote){next_offset(compiler), NOTE_CHOICE, .head = source->head,
                                  .body = source->body, .file = source->file,
                                  .line = procedure->branches[branch].line,
                                  .is_branch = procedure->depth > 0});
}

void note_clause(Compiler *compiler)
{
    const GArray *notes = compiler->code.notes;
    CodeNote note = notes->len ? g_array_index(notes, CodeNote, notes->len - 1) : (CodeNote){0};
    note.offset = next_offset(compiler);
    note.kind = NOTE_CLAUSE;
    add_note(compiler, note);
}

void note_variable(Compiler *compiler, NoteKind kind, uint32_t variable, uint32_t place)
{
    add_note(compiler, (CodeNote){next_offset(compiler) + (kind == NOTE_SLOT), kind,
                                  .variable = variable, .place = place});
}

CodeMark mark_code(const Compiler *compiler)
{
    const Code *code = &compiler->code;
    return (CodeMark){code->words->len, code->relocations->len, code->points->len,
                      compiler->pool->len, code->notes->len};
}

void rewind_code(Compiler *compiler, CodeMark mark)
{
    g_array_set_size(compiler->code.words, mark.words);
    g_array_set_size(compiler->code.relocations, mark.relocations);
    g_array_set_size(compiler->code.points, mark.points);
    g_array_set_size(compiler->pool, mark.constants);
    g_array_set_size(compiler->code.notes, mark.notes);
}
