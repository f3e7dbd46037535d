/* Translates the microprogram to C, as the body of the fast loop (emu/core/fast_loop.c), which
 * defines its macros.
 *
 * The fast loop does not count step by step. Each step has a `pending` tally, the cost of the
 * shortest way to it, and a branch adds only what its way costs beyond that. Most add nothing
 * until the instruction ends.
 */
#include <inttypes.h>
#include <string.h>

#include "firmware/assembler/microprogram.h"
#include "firmware/microstep.h"
#include "firmware/tally.h"

/* The tally after a step that leaves by the given target. */
static uint64_t tally_after(const Step *step, unsigned way)
{
    bool accesses = step->access.kind != ACCESS_NONE && (!step->access.conditional || way == 0);
    accesses |= step->targets[way].kind == TARGET_NEXT;
    return step->pending + (step_is_slow(step) ? SLOW_OPERATION_STEPS : 1) * TALLY_STEP +
           accesses * TALLY_ACCESS + step->infers * TALLY_INFERENCE;
}

static void offer(const Microprogram *program, GArray *queue, unsigned number, uint64_t pending)
{
    Step *step = step_at(program, number);
    if (!step->pending) {
        step->pending = pending;
        g_array_append_val(queue, number);
    }
}

static void assign_pending(const Microprogram *program)
{
    g_autoptr(GArray) queue = g_array_new(false, false, sizeof(unsigned));
    for (unsigned index = 0; index < program->definitions->len; index++) {
        const Definition *definition = definition_at(program, index);
        offer(program, queue, definition->first_step, TALLY_INSTRUCTION);
        offer(program, queue, definition->first_writing_step, TALLY_INSTRUCTION);
    }
    for (unsigned index = 0; index < program->entries->len; index++) {
        offer(program, queue, label_step(program, NULL, program->entries->pdata[index]),
              TALLY_INSTRUCTION);
    }
    for (unsigned index = 0; index < queue->len; index++) {
        const Step *step = step_at(program, g_array_index(queue, unsigned, index));
        for (unsigned way = 0; way < step->target_count; way++) {
            if (target_is_step(&step->targets[way])) {
                offer(program, queue, step->targets[way].step, tally_after(step, way));
            }
        }
    }
}

static char *register_text(RegisterNumber number)
{
    bool local = named_registers[number].abilities & (REGISTER_BUSY | REGISTER_SCRATCH);
    return g_strdup_printf(local ? "%s" : "registers->%s", named_registers[number].name);
}

/* As a 32-bit number, or for a register that holds a word, as that word. */
static char *plain_text(const Value *value)
{
    switch (value->kind) {
    case VALUE_REGISTER:
        return register_text(value->number);
    case VALUE_ARGUMENT:
        return g_strdup_printf("registers->A[%s]", plain_text(value->index));
    case VALUE_FIELD:
        if (value->field.bits != 8 && value->field.bits != 16) {
            return g_strdup_printf("((uint32_t)IR >> %u & %u)", value->field.shift,
                                   (1U << value->field.bits) - 1);
        }
        return g_strdup_printf("(uint32_t)(%sint%u_t)(IR >> %u)",
                               operand_is_signed(value->field.kind) ? "" : "u", value->field.bits,
                               value->field.shift);
    default:
        return g_strdup_printf("%" PRIu32 "U", (uint32_t)value->constant);
    }
}

static char *word_text(const Value *value)
{
    if (has_ability(value, REGISTER_TAGGED)) {
        return plain_text(value);
    }
    return g_strdup_printf("make_word(%u, %s)",
                           has_ability(value, REGISTER_CODE) ? TAG_CODE : value->tag,
                           plain_text(value));
}

