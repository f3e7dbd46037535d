/* The code of one flat clause. */
#include "esp/compiler/code/variables.h"

typedef struct {
    Generator generator;
    const Procedure *procedure;
    const FlatClause *clause;
    uint32_t chunk;
} ClauseCoder;

static bool note_occurrence(const Term *term, void *context)
{
    const ClauseCoder *coder = context;
    Variable *variable = variable_of(&coder->generator, term);
    if (variable && variable->occurrences++ == 0) {
        *variable = (Variable){
            .first_chunk = coder->chunk, .occurrences = 1, .at = NOWHERE, .slot = NOWHERE};
    } else if (variable) {
        variable->permanent |= variable->first_chunk != coder->chunk || coder->generator.spilling;
    }
    return true;
}

static bool note_use(const Term *term, void *context)
{
    const ClauseCoder *coder = context;
    Variable *variable = variable_of(&coder->generator, term);
    if (variable) {
        variable->uses++;
        variable->preferred = NOWHERE;
    }
    return true;
}

static void walk_terms(ClauseCoder *coder, Term *const *terms, uint32_t count,
                       bool (*visit)(const Term *term, void *context))
{
    for (uint32_t index = 0; index < count; index++) {
        term_walk(terms[index], visit, coder);
    }
}

static void classify_variables(ClauseCoder *coder)
{
    const FlatClause *clause = coder->clause;
    Generator *generator = &coder->generator;
    generator->variables =
        ARENA_NEW(&generator->compiler->clause_arena, Variable, clause->variable_count);
    walk_terms(coder, clause->arguments, clause->arity, note_occurrence);
    for (const Goal *goal = clause->goals; goal; goal = goal->next) {
        walk_terms(coder, goal->arguments, goal->count, note_occurrence);
        coder->chunk += goal->kind == GOAL_CALL;
    }
    coder->chunk = 0;
    for (uint32_t index = 0; index < clause->variable_count; index++) {
        generator->slots += generator->variables[index].permanent;
    }
    generator->compiler->too_large |= generator->slots >= UINT16_MAX - FRAME_WORDS;
}

static void begin_chunk(ClauseCoder *coder, const Goal *goal)
{
    Generator *generator = &coder->generator;
    for (; goal && goal->kind != GOAL_CALL; goal = goal->next) {
        walk_terms(coder, goal->arguments, goal->count, note_use);
    }
    generator->before_last_call = goal && !goal->next;
    generator->floor = goal ? (int)goal->count : 0;
    if (!goal) {
        return;
    }
    walk_terms(coder, goal->arguments, goal->count, note_use);
    for (int index = (int)goal->count; index-- > 0;) {
        Variable *variable = variable_of(generator, goal->arguments[index]);
        if (variable && !generator->spilling) {
            variable->preferred = index;
        }
    }
}

static void add_point(const ClauseCoder *coder, uint32_t line, bool between_goals)
{
    const Generator *generator = &coder->generator;
    Compiler *compiler = generator->compiler;
    if (compiler->unit->is_dynamic) {
        return;
    }
    CodePoint point = {next_offset(compiler), line, coder->clause->file, live_registers(generator),
                       generator->has_frame ? (int32_t)generator->filled : NO_FRAME};
    point.filled = between_goals ? point.filled : NOT_BETWEEN_GOALS;
    g_array_append_val(compiler->code.points, point);
}

static void emit_head(ClauseCoder *coder)
{
    Generator *generator = &coder->generator;
    const FlatClause *clause = coder->clause;
    generator->reserved = register_bit((int)clause->arity) - 1;
    for (int index = 0; index < (int)clause->arity; index++) {
        Variable *variable = variable_of(generator, clause->arguments[index]);
        if (variable && !variable->seen) {
            release_register(generator, index);
            variable->may_be_local = true;
            define_variable(generator, variable, index);
        }
    }
    for (int index = 0; index < (int)clause->arity; index++) {
        if (generator->reserved & register_bit(index)) {
            release_register(generator, index);
            match_term(generator, clause->arguments[index], index);
        }
    }
}

static bool find_variable(const Term *term, void *context)
{
    const Term **sought = context;
    if (*sought && term->kind == TERM_VARIABLE && term->variable == (*sought)->variable) {
        *sought = NULL;
    }
    return true;
}

/* True if the left is a variable that the unification simply gives its first value. */
static bool is_assignment(const Generator *generator, const Term *left, const Term *right)
{
    if (left->kind != TERM_VARIABLE || variable_of(generator, left)->seen) {
        return false;
    }
    term_walk(right, find_variable, &left);
    return left != NULL;
}

