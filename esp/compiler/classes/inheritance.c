#include "esp/compiler/classes/inheritance.h"

#include "esp/compiler/classes/names.h"

/* A class on the path of a depth-first walk, and the nature that is next. */
typedef struct {
    ClassDefinition *definition;
    guint next;
} Visit;

static bool has_star(const ClassDefinition *definition)
{
    for (guint i = 0; i < definition->natures->len; i++) {
        if (g_array_index(definition->natures, Mention, i).reference == ATOM_STAR) {
            return true;
        }
    }
    return false;
}

/* Takes the next nature of the last class on the path. NULL if that class is done. */
static const Mention *next_nature(GArray *path)
{
    Visit *visit = &g_array_index(path, Visit, path->len - 1);
    if (visit->next == visit->definition->natures->len) {
        return NULL;
    }
    return &g_array_index(visit->definition->natures, Mention, visit->next++);
}

static ClassDefinition *last_on(const GArray *path)
{
    return g_array_index(path, Visit, path->len - 1).definition;
}

static void begin_visit(GArray *path, ClassDefinition *definition)
{
    Visit visit = {definition, 0};
    g_array_append_val(path, visit);
}

static GPtrArray *inheritance_order(const EspContext *context, ClassDefinition *definition,
                                    Atom *missing)
{
    ClassDefinition *root =
        context->find(context->host, atom_intern(context->atoms, LIBRARY_PACKAGE "##" ROOT_CLASS));
    GPtrArray *order = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) path = g_array_new(false, false, sizeof(Visit));
    g_hash_table_add(seen, root);
    *missing = ATOM_NIL;
    for (ClassDefinition *found = definition; found || path->len > 0;) {
        if (found && g_hash_table_add(seen, found)) {
            begin_visit(path, found);
            if (!has_star(found)) {
                g_ptr_array_add(order, found);
            }
        }
        found = NULL;
        const Mention *nature = path->len > 0 ? next_nature(path) : NULL;
        if (!nature) {
            g_array_set_size(path, path->len - (path->len > 0));
        } else if (nature->reference != ATOM_STAR) {
            found = context->find(context->host, nature->reference);
            *missing = !found && *missing == ATOM_NIL ? nature->reference : *missing;
        } else if (!g_ptr_array_find(order, last_on(path), NULL)) {
            g_ptr_array_add(order, last_on(path));
        }
    }
    g_ptr_array_add(order, root);
    return order;
}

static Slot *find_or_add_slot(GArray *slots, GHashTable *places, Atom key)
{
    guint place = GPOINTER_TO_UINT(g_hash_table_lookup(places, GUINT_TO_POINTER(key)));
    if (place == 0) {
        Slot slot = {.key = key};
        g_array_append_val(slots, slot);
        place = slots->len;
        g_hash_table_insert(places, GUINT_TO_POINTER(key), GUINT_TO_POINTER(place));
    }
    return &g_array_index(slots, Slot, place - 1);
}

/* From the last ancestor to the first, so that the first initial value is the one that stays, and
 * an ancestor's slots are initialised before its heir's. */
static GArray *merge_slots(const EspContext *context, const GPtrArray *order, Side side)
{
    GArray *slots = g_array_new(false, false, sizeof(Slot));
    g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
    for (guint i = order->len; i-- > 0;) {
        const ClassDefinition *owner = g_ptr_array_index(order, i);
        for (guint j = 0; j < owner->slots->len; j++) {
            const SlotDefinition *own = &g_array_index(owner->slots, SlotDefinition, j);
            if (own->side != side) {
                continue;
            }
            Atom key =
                own->is_component ? component_key(context->atoms, owner, own->name) : own->name;
            Slot *slot = find_or_add_slot(slots, places, key);
            if (own->value && slot->giver != owner) {
                slot->giver = owner;
                slot->initial = own;
            }
        }
    }
    return slots;
}

Lineage *lineage_of(const EspContext *context, ClassDefinition *definition)
{
    if (!definition->lineage) {
        Lineage *lineage = g_new0(Lineage, 1);
        lineage->order = inheritance_order(context, definition, &lineage->missing);
        for (Side side = SIDE_CLASS; side < SIDE_COUNT; side++) {
            lineage->slots[side] = merge_slots(context, lineage->order, side);
        }
        for (guint i = 0; i < lineage->order->len; i++) {
            const ClassDefinition *ancestor = g_ptr_array_index(lineage->order, i);
            lineage->is_provisional |= !ancestor->translation_done;
        }
        lineage->combined = g_hash_table_new_full(method_hash, method_equal, g_free, g_free);
        definition->lineage = lineage;
    }
    return definition->lineage;
}

void forget_lineage(ClassDefinition *definition)
{
    Lineage *lineage = definition->lineage;
    if (lineage) {
        g_ptr_array_unref(lineage->order);
        g_array_unref(lineage->slots[SIDE_CLASS]);
        g_array_unref(lineage->slots[SIDE_INSTANCE]);
        g_hash_table_unref(lineage->combined);
        g_free(lineage);
        definition->lineage = NULL;
    }
}

bool lineage_is_stale(const EspContext *context, ClassDefinition *definition)
{
    if (!definition->lineage) {
        return false;
    }
    Atom missing;
    g_autoptr(GPtrArray) order = inheritance_order(context, definition, &missing);
    const GPtrArray *kept = definition->lineage->order;
    return definition->lineage->is_provisional || missing != definition->lineage->missing ||
           order->len != kept->len ||
           memcmp((void *)order->pdata, (void *)kept->pdata, order->len * sizeof(gpointer)) != 0;
}

static void report_cycle(const EspContext *context, const GArray *path, const Mention *nature,
                         const ClassDefinition *again)
{
    g_autoptr(GString) cycle = g_string_new(NULL);
    for (guint i = 0; i < path->len; i++) {
        const ClassDefinition *member = g_array_index(path, Visit, i).definition;
        if (cycle->len > 0 || member == again) {
            g_string_append_printf(cycle, "%s, ", atom_name(context->atoms, member->name));
        }
    }
    const char *name = atom_name(context->atoms, again->name);
    report_error(context->diagnostics, last_on(path)->file, nature->position,
                 "%s inherits from itself, in the cycle %s%s", name, cycle->str, name);
}

void report_cycles(const EspContext *context, const GPtrArray *definitions)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
    g_autoptr(GArray) path = g_array_new(false, false, sizeof(Visit));
    for (guint i = 0; i < definitions->len; i++) {
        if (g_hash_table_add(seen, g_ptr_array_index(definitions, i))) {
            begin_visit(path, g_ptr_array_index(definitions, i));
        }
        while (path->len > 0) {
            const Mention *nature = next_nature(path);
            if (!nature) {
                g_hash_table_add(done, last_on(path));
                g_array_set_size(path, path->len - 1);
                continue;
            }
            ClassDefinition *found = nature->reference == ATOM_STAR
                                         ? NULL
                                         : context->find(context->host, nature->reference);
            if (found && g_hash_table_add(seen, found)) {
                begin_visit(path, found);
            } else if (found && !g_hash_table_contains(done, found)) {
                report_cycle(context, path, nature, found);
            }
        }
    }
}
