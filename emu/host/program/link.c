/* Gives each wanted predicate its code, and keeps every call of it pointing there. */
#include "emu/host/program/library.h"
#include "emu/host/program/program_state.h"
#include "emu/host/program/renaming.h"
#include "emu/host/terms/errors.h"
#include "emu/host/terms/transfer.h"
#include "emu/host/terms/words.h"

static uint32_t link_predicate_number(void *runtime, Atom module, Atom name, uint32_t arity)
{
    return program_predicate(runtime, module, name, arity)->number;
}

static int link_host_builtin(void *context, Atom module, Atom name, uint32_t arity)
{
    const Runtime *runtime = context;
    const int number = builtin_number(runtime->program, name, arity);
    if (number < 0) {
        return number;
    }
    const Predicate *compiling = runtime->program->compiling;
    switch (program_builtin(runtime, (uint32_t)number)->kind) {
    case BUILTIN_ISO:
        return number;
    case BUILTIN_LIBRARY:
        return module == ATOM_USER ? -1 : number;
    default:
        return compiling && compiling->module == ATOM_SYSTEM && compiling->name == name &&
                       compiling->arity == arity
                   ? number
                   : -1;
    }
}

static bool link_user_defines(void *runtime, Atom name, uint32_t arity)
{
    const Predicate *predicate = program_find(runtime, ATOM_USER, name, arity);
    return predicate && predicate_is_defined(predicate);
}

static void link_define(void *runtime, const Clause *clause)
{
    const Term *head = clause->head;
    program_add_clause(runtime,
                       program_predicate(runtime, ATOM_SYSTEM, term_name(head), term_arity(head)),
                       clause);
}

static Atom link_qualify(void *runtime, Atom module, Atom name, uint32_t arity)
{
    return program_qualified_name(runtime, module, name, arity);
}

static Word link_class_object(void *runtime, Atom name)
{
    return ((Runtime *)runtime)->class_object(runtime, name);
}

static Word link_string(void *runtime, const StringLiteral *string)
{
    return new_string(runtime, string->length, string->bits, string->elements);
}

static Word link_frozen(void *runtime, const Term *term)
{
    return import_frozen(runtime, term);
}

Compiler *create_linked_compiler(Runtime *runtime)
{
    const Description *description = &runtime->machine.description;
    return compiler_create(
        runtime->atoms,
        &(Linker){runtime, link_predicate_number, link_host_builtin, link_user_defines, link_define,
                  link_qualify, link_class_object, link_string, link_frozen, &runtime->source,
                  description->merged_instructions, description->clause_indexing});
}

/* Copies words into a new block of the code space, and gives the first one's address. */
static Address place_words(Runtime *runtime, const Predicate *predicate, const Word *words,
                           uint32_t count)
{
    const Address start = program_allocate(runtime, count + 1) + 1;
    *machine_word(&runtime->machine, start - 1) = make_word(TAG_HEADER, count);
    memcpy(machine_word(&runtime->machine, start), words, count * sizeof(Word));
    CodeBlock block = {.start = start, .end = start + count, .predicate = predicate};
    g_array_append_val(runtime->program->blocks, block);
    return start;
}

#define PLACE(runtime, predicate, ...)                                                             \
    place_words(runtime, predicate, (Word[]){__VA_ARGS__}, G_N_ELEMENTS(((Word[]){__VA_ARGS__})))

static Word instruction(Opcode opcode, uint32_t first, uint32_t second)
{
    return encode_instruction(opcode, (int32_t)first, (int32_t)second, 0);
}

/* A jump to a predicate, at or above `lowest`. Code in the heap may move, so it calls through one;
 * and a call of one word has one within reach, in case the predicate is not. */
static Address stub_of(Runtime *runtime, Predicate *predicate, Address lowest)
{
    if (predicate->stub < lowest) {
        GArray *blocks = runtime->program->blocks;
        predicate->stub = PLACE(runtime, predicate, instruction(OPCODE_JUMP_FAR, 0, 0), 0);
        g_array_index(blocks, CodeBlock, blocks->len - 1).is_stub = true;
        program_refer(runtime, predicate, predicate->stub + 1);
    }
    return predicate->stub;
}