static void write_alu(const Step *step, FILE *out)
{
#define X(constant, text, function) [ALU_##constant] = #function,
    static const char *const functions[] = {OPERATIONS(X)};
#undef X
    if (step->left.kind != VALUE_NONE) {
        fprintf(out, "    const Word left = %s;\n", word_text(&step->left));
    }
    if (step->right.kind != VALUE_NONE) {
        fprintf(out, "    const Word right = %s;\n", word_text(&step->right));
    }
    if (step->destinations[0].kind == VALUE_NONE) {
        return;
    }
    char *tag = step->inserts_tag ? g_strdup_printf("%u", step->tag) : "word_tag(left)";
    if (step->operation) {
        fprintf(out,
                "    const AluOutput output = alu_%s(word_integer(left), word_integer(right));\n",
                functions[operation_named(step->operation)]);
        fprintf(out, "    const Word result = make_word(%s, output.value);\n", tag);
    } else if (step->inserts_tag) {
        fprintf(out, "    const Word result = make_word(%s, word_value(left));\n", tag);
    } else {
        fputs("    const Word result = left;\n", out);
    }
}

static char *condition_text(const Step *step)
{
#define X(constant, text, meaning) [TEST_##constant] = #meaning,
    static const char *const tests[] = {TESTS(X)};
#undef X
    const Condition *condition = &step->condition;
    switch (condition->kind) {
    case CONDITION_TAG:
        return g_strdup_printf("has_tag(%s, %#" PRIx64 ")", plain_text(&condition->tested),
                               condition->tags);
    case CONDITION_COUNT:
        return g_strdup_printf("(uint32_t)COUNT == %d", condition->count);
    case CONDITION_FLAG:
    case CONDITION_RESULT:
        return g_strdup(tests[test_named(condition->name)]);
    default:
        return g_strdup(tests[test_named(step->operation)]);
    }
}

static void write_access(const Access *access, FILE *out)
{
    fprintf(out, "    %s{ %s(address, %u);", access->conditional ? "if (holds) " : "",
            access->kind == ACCESS_READ ? "READ" : "WRITE", access->address);
    if (access->before || access->after) {
        fprintf(out, " %s = address + %d;", register_text(access->address), access->after);
    }
    fputs(" }\n", out);
}

/* All parts of a step see the registers as they were before it, except that a write stores what
 * the step has just put in MDR. So everything is read first. */
static void write_effects(const Step *step, FILE *out)
{
    write_alu(step, out);
    if (step->condition.kind == CONDITION_DISPATCH) {
        fprintf(out, "    const Word tested = %s;\n", plain_text(&step->condition.tested));
    } else if (step->condition.kind != CONDITION_NONE) {
        fprintf(out, "    const bool holds = %s(%s);\n", step->condition.negated ? "!" : "",
                condition_text(step));
    }
    if (step->access.kind != ACCESS_NONE) {
        fprintf(out, "    const size_t address = %s + %d;\n", register_text(step->access.address),
                step->access.before);
    }
    for (unsigned index = 0; index < 2 && step->destinations[index].kind != VALUE_NONE; index++) {
        const Value *destination = &step->destinations[index];
        fprintf(out, "    %s = %s;\n", plain_text(destination),
                has_ability(destination, REGISTER_TAGGED) ? "result" : "word_value(result)");
    }
    if (step->access.kind != ACCESS_NONE) {
        write_access(&step->access, out);
    }
    for (unsigned index = 0; index < step->count_count; index++) {
        fprintf(out, "    %s += %d;\n", register_text(step->counts[index].number),
                step->counts[index].change);
    }
    if (step->clears_count) {
        fputs("    COUNT = 0;\n", out);
    }
    if (step->flag) {
        fprintf(out, "    registers->%s = %d;\n", step->flag, step->flag_value);
    }
}

static void write_jump(const Microprogram *program, unsigned number, uint64_t tally, FILE *out)
{
    fprintf(out, "GO(%u, %#" PRIx64 "U);", number, tally - step_at(program, number)->pending);
}

static void write_target(const Microprogram *program, const Step *step, unsigned way, FILE *out)
{
    const Target *target = &step->targets[way];
    if (target_is_step(target)) {
        write_jump(program, target->step, tally_after(step, way), out);
    } else if (target->kind == TARGET_NEXT) {
        fprintf(out, "NEXT(%#" PRIx64 "U);", tally_after(step, way));
    } else {
        fprintf(out, "ESCAPE(ESCAPE_%s, %s, %s, %#" PRIx64 "U);", g_ascii_strup(target->name, -1),
                word_text(&target->arguments[0]), word_text(&target->arguments[1]),
                tally_after(step, way));
    }
}