static void emit_unification(Generator *generator, const Term *left, const Term *right)
{
    if (!is_assignment(generator, left, right) &&
        (is_assignment(generator, right, left) || left->kind != TERM_VARIABLE)) {
        const Term *swapped = left;
        left = right;
        right = swapped;
    }
    Variable *assigned =
        is_assignment(generator, left, right) ? variable_of(generator, left) : NULL;
    const Variable *copied = variable_of(generator, right);
    if (assigned && !copied) {
        int number = reserve_register(generator, assigned);
        build_term(generator, right, number);
        release_register(generator, number);
        define_variable(generator, assigned, number);
        return;
    }
    const Term *known = assigned ? right : left;
    int number = load_operand(generator, known);
    finish_operand(generator, known, number);
    if (assigned) {
        assigned->may_be_local = copied->may_be_local;
        assigned->unsafe = copied->unsafe;
    }
    match_term(generator, assigned ? left : right, number);
}

static void emit_instruction(Generator *generator, const Goal *goal)
{
    const Instruction *instruction = &instructions[goal->opcode];
    int fields[MOST_OPERANDS] = {0};
    for (uint32_t index = 0; index < goal->count; index++) {
        const Term *term = goal->arguments[index];
        if (instruction->operands[index].kind == OPERAND_REGISTER) {
            fields[index] = load_operand(generator, term);
        } else if (instruction->operands[index].kind != OPERAND_RESULT) {
            fields[index] = term->integer;
        }
    }
    for (uint32_t index = 0; index < goal->count; index++) {
        if (instruction->operands[index].kind == OPERAND_REGISTER) {
            finish_operand(generator, goal->arguments[index], fields[index]);
        }
    }
    for (uint32_t index = 0; index < goal->count; index++) {
        const Variable *variable = variable_of(generator, goal->arguments[index]);
        if (instruction->operands[index].kind == OPERAND_RESULT) {
            fields[index] =
                reserve_register(generator, variable && !variable->seen ? variable : NULL);
        }
    }
    EMIT(generator->compiler, goal->opcode, fields[0], fields[1], fields[2]);
    if (instruction->words > 1) {
        emit_word(generator->compiler, goal->constant);
    }
    for (uint32_t index = 0; index < goal->count; index++) {
        if (instruction->operands[index].kind == OPERAND_RESULT) {
            release_register(generator, fields[index]);
            match_term(generator, goal->arguments[index], fields[index]);
        }
    }
}

static void emit_host(Generator *generator, const Goal *goal)
{
    uint64_t numbers = 0;
    for (uint32_t index = 0; index < goal->count; index++) {
        numbers |= (uint64_t)load_operand(generator, goal->arguments[index]) << index * 8;
    }
    for (uint32_t index = 0; index < goal->count; index++) {
        finish_operand(generator, goal->arguments[index], (uint8_t)(numbers >> index * 8));
    }
    EMIT(generator->compiler, OPCODE_HOST, goal->target);
    emit_word(generator->compiler, make_word(TAG_INTEGER, (uint32_t)numbers));
    emit_word(generator->compiler, make_word(TAG_INTEGER, (uint32_t)(numbers >> 32)));
}

static void load_argument(Generator *generator, const Term *term, int target)
{
    Variable *variable = variable_of(generator, term);
    generator->reserved |= register_bit(target);
    if (variable && !variable->seen && variable->permanent && !generator->before_last_call) {
        variable->may_be_local = variable->unsafe = variable->owns_cell = true;
        EMIT(generator->compiler, OPCODE_PUT_VARIABLE_Y, define_in_slot(generator, variable),
             target);
    } else {
        build_term(generator, term, target);
    }
}

/* Loads first the arguments whose registers are not needed for another. */
static void load_arguments(Generator *generator, const Goal *goal)
{
    const uint64_t all = register_bit((int)goal->count) - 1;
    while ((generator->reserved & all) != all && !generator->exhausted) {
        const uint64_t before = generator->reserved;
        for (int index = 0; index < (int)goal->count; index++) {
            const Variable *holder = generator->holder[index];
            if (!(generator->reserved & register_bit(index)) &&
                (!holder || holder == variable_of(generator, goal->arguments[index]))) {
                load_argument(generator, goal->arguments[index], index);
            }
        }
        if (generator->reserved == before) {
            evict_register(generator, __builtin_ctzll(~before));
        }
    }
    generator->reserved = 0;
}

static void emit_target(Compiler *compiler, const Goal *goal)
{
    if (goal->opcode == OPCODE_METHOD_CALL) {
        emit_word(compiler, goal->constant);
    } else if (goal->is_local) {
        emit_label(compiler, goal->target);
    } else {
        emit_predicate(compiler, goal->target);
    }
}

