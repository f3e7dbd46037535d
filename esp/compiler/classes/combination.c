#include "esp/compiler/classes/combination.h"

#include "esp/compiler/classes/goals.h"
#include "esp/compiler/classes/inheritance.h"
#include "esp/compiler/classes/names.h"

/* A clause that is being generated for a class. */
typedef struct {
    const EspContext *context;
    ClassDefinition *definition;
    const Lineage *lineage;
    Goals body;
    uint32_t variable_count;
} Generator;

Term *general_head(Arena *arena, Atom name, uint32_t arity)
{
    Term *head = term_vector(arena, arity + 1);
    head->elements[0] = term_atom(arena, name);
    for (uint32_t i = 0; i < arity; i++) {
        head->elements[i + 1] = term_variable(arena, i);
    }
    return head;
}

static void emit(Generator *generator, Term *goal)
{
    goals_add(generator->context->arena, &generator->body,
              placed(goal, generator->definition->position));
}

static void emit_part(Generator *generator, const ClassDefinition *owner, Term *goal)
{
    Arena *arena = generator->context->arena;
    emit(generator, TERM(arena, ATOM_PART, term_atom(arena, owner->module), goal));
}

static void finish(const Generator *generator, Atom name, uint32_t arity)
{
    const EspContext *context = generator->context;
    const ClassDefinition *definition = generator->definition;
    Clause clause = {.head =
                         placed(general_head(context->arena, name, arity), definition->position),
                     .body = generator->body.first,
                     .variable_count = generator->variable_count,
                     .module = ATOM_SYSTEM,
                     .file = definition->file};
    context->add_clause(context->host, definition, &clause, ORIGIN_COMBINED);
}

/* ---- Initial values ---- */

static bool needs_initialising(const Slot *slot)
{
    if (!slot->initial) {
        return false;
    }
    const Term *constant = slot->initial->constant;
    if (constant) {
        return constant->kind != TERM_INTEGER || constant->integer != 0;
    }
    return slot->initial->initialiser != ATOM_NIL;
}

static bool has_initialisers(const Lineage *lineage, Side side)
{
    for (guint i = 0; i < lineage->slots[side]->len; i++) {
        if (needs_initialising(&g_array_index(lineage->slots[side], Slot, i))) {
            return true;
        }
    }
    return false;
}

static void emit_initialisers(Generator *generator, Side side, Term *object)
{
    Arena *arena = generator->context->arena;
    const GArray *slots = generator->lineage->slots[side];
    for (guint i = 0; i < slots->len; i++) {
        const Slot *slot = &g_array_index(slots, Slot, i);
        if (!needs_initialising(slot)) {
            continue;
        }
        Term *value = slot->initial->constant;
        Term *key = term_atom(arena, slot->key);
        if (!value && side == SIDE_CLASS) {
            emit(generator,
                 TERM(arena, atom_intern(generator->context->atoms, "$initialise_class_slot"),
                      object, key, term_atom(arena, slot->giver->module),
                      term_atom(arena, slot->initial->initialiser)));
            continue;
        }
        if (!value) {
            value = term_variable(arena, generator->variable_count++);
            emit_part(generator, slot->giver, TERM(arena, slot->initial->initialiser, value));
        }
        emit(generator, TERM(arena, ATOM_SET_SLOT, object, key, value));
    }
}

Atom combine_class_initialisers(const EspContext *context, ClassDefinition *definition)
{
    Lineage *lineage = lineage_of(context, definition);
    if (lineage->class_initialiser == ATOM_NIL && has_initialisers(lineage, SIDE_CLASS)) {
        Generator generator = {context, definition, lineage, {0}, 1};
        lineage->class_initialiser = atom_intern(context->atoms, "class slots");
        emit_initialisers(&generator, SIDE_CLASS, term_variable(context->arena, 0));
        finish(&generator, lineage->class_initialiser, 1);
    }
    return lineage->class_initialiser;
}

/* ---- Methods ---- */