/* The host backs the local stack ahead of its top, as far as recursion could take it by a tick. */
static void provide_for_frames(Runtime *runtime, const Code *code)
{
    Machine *machine = &runtime->machine;
    const uint32_t before = machine->largest_frame;
    for (unsigned index = 0; index < code->words->len; index++) {
        const Word word = g_array_index(code->words, Word, index);
        if (is_instruction(word) && instruction_opcode(word) == OPCODE_ALLOCATE) {
            machine->largest_frame =
                MAX(machine->largest_frame, (uint32_t)instruction_operand(word, 0) + FRAME_WORDS);
        }
    }
    if (machine->largest_frame > before && !machine_reserve(machine, SPACE_LOCAL, 0)) {
        machine->largest_frame = before;
        throw_memory_full(runtime);
    }
}

static void relocate(Runtime *runtime, const Code *code, Address start)
{
    provide_for_frames(runtime, code);
    for (unsigned index = 0; index < code->relocations->len; index++) {
        const Relocation *use = &g_array_index(code->relocations, Relocation, index);
        const Address site = start + use->offset;
        Word *word = machine_word(&runtime->machine, site);
        Predicate *callee = use->is_local ? NULL : runtime->program->predicates->pdata[use->target];
        if (!callee) {
            *word += start;
        } else if (is_instruction(*word)) {
            const Address stub = stub_of(runtime, callee, site - INT16_MAX);
            add_site(runtime, callee, (CodeSite){site, stub});
        } else if (address_space(start) == SPACE_CODE) {
            program_refer(runtime, callee, site);
        } else {
            *word += stub_of(runtime, callee, CODE_ORIGIN);
        }
    }
}

static Address place_undefined(Runtime *runtime, const Predicate *predicate)
{
    return PLACE(runtime, predicate, instruction(OPCODE_UNDEFINED, predicate->number, 0));
}

static Address place_clauses(Runtime *runtime, Predicate *predicate, const Clause *clauses,
                             uint32_t count)
{
    Program *program = runtime->program;
    program->compiling = predicate;
    g_autofree Clause *prepared = g_new(Clause, count);
    for (uint32_t index = 0; index < count; index++) {
        prepared[index] = clause_to_compile(runtime, &runtime->source, clauses[index]);
    }
    const Code *code = compile(
        program->compiler, &(Unit){prepared, count, predicate->number, predicate->indexed, false});
    predicate->too_large = !code;
    if (!code) {
        return place_undefined(runtime, predicate);
    }
    const Address start =
        place_words(runtime, predicate, (Word *)code->words->data, code->words->len);
    CodeBlock *block = &g_array_index(program->blocks, CodeBlock, program->blocks->len - 1);
    block->point_count = code->points->len;
    block->points = memcpy(ARENA_NEW(&runtime->source, CodePoint, code->points->len),
                           code->points->data, code->points->len * sizeof(CodePoint));
    block->note_count = code->notes->len;
    block->notes = memcpy(ARENA_NEW(&runtime->source, CodeNote, code->notes->len),
                          code->notes->data, code->notes->len * sizeof(CodeNote));
    relocate(runtime, code, start);
    return start;
}

static const Code *compile_dynamic(Runtime *runtime, const Clause *clause)
{
    const Clause prepared = clause_to_compile(runtime, &runtime->scratch, *clause);
    runtime->program->compiling = NULL;
    return compile(runtime->program->compiler, &(Unit){&prepared, 1, .is_dynamic = true});
}

const GArray *program_dynamic_points(Runtime *runtime, const Clause *clause, Address start)
{
    const Code *code = compile_dynamic(runtime, clause);
    const Word *placed = machine_word(&runtime->machine, start);
    if (!code || word_value(placed[-2]) != code->words->len + 1) {
        return NULL;
    }
    for (unsigned index = 0; index < code->words->len; index++) {
        if (is_instruction(placed[index]) &&
            placed[index] != g_array_index(code->words, Word, index)) {
            return NULL;
        }
    }
    return code->points;
}

