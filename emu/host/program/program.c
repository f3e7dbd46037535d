/* The table of predicates. */
#include "emu/core/native/native.h"
#include "emu/host/program/program_state.h"
#include "emu/host/terms/words.h"

static guint hash_predicate(gconstpointer key)
{
    const Predicate *predicate = key;
    return predicate->name + predicate->module * 31 + predicate->arity * 8191;
}

static gboolean same_predicate(gconstpointer left, gconstpointer right)
{
    const Predicate *first = left;
    const Predicate *second = right;
    return first->name == second->name && first->module == second->module &&
           first->arity == second->arity;
}

static void free_predicate(gpointer pointer)
{
    Predicate *predicate = pointer;
    g_clear_pointer(&predicate->clauses, g_array_unref);
    g_clear_pointer(&predicate->sites, g_array_unref);
    g_clear_pointer(&predicate->followers, g_ptr_array_unref);
    g_free(predicate);
}

static gpointer builtin_key(Atom name, uint32_t arity)
{
    return GUINT_TO_POINTER(word_value(make_selector(name, MIN(arity, ARGUMENT_REGISTERS))));
}

Program *program_create(Runtime *runtime, const Builtin *const *tables)
{
    Program *program = g_new(Program, 1);
    *program =
        (Program){.predicates = g_ptr_array_new_with_free_func(free_predicate),
                  .by_name = g_hash_table_new(hash_predicate, same_predicate),
                  .modules = g_hash_table_new(NULL, NULL),
                  .declared_modules = g_hash_table_new(NULL, NULL),
                  .builtins = g_ptr_array_new(),
                  .builtin_numbers = g_hash_table_new(NULL, NULL),
                  .compiler = create_linked_compiler(runtime),
                  .blocks = g_array_new(false, false, sizeof(CodeBlock)),
                  .trusts = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL)};
    for (const Builtin *const *table = tables; *table; table++) {
        for (const Builtin *builtin = *table; builtin->name; builtin++) {
            g_ptr_array_add(program->builtins, (gpointer)builtin);
            g_hash_table_insert(
                program->builtin_numbers,
                builtin_key(atom_intern(runtime->atoms, builtin->name), builtin->arity),
                GUINT_TO_POINTER(program->builtins->len));
        }
    }
    return program;
}

void program_destroy(Program *program)
{
    g_ptr_array_unref(program->predicates);
    g_hash_table_destroy(program->by_name);
    g_hash_table_destroy(program->modules);
    g_hash_table_destroy(program->declared_modules);
    g_ptr_array_unref(program->builtins);
    g_hash_table_destroy(program->builtin_numbers);
    compiler_destroy(program->compiler);
    g_queue_clear(&program->stale);
    g_array_unref(program->blocks);
    g_hash_table_destroy(program->trusts);
    g_free(program);
}

Predicate *program_find(const Runtime *runtime, Atom module, Atom name, uint32_t arity)
{
    Predicate **recent = &runtime->program->recent[(name + arity + module) % RECENT_PREDICATES];
    if (!*recent || (*recent)->name != name || (*recent)->arity != arity ||
        (*recent)->module != module) {
        *recent = g_hash_table_lookup(runtime->program->by_name,
                                      &(Predicate){.module = module, .name = name, .arity = arity});
    }
    return *recent;
}

Predicate *program_predicate(Runtime *runtime, Atom module, Atom name, uint32_t arity)
{
    Program *program = runtime->program;
    Predicate *predicate = program_find(runtime, module, name, arity);
    if (!predicate) {
        predicate = g_new(Predicate, 1);
        *predicate = (Predicate){module, name, arity, .number = program->predicates->len};
        g_ptr_array_add(program->predicates, predicate);
        g_hash_table_add(program->by_name, predicate);
    }
    return predicate;
}

const GPtrArray *program_predicates(const Runtime *runtime)
{
    return runtime->program->predicates;
}

Atom program_qualified_name(Runtime *runtime, Atom module, Atom name, uint32_t arity)
{
    const Atom alias = atom_printf(runtime->atoms, "$%s:%s", atom_name(runtime->atoms, module),
                                   atom_name(runtime->atoms, name));
    Predicate *predicate = program_predicate(runtime, ATOM_SYSTEM, alias, arity);
    if (!predicate->alias) {
        predicate->alias = program_predicate(runtime, module, name, arity);
        program_changed(runtime, predicate);
    }
    return alias;
}

bool predicate_is_defined(const Predicate *predicate)
{
    return predicate->clauses || predicate->declared || predicate->dynamic || predicate->alias ||
           predicate->library_path;
}

int builtin_number(const Program *program, Atom name, uint32_t arity)
{
    return GPOINTER_TO_INT(
               g_hash_table_lookup(program->builtin_numbers, builtin_key(name, arity))) -
           1;
}

const Builtin *program_builtin(const Runtime *runtime, uint32_t number)
{
    return runtime->program->builtins->pdata[number];
}

bool program_is_builtin(const Runtime *runtime, Atom name, uint32_t arity)
{
    return compiler_knows_goal(runtime->program->compiler, name, arity) ||
           builtin_number(runtime->program, name, arity) >= 0 || (name == ATOM_CALL && arity > 0);
}

void program_add_clause(Runtime *runtime, Predicate *predicate, const Clause *clause)
{
    if (!predicate->clauses) {
        predicate->clauses = g_array_new(false, false, sizeof(Clause));
    }
    g_array_append_vals(predicate->clauses, clause, 1);
    g_hash_table_add(runtime->program->modules, GUINT_TO_POINTER(clause->module));
    program_changed(runtime, predicate);
}

void program_forget(Runtime *runtime, Predicate *predicate)
{
    g_clear_pointer(&predicate->clauses, g_array_unref);
    predicate->declared = false;
    predicate->dynamic = 0;
    predicate->alias = NULL;
    program_changed(runtime, predicate);
}

void program_changed(Runtime *runtime, Predicate *predicate)
{
    if (predicate->wanted && !predicate->stale) {
        predicate->stale = true;
        g_queue_push_tail(&runtime->program->stale, predicate);
    }
}

void program_want(Runtime *runtime, Predicate *predicate)
{
    if (!predicate->wanted) {
        predicate->wanted = true;
        program_changed(runtime, predicate);
    }
}

void point_site(Runtime *runtime, const Predicate *predicate, CodeSite site)
{
    Word *word = machine_word(&runtime->machine, site.address);
    native_code_changed(&runtime->machine, site.address);
    if (!site.stub) {
        *word = make_word(TAG_CODE, predicate->entry);
    } else if (!aim_instruction(word, site.address, predicate->entry)) {
        aim_instruction(word, site.address, site.stub);
    }
}

void add_site(Runtime *runtime, Predicate *predicate, CodeSite site)
{
    if (!predicate->sites) {
        predicate->sites = g_array_new(false, false, sizeof(CodeSite));
    }
    g_array_append_val(predicate->sites, site);
    point_site(runtime, predicate, site);
    program_want(runtime, predicate);
}

void program_refer(Runtime *runtime, Predicate *predicate, Address site)
{
    add_site(runtime, predicate, (CodeSite){site});
}

Address program_allocate(Runtime *runtime, uint32_t words)
{
    return take_words(runtime, SPACE_CODE, words);
}