GPtrArray *inherited_methods(const EspContext *context, ClassDefinition *definition, Side side)
{
    const GPtrArray *order = lineage_of(context, definition)->order;
    GPtrArray *methods = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(method_hash, method_equal);
    for (guint i = 0; i < order->len; i++) {
        const ClassDefinition *ancestor = g_ptr_array_index(order, i);
        for (guint j = 0; j < ancestor->methods->len; j++) {
            Method *method = g_ptr_array_index(ancestor->methods, j);
            if (method->side == side && g_hash_table_add(seen, method)) {
                g_ptr_array_add(methods, method);
            }
        }
    }
    return methods;
}

/* The ancestors that have a clause for the method, in order. */
static GPtrArray *contributors(const EspContext *context, ClassDefinition *definition,
                               const Method *key)
{
    const GPtrArray *order = lineage_of(context, definition)->order;
    GPtrArray *found = g_ptr_array_new();
    for (guint i = 0; i < order->len; i++) {
        if (own_method(g_ptr_array_index(order, i), key)) {
            g_ptr_array_add(found, g_ptr_array_index(order, i));
        }
    }
    return found;
}

bool understands(const EspContext *context, ClassDefinition *definition, const Method *key)
{
    g_autoptr(GPtrArray) found = contributors(context, definition, key);
    return found->len > 0;
}

static bool has_demons(const GPtrArray *classes, const Method *key)
{
    for (guint i = 0; i < classes->len; i++) {
        const Method *method = own_method(g_ptr_array_index(classes, i), key);
        if (method->has_before || method->has_after) {
            return true;
        }
    }
    return false;
}

/* One predicate for the primaries of all the classes. Its owner is NULL if there are none. */
static CombinedMethod flatten(const Generator *generator, const GPtrArray *classes,
                              const Method *key, const char *kind)
{
    const EspContext *context = generator->context;
    g_autoptr(GPtrArray) owners = g_ptr_array_new();
    for (guint i = 0; i < classes->len; i++) {
        if (own_method(g_ptr_array_index(classes, i), key)->primaries->len > 0) {
            g_ptr_array_add(owners, g_ptr_array_index(classes, i));
        }
    }
    if (owners->len <= 1) {
        return (CombinedMethod){owners->len ? g_ptr_array_index(owners, 0) : NULL,
                                method_predicate_name(context->atoms, "", key->side, key->name)};
    }
    Atom name = method_predicate_name(context->atoms, kind, key->side, key->name);
    for (guint i = 0; i < owners->len; i++) {
        const GArray *primaries = own_method(g_ptr_array_index(owners, i), key)->primaries;
        for (guint j = 0; j < primaries->len; j++) {
            Clause clause = g_array_index(primaries, Clause, j);
            clause.head = renamed(context->arena, clause.head, name);
            context->add_clause(context->host, generator->definition, &clause, ORIGIN_COMBINED);
        }
    }
    return (CombinedMethod){generator->definition, name};
}

static void emit_demons(Generator *generator, const GPtrArray *classes, const Method *key,
                        Role role)
{
    const EspContext *context = generator->context;
    Atom name = method_predicate_name(context->atoms, role_kind(role), key->side, key->name);
    for (guint i = 0; i < classes->len; i++) {
        const ClassDefinition *owner =
            g_ptr_array_index(classes, role == ROLE_BEFORE ? i : classes->len - 1 - i);
        const Method *method = own_method(owner, key);
        if (role == ROLE_BEFORE ? method->has_before : method->has_after) {
            emit_part(generator, owner, general_head(context->arena, name, key->arity));
        }
    }
}

static bool is_new(const EspContext *context, const Method *key)
{
    return key->side == SIDE_CLASS && key->name == context->names.new && key->arity == 2;
}

static void emit_missing_ancestor(Generator *generator, const Method *key)
{
    Arena *arena = generator->context->arena;
    emit(generator, TERM(arena, atom_intern(generator->context->atoms, "$no_class"),
                         term_atom(arena, generator->lineage->missing), term_atom(arena, key->name),
                         term_integer(arena, (int32_t)key->arity)));
}