Word program_compile_dynamic(Runtime *runtime, const Clause *clause)
{
    Machine *machine = &runtime->machine;
    const Code *code = compile_dynamic(runtime, clause);
    if (!code) {
        throw_representation_error(runtime, "clause_size");
    }
    const Address start = new_block(runtime, code->words->len + 1) + 2;
    *machine_word(machine, start - 1) =
        goal_selector(runtime->atoms, term_name(clause->head), term_arity(clause->head));
    memcpy(machine_word(machine, start), code->words->data, code->words->len * sizeof(Word));
    relocate(runtime, code, start);
    machine_charge(machine, (uint64_t)code->words->len * machine->description.estimate_code);
    return make_word(TAG_CODE, start);
}

static Address place_dynamic(Runtime *runtime, const Predicate *predicate)
{
    const uint32_t arity = MIN(predicate->arity, ARGUMENT_REGISTERS);
    return PLACE(
        runtime, predicate, instruction(OPCODE_PUT_CONSTANT_FAR, CLAUSE_REGISTER, 0),
        make_word(TAG_HEAP_VECTOR, predicate->dynamic), instruction(OPCODE_TRY_DYNAMIC, arity, 0),
        instruction(OPCODE_RETRY_DYNAMIC, arity + 3, 0), instruction(OPCODE_ENTER_CLAUSE, 0, 0));
}

/* '$clause'(Key, Record, Clause) finds clauses as a call does, but hands them over. */
static Address place_clause_finder(Runtime *runtime, const Predicate *predicate)
{
    const Word words[] = {instruction(OPCODE_JUMP_ON_NON_CONSTANT, 1, 0),
                          0,
                          instruction(OPCODE_PUT_VALUE, 1, CLAUSE_REGISTER),
                          instruction(OPCODE_TRY_DYNAMIC, 3, 0),
                          instruction(OPCODE_RETRY_DYNAMIC, 3 + 3, 0),
                          instruction(OPCODE_GET_VALUE, CLAUSE_REGISTER, 2),
                          instruction(OPCODE_PROCEED, 0, 0),
                          instruction(OPCODE_FAIL, 0, 0)};
    const Address start = place_words(runtime, predicate, words, G_N_ELEMENTS(words));
    *machine_word(&runtime->machine, start + 1) =
        make_word(TAG_CODE, start + G_N_ELEMENTS(words) - 1);
    return start;
}

/* A built-in is called through the clause `name(A, ...) :- name(A, ...)`, whose body is in line. */
static Address place_wrapper(Runtime *runtime, Predicate *predicate)
{
    Term **variables = ARENA_NEW(&runtime->source, Term *, predicate->arity);
    for (uint32_t index = 0; index < predicate->arity; index++) {
        variables[index] = term_variable(&runtime->source, index);
    }
    Term *goal = term_compound(&runtime->source, predicate->name, predicate->arity, variables);
    return place_clauses(runtime, predicate,
                         &(Clause){goal, goal, predicate->arity, ATOM_SYSTEM, NULL}, 1);
}

static Address place_primitive(Runtime *runtime, Predicate *predicate)
{
    if (predicate->name == ATOM_CALL && predicate->arity - 1 < ARGUMENT_REGISTERS) {
        return PLACE(runtime, predicate,
                     instruction(OPCODE_PREDICATE_CALL, predicate->arity - 1, 0));
    }
    if (predicate->arity == 3 && predicate->name == atom_intern(runtime->atoms, "$clause")) {
        return place_clause_finder(runtime, predicate);
    }
    if (predicate->name != ATOM_CALL && predicate->name != ATOM_CLASS &&
        predicate->name != ATOM_OPAQUE &&
        program_is_builtin(runtime, predicate->name, predicate->arity)) {
        return place_wrapper(runtime, predicate);
    }
    return place_undefined(runtime, predicate);
}

static void link_predicate(Runtime *runtime, Predicate *predicate);