static void emit_last_call(const ClauseCoder *coder, const Goal *goal)
{
    Compiler *compiler = coder->generator.compiler;
    const Procedure *procedure = coder->procedure;
    const bool has_frame = coder->generator.has_frame;
    if (goal->opcode == OPCODE_METHOD_CALL || goal->opcode == OPCODE_CALL_PART) {
        if (has_frame) {
            EMIT(compiler, OPCODE_DEALLOCATE);
        }
        EMIT(compiler,
             goal->opcode == OPCODE_CALL_PART ? OPCODE_EXECUTE_PART : OPCODE_METHOD_EXECUTE,
             goal->count);
    } else if (!has_frame && procedure->is_predicate && procedure->switches_on_list &&
               goal->target == compiler->unit->number) {
        EMIT(compiler, OPCODE_EXECUTE_AND_SWITCH, goal->count, procedure->indexed);
        emit_label(compiler, procedure->on_list);
    } else {
        EMIT(compiler, has_frame ? OPCODE_EXECUTE_WITH_DEALLOCATE : OPCODE_EXECUTE, goal->count);
    }
    emit_target(compiler, goal);
}

static void emit_call(ClauseCoder *coder, const Goal *goal)
{
    Generator *generator = &coder->generator;
    if (!goal->next) {
        load_arguments(generator, goal);
        emit_last_call(coder, goal);
        return;
    }
    ensure_frame(generator);
    load_arguments(generator, goal);
    EMIT(generator->compiler, goal->opcode, goal->count, generator->filled);
    emit_target(generator->compiler, goal);
    coder->chunk++;
    begin_chunk(coder, goal->next);
}

static bool is_instruction_goal(const Goal *goal, Opcode opcode)
{
    return goal->kind == GOAL_INSTRUCTION && goal->opcode == opcode;
}

static bool reads_level(const Goal *goal)
{
    return is_instruction_goal(goal, OPCODE_LEVEL) ||
           is_instruction_goal(goal, OPCODE_ABSOLUTE_CUT) ||
           is_instruction_goal(goal, OPCODE_RELATIVE_CUT);
}

/* False if nothing can follow the goal. */
static bool emit_goal(ClauseCoder *coder, const Goal *goal)
{
    Generator *generator = &coder->generator;
    add_point(coder, goal->line, true);
    switch (goal->kind) {
    case GOAL_UNIFY:
        emit_unification(generator, goal->arguments[0], goal->arguments[1]);
        return true;
    case GOAL_CUT:
        EMIT(generator->compiler, coder->chunk == 0 ? OPCODE_CUT_ME : OPCODE_CUT_ALLOCATED_ME);
        generator->pinned = 0;
        return true;
    case GOAL_HOST:
        emit_host(generator, goal);
        return true;
    case GOAL_CALL:
        emit_call(coder, goal);
        return goal->next != NULL;
    default:
        if (reads_level(goal)) {
            ensure_frame(generator);
        }
        emit_instruction(generator, goal);
        return goal->opcode != OPCODE_FAIL;
    }
}

/* True if a cut comes before anything that needs an environment or a real choice point. */
static bool starts_with_guard(const FlatClause *clause)
{
    for (const Goal *goal = clause->goals; goal; goal = goal->next) {
        if (goal->kind == GOAL_CUT) {
            return true;
        }
        if (goal->kind == GOAL_CALL || reads_level(goal) || is_instruction_goal(goal, OPCODE_CUT) ||
            is_instruction_goal(goal, OPCODE_CURRENT_CHOICE_POINT)) {
            return false;
        }
    }
    return false;
}

/* False, with the code taken back, if the registers ran out. */
static bool attempt(ClauseCoder coder)
{
    Generator *generator = &coder.generator;
    const FlatClause *clause = coder.clause;
    const CodeMark start = mark_code(generator->compiler);
    classify_variables(&coder);
    walk_terms(&coder, clause->arguments, clause->arity, note_use);
    begin_chunk(&coder, clause->goals);
    add_point(&coder, clause->line, false);
    if (generator->spilling) {
        ensure_frame(generator);
    }
    emit_head(&coder);
    bool returns = true;
    for (const Goal *goal = clause->goals; goal && returns; goal = goal->next) {
        returns = emit_goal(&coder, goal);
    }
    if (returns) {
        EMIT(generator->compiler,
             generator->has_frame ? OPCODE_PROCEED_WITH_DEALLOCATE : OPCODE_PROCEED);
    }
    if (generator->exhausted) {
        rewind_code(generator->compiler, start);
    }
    return !generator->exhausted;
}

bool emit_clause(Compiler *compiler, const Procedure *procedure, FlatClause *clause, bool as_guard)
{
    lift_literals(compiler, clause, false);
    ClauseCoder coder = {{.compiler = compiler}, procedure, clause, 0};
    if (as_guard && starts_with_guard(clause)) {
        ClauseCoder guarded = coder;
        guarded.generator.pinned = register_bit((int)clause->arity) - 1;
        if (attempt(guarded)) {
            return true;
        }
    }
    if (!attempt(coder)) {
        lift_literals(compiler, clause, true);
        coder.generator.spilling = true;
        compiler->too_large |= !attempt(coder);
    }
    return false;
}