/* The root class's :new/2, in line, and the slots. An instance cannot be made without the slots
 * and demons of every ancestor. */
static void emit_new(Generator *generator, const Method *key, CombinedMethod primary)
{
    const EspContext *context = generator->context;
    Arena *arena = context->arena;
    Term *instance = term_variable(arena, 1);
    if (generator->lineage->missing != ATOM_NIL) {
        emit_missing_ancestor(generator, key);
    } else if (primary.owner->in_library) {
        Term *made = term_variable(arena, generator->variable_count++);
        emit(generator, TERM(arena, context->names.new_object, term_variable(arena, 0), made));
        emit(generator, TERM(arena, ATOM_EQUALS, instance, made));
        emit_initialisers(generator, SIDE_INSTANCE, made);
    } else {
        emit_part(generator, primary.owner, general_head(arena, primary.name, 2));
        emit_initialisers(generator, SIDE_INSTANCE, instance);
    }
}

static CombinedMethod generate(const EspContext *context, ClassDefinition *definition,
                               const GPtrArray *classes, const Method *key, bool makes_instance)
{
    Generator generator = {context, definition, lineage_of(context, definition), {0}, key->arity};
    if (!makes_instance && !has_demons(classes, key)) {
        return flatten(&generator, classes, key, "combined ");
    }
    CombinedMethod primary = flatten(&generator, classes, key, "primary ");
    emit_demons(&generator, classes, key, ROLE_BEFORE);
    if (makes_instance) {
        emit_new(&generator, key, primary);
    } else if (primary.owner) {
        emit_part(&generator, primary.owner,
                  general_head(context->arena, primary.name, key->arity));
    } else if (generator.lineage->missing != ATOM_NIL) {
        emit_missing_ancestor(&generator, key); /* the primary may be its */
    } else {
        emit(&generator, term_atom(context->arena, ATOM_FAIL));
    }
    emit_demons(&generator, classes, key, ROLE_AFTER);
    Atom name = method_predicate_name(context->atoms, "combined ", key->side, key->name);
    finish(&generator, name, key->arity);
    return (CombinedMethod){definition, name};
}

/* The most general ancestor for which the same classes make up the method. */
static ClassDefinition *sharer(const EspContext *context, ClassDefinition *definition,
                               const GPtrArray *classes, const Method *key)
{
    const GPtrArray *order = lineage_of(context, definition)->order;
    for (guint i = order->len; i-- > 0;) {
        ClassDefinition *ancestor = g_ptr_array_index(order, i);
        g_autoptr(GPtrArray) theirs = contributors(context, ancestor, key);
        if (theirs->len == classes->len && memcmp((void *)theirs->pdata, (void *)classes->pdata,
                                                  classes->len * sizeof(gpointer)) == 0) {
            return ancestor;
        }
    }
    return definition;
}

static bool has_primary(const GPtrArray *classes, const Method *key)
{
    for (guint i = 0; i < classes->len; i++) {
        if (own_method(g_ptr_array_index(classes, i), key)->primaries->len > 0) {
            return true;
        }
    }
    return false;
}

CombinedMethod combine_method(const EspContext *context, ClassDefinition *definition,
                              const Method *key)
{
    g_autoptr(GPtrArray) classes = contributors(context, definition, key);
    bool makes_instance = is_new(context, key);
    /* Making an instance, or finding no primary, depends on which ancestors this class lacks. */
    if (!makes_instance && has_primary(classes, key)) {
        definition = classes->len == 1 ? g_ptr_array_index(classes, 0)
                                       : sharer(context, definition, classes, key);
    }
    GHashTable *combined = lineage_of(context, definition)->combined;
    const CombinedMethod *kept = g_hash_table_lookup(combined, key);
    if (kept) {
        return *kept;
    }
    CombinedMethod made = generate(context, definition, classes, key, makes_instance);
    g_hash_table_insert(combined, g_memdup2(key, sizeof *key), g_memdup2(&made, sizeof made));
    return made;
}