static Address follow(Runtime *runtime, Predicate *follower, Predicate *target)
{
    if (!target->followers) {
        target->followers = g_ptr_array_new();
    }
    program_want(runtime, target);
    link_predicate(runtime, target);
    if (!g_ptr_array_find(target->followers, follower, NULL)) {
        g_ptr_array_add(target->followers, follower);
    }
    return target->entry;
}

static Address place_code(Runtime *runtime, Predicate *predicate)
{
    const Atom module = predicate->module;
    if (!predicate_is_defined(predicate) && module != ATOM_USER && module != ATOM_SYSTEM) {
        runtime->supply_predicate(runtime, predicate);
    }
    if (predicate->library_path) {
        library_read(runtime, predicate->library_path);
    }
    if (predicate->alias) {
        return follow(runtime, predicate, predicate->alias);
    }
    if (predicate->dynamic) {
        return place_dynamic(runtime, predicate);
    }
    if (predicate->clauses) {
        return place_clauses(runtime, predicate, (Clause *)predicate->clauses->data,
                             predicate->clauses->len);
    }
    if (predicate->declared) {
        return PLACE(runtime, predicate, instruction(OPCODE_FAIL, 0, 0));
    }
    if (module == ATOM_SYSTEM) {
        return place_primitive(runtime, predicate);
    }
    if (module != ATOM_USER &&
        !g_hash_table_contains(runtime->program->modules, GUINT_TO_POINTER(module))) {
        return place_undefined(runtime, predicate);
    }
    /* A program's own module sees the library first, so that a user's file cannot change it. */
    const Predicate *library =
        program_find(runtime, ATOM_SYSTEM, predicate->name, predicate->arity);
    const bool in_library = module == ATOM_USER || (library && predicate_is_defined(library)) ||
                            program_is_builtin(runtime, predicate->name, predicate->arity);
    return follow(runtime, predicate,
                  program_predicate(runtime, in_library ? ATOM_SYSTEM : ATOM_USER, predicate->name,
                                    predicate->arity));
}

/* A predicate stays stale until it has code, so that a full memory leaves nothing half linked. */
static void link_predicate(Runtime *runtime, Predicate *predicate)
{
    if (!predicate->stale) {
        return;
    }
    predicate->entry = place_code(runtime, predicate);
    predicate->stale = false;
    for (unsigned index = 0; predicate->sites && index < predicate->sites->len; index++) {
        point_site(runtime, predicate, g_array_index(predicate->sites, CodeSite, index));
    }
    for (unsigned index = 0; predicate->followers && index < predicate->followers->len; index++) {
        program_changed(runtime, predicate->followers->pdata[index]);
    }
}

void program_link(Runtime *runtime)
{
    GQueue *stale = &runtime->program->stale;
    while (stale->length > 0) {
        link_predicate(runtime, g_queue_peek_head(stale));
        g_queue_pop_head(stale);
    }
}

Address program_trust(Runtime *runtime, Address clause, uint32_t arity)
{
    const Word words[] = {instruction(OPCODE_TRUST_ME_ELSE_FAIL, arity, 0),
                          instruction(OPCODE_JUMP_FAR, 0, 0), make_word(TAG_CODE, clause)};
    const Address dynamic = dynamic_code_start(runtime, clause);
    if (dynamic) {
        Machine *machine = &runtime->machine;
        const Address start = new_block(runtime, G_N_ELEMENTS(words) + 1) + 2;
        *machine_word(machine, start - 1) = *machine_word(machine, dynamic - 1);
        memcpy(machine_word(machine, start), words, sizeof words);
        return start;
    }
    const uint64_t key = (uint64_t)arity << 32 | clause;
    Address trust = GPOINTER_TO_UINT(g_hash_table_lookup(runtime->program->trusts, &key));
    if (!trust) {
        trust = place_words(runtime, code_block_at(runtime, clause)->predicate, words,
                            G_N_ELEMENTS(words));
        g_hash_table_insert(runtime->program->trusts, g_memdup2(&key, sizeof key),
                            GUINT_TO_POINTER(trust));
    }
    return trust;
}
