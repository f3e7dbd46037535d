#include "esp/compiler/classes/definition.h"

static void destroy_method(gpointer pointer)
{
    Method *method = pointer;
    g_array_unref(method->primaries);
    g_free(method);
}

ClassDefinition *definition_create(void)
{
    ClassDefinition *definition = g_new0(ClassDefinition, 1);
    definition->natures = g_array_new(false, false, sizeof(Mention));
    definition->banks = g_array_new(false, false, sizeof(Mention));
    definition->slots = g_array_new(false, false, sizeof(SlotDefinition));
    definition->clauses = g_array_new(false, false, sizeof(SourceClause));
    definition->rules = g_array_new(false, false, sizeof(MacroRule));
    definition->rule_index = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_array_unref);
    definition->leading = g_array_new(false, false, sizeof(SourceClause));
    definition->trailing = g_array_new(false, false, sizeof(SourceClause));
    definition->locals = g_hash_table_new_full(method_hash, method_equal, g_free, NULL);
    definition->methods = g_ptr_array_new_with_free_func(destroy_method);
    definition->method_index = g_hash_table_new(method_hash, method_equal);
    return definition;
}

void definition_destroy(ClassDefinition *definition)
{
    g_array_unref(definition->natures);
    g_array_unref(definition->banks);
    g_array_unref(definition->slots);
    g_array_unref(definition->clauses);
    g_array_unref(definition->rules);
    g_hash_table_unref(definition->rule_index);
    g_array_unref(definition->leading);
    g_array_unref(definition->trailing);
    g_hash_table_unref(definition->locals);
    g_hash_table_unref(definition->method_index);
    g_ptr_array_unref(definition->methods);
    g_free(definition);
}

guint method_hash(gconstpointer method)
{
    const Method *key = method;
    return (key->name * 31 + key->arity) * SIDE_COUNT + key->side;
}

gboolean method_equal(gconstpointer left, gconstpointer right)
{
    const Method *one = left;
    const Method *other = right;
    return one->side == other->side && one->name == other->name && one->arity == other->arity;
}

Method *own_method(const ClassDefinition *definition, const Method *key)
{
    return g_hash_table_lookup(definition->method_index, key);
}

Method *add_method(ClassDefinition *definition, const Method *key)
{
    Method *method = own_method(definition, key);
    if (!method) {
        method = g_new(Method, 1);
        *method = (Method){.side = key->side,
                           .name = key->name,
                           .arity = key->arity,
                           .primaries = g_array_new(false, false, sizeof(Clause))};
        g_ptr_array_add(definition->methods, method);
        g_hash_table_add(definition->method_index, method);
    }
    return method;
}

void declare_clause(ClassDefinition *definition, const SourceClause *clause)
{
    if (clause->role == ROLE_LOCAL) {
        Method key = {.name = term_name(clause->head), .arity = term_arity(clause->head)};
        g_hash_table_add(definition->locals, g_memdup2(&key, sizeof key));
    }
}

bool has_local(const ClassDefinition *definition, Atom name, uint32_t arity)
{
    return g_hash_table_contains(definition->locals, &(Method){.name = name, .arity = arity});
}

bool has_component(const ClassDefinition *definition, Atom name)
{
    for (guint i = 0; i < definition->slots->len; i++) {
        const SlotDefinition *slot = &g_array_index(definition->slots, SlotDefinition, i);
        if (slot->is_component && slot->name == name) {
            return true;
        }
    }
    return false;
}
