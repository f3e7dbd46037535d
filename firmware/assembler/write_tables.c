/* The opcodes, the table of instructions and the table of steps. */
#include <string.h>

#include "firmware/assembler/microprogram.h"

static void write_constant(FILE *out, const char *prefix, const char *name, unsigned value)
{
    g_autofree char *capitals = g_ascii_strup(name, -1);
    fprintf(out, "    %s_%s = %u,\n", prefix, capitals, value);
}

void write_opcodes(const Microprogram *program, FILE *out)
{
    fputs("#pragma once\n\ntypedef enum {\n", out);
    for (unsigned index = 0; index < program->definitions->len; index++) {
        const Definition *definition = definition_at(program, index);
        write_constant(out, "OPCODE", definition->name, definition->opcode);
    }
    fputs("} Opcode;\n\ntypedef enum {\n", out);
    for (unsigned index = 0; index < program->escapes->len; index++) {
        write_constant(out, "ESCAPE", program->escapes->pdata[index], index);
    }
    fputs("} Escape;\n\n/* At STEP_DISPATCH, IR holds an instruction that has not begun. */\nenum "
          "{\n",
          out);
    for (unsigned index = 0; index < program->entries->len; index++) {
        const char *name = program->entries->pdata[index];
        write_constant(out, "ENTRY", name, label_step(program, NULL, name));
    }
    write_constant(out, "STEP", "count", program->steps->len);
    write_constant(out, "STEP", "dispatch", program->steps->len);
    fputs("};\n", out);
}

static void write_instruction(const Definition *definition, FILE *out)
{
    unsigned words = 1;
    fprintf(out, "    [%u] = {\"%s\", %s, .operands = {", definition->opcode, definition->name,
            definition->meaning);
    for (unsigned index = 0; index < definition->operand_count; index++) {
        const Operand *operand = &definition->operands[index];
        fprintf(out, "{\"%s\", %u, %u, %u}, ", operand->name, operand->kind, operand->shift,
                operand->bits);
        words += operand->bits == 0;
    }
    fprintf(out, "%s}, .operand_count = %u, .words = %u,\n", definition->operand_count ? "" : "{0}",
            definition->operand_count, words);
    fprintf(out, "        .first_step = %u, .first_writing_step = %u},\n", definition->first_step,
            definition->first_writing_step);
}

static void write_text_field(FILE *out, const char *field, const char *text)
{
    if (text) {
        g_autofree char *escaped = g_strescape(text, NULL);
        fprintf(out, ".%s = \"%s\", ", field, escaped);
    }
}

static void write_ways(const Step *step, FILE *out)
{
    fputs(".ways = (const int[]){", out);
    for (unsigned way = 0; way < step->target_count; way++) {
        const Target *target = &step->targets[way];
        if (target_is_step(target)) {
            fprintf(out, "%u, ", target->step);
        } else {
            fputs(target->kind == TARGET_NEXT ? "WAY_NEXT, " : "WAY_ESCAPE, ", out);
        }
    }
    fprintf(out, "}, .way_count = %u, ", step->target_count);
}

static void write_step(const Step *step, FILE *out)
{
    g_autoptr(GRegex) scope_number = g_regex_new("@\\d+", 0, 0, NULL);
    g_autofree char *text = g_regex_replace(scope_number, step->line.text, -1, 0, "", 0, NULL);
    const Access *access = &step->access;
    const Condition *condition = &step->condition;
    fputs("    {", out);
    write_ways(step, out);
    write_text_field(out, "routine", step->routine);
    write_text_field(out, "text", text);
    write_text_field(out, "file", step->line.file);
    write_text_field(out, "left", step->left.text);
    write_text_field(out, "operation", step->operation);
    write_text_field(out, "right", step->right.text);
    write_text_field(out, "tag", step->inserts_tag ? tag_name(step->tag) : NULL);
    write_text_field(out, "destination", step->destinations[0].text);
    write_text_field(out, "second_destination", step->destinations[1].text);
    write_text_field(out, "address", access->kind ? registers[access->address].name : NULL);
    write_text_field(out, "tested",
                     condition->kind == CONDITION_FLAG ? condition->name : condition->tested.text);
    fprintf(out,
            ".line = %u, .reads = %d, .writes = %d, .branches = %d, .dispatches = %d, "
            ".may_finish = %d, .checks_clock = %d},\n",
            step->line.number, access->kind == ACCESS_READ, access->kind == ACCESS_WRITE,
            step->target_count > 1, condition->kind == CONDITION_DISPATCH, step_may_finish(step),
            step->heads_loop);
}

void write_tables(const Microprogram *program, FILE *out)
{
    fputs("#include \"firmware/instruction.h\"\n#include \"firmware/microstep.h\"\n\n"
          "const Instruction instructions[OPCODE_LIMIT] = {\n",
          out);
    for (unsigned index = 0; index < program->definitions->len; index++) {
        write_instruction(definition_at(program, index), out);
    }
    fputs("};\n\nconst char *const instruction_files[OPCODE_LIMIT] = {\n", out);
    for (unsigned index = 0; index < program->definitions->len; index++) {
        const Definition *definition = definition_at(program, index);
        g_autofree char *file = g_strescape(definition->line.file, NULL);
        fprintf(out, "    [%u] = \"%s\",\n", definition->opcode, file);
    }
    fputs("};\n\nconst Microstep microsteps[] = {\n", out);
    for (unsigned number = 0; number < program->steps->len; number++) {
        write_step(step_at(program, number), out);
    }
    fputs("};\n", out);
}