/* A guess for the host's compiler, which lays the likely way out straight: the way that finishes
 * sooner. It affects only the host's speed. */
static const char *likelihood(const Microprogram *program, const Step *step)
{
    const unsigned taken = target_distance(program, &step->targets[0]);
    const unsigned other = target_distance(program, &step->targets[1]);
    if (step->targets[0].kind == TARGET_ESCAPE) {
        return "UNLIKELY";
    }
    return taken < other ? "LIKELY" : taken > other ? "SELDOM" : "";
}

static void write_branch(const Microprogram *program, const Step *step, FILE *out)
{
    for (unsigned way = 0; way < step->target_count; way++) {
        fputs("    ", out);
        if (way + 1 < step->target_count && step->condition.kind == CONDITION_DISPATCH) {
            fprintf(out, "if (has_tag(tested, %#" PRIx64 ")) ", step->targets[way].tags);
        } else if (way + 1 < step->target_count) {
            fprintf(out, "if (%s(holds)) ", likelihood(program, step));
        }
        write_target(program, step, way, out);
        fputs("\n", out);
    }
}

static void write_live(uint32_t live, const char *macro, FILE *out)
{
    for (RegisterNumber number = 0; number < REGISTER_LIMIT; number++) {
        if (live >> number & 1) {
            fprintf(out, "%s(%s); ", macro, named_registers[number].name);
        }
    }
}

static void write_pause(const Step *step, const char *macro, unsigned number, FILE *out)
{
    fprintf(out, "    %s(%u, %#" PRIx64 "U, ", macro, number, step->pending);
    write_live(step->live, "KEEP", out);
    fputs(");\n", out);
}

static void write_step(const Microprogram *program, unsigned number, FILE *out)
{
    const Step *step = step_at(program, number);
    fprintf(out, "step_%u: { /* %s:%u: %s */\n", number, step->line.file, step->line.number,
            step->line.text);
    if (step->alerts) {
        write_pause(step, "ALERT", number, out);
    } else if (step->heads_loop) {
        write_pause(step, "CHECK_CLOCK", number, out);
    }
    write_effects(step, out);
    write_branch(program, step, out);
    fputs("}\n", out);
}

/* A scratch register can seem live at an instruction's start by a way that is never taken. It is
 * cleared there, or the host's compiler would carry it through every other instruction. */
static void write_start(const Microprogram *program, unsigned number, uint64_t tally, FILE *out)
{
    fputs("{ ", out);
    write_live(step_at(program, number)->live, "FORGET", out);
    write_jump(program, number, tally, out);
    fputs(" }\n", out);
}

static void write_lists(const Microprogram *program, FILE *out)
{
    fputs("#ifndef MICROPROGRAM_BODY\n#define EACH_OPCODE(X)", out);
    for (unsigned index = 0; index < program->definitions->len; index++) {
        fprintf(out, " X(%u)", definition_at(program, index)->opcode);
    }
    fputs("\n#define EACH_ENTRY(X)", out);
    for (unsigned index = 0; index < program->entries->len; index++) {
        fprintf(out, " X(%u)", label_step(program, NULL, program->entries->pdata[index]));
    }
    fputs("\n#else\n", out);
}

void write_translation(Microprogram *program, FILE *out)
{
    assign_pending(program);
    write_lists(program, out);
    for (unsigned index = 0; index < program->definitions->len; index++) {
        const Definition *definition = definition_at(program, index);
        fprintf(out, "opcode_%u: /* %s */ ", definition->opcode, definition->name);
        if (definition->first_writing_step != definition->first_step) {
            fputs("if (registers->writing) ", out);
            write_start(program, definition->first_writing_step, TALLY_INSTRUCTION, out);
        }
        write_start(program, definition->first_step, TALLY_INSTRUCTION, out);
    }
    for (unsigned index = 0; index < program->entries->len; index++) {
        unsigned number = label_step(program, NULL, program->entries->pdata[index]);
        fprintf(out, "entry_%u: ", number);
        write_start(program, number, 0, out);
    }
    for (unsigned number = 0; number < program->steps->len; number++) {
        write_step(program, number, out);
    }
    fputs("#endif\n", out);
}
