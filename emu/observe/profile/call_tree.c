#include "emu/observe/profile/call_tree.h"

static bool same_site(Site left, Site right)
{
    return left.file == right.file && left.line == right.line;
}

static guint hash_context(gconstpointer key)
{
    const Context *context = key;
    return (g_direct_hash(context->parent) * 31 + context->routine->number) * 31 +
           context->site.line;
}

static gboolean same_context(gconstpointer first, gconstpointer second)
{
    const Context *left = first, *right = second;
    return left->parent == right->parent && left->routine == right->routine &&
           same_site(left->site, right->site);
}

static guint hash_edge(gconstpointer key)
{
    const Edge *edge = key;
    return (g_direct_hash(edge->from) * 31 + edge->target) * 31 + edge->site.line;
}

static gboolean same_edge(gconstpointer first, gconstpointer second)
{
    const Edge *left = first, *right = second;
    return left->from == right->from && left->target == right->target &&
           same_site(left->site, right->site);
}

static void free_edge(gpointer pointer)
{
    Edge *edge = pointer;
    g_clear_pointer(&edge->declarations, g_ptr_array_unref);
    g_free(edge);
}

void *intern_copy(GHashTable *set, GPtrArray *list, const void *key, size_t size)
{
    void *found = g_hash_table_lookup(set, key);
    if (!found) {
        found = g_memdup2(key, size);
        g_hash_table_add(set, found);
        if (list) {
            g_ptr_array_add(list, found);
        }
    }
    return found;
}

void call_tree_initialise(CallTree *tree, const Routine *root)
{
    *tree = (CallTree){.contexts = g_ptr_array_new_with_free_func(g_free),
                       .edges = g_ptr_array_new_with_free_func(free_edge),
                       .context_set = g_hash_table_new(hash_context, same_context),
                       .edge_set = g_hash_table_new(hash_edge, same_edge)};
    tree->root = intern_copy(tree->context_set, tree->contexts, &(Context){.routine = root},
                             sizeof(Context));
}

void call_tree_destroy(CallTree *tree)
{
    g_hash_table_unref(tree->context_set);
    g_hash_table_unref(tree->edge_set);
    g_ptr_array_unref(tree->contexts);
    g_ptr_array_unref(tree->edges);
}

Context *call_tree_enter(CallTree *tree, Context *from, const Routine *routine, Site site)
{
    Context key = {.parent = from, .routine = routine, .site = site};
    const Context *active = from;
    while (active->routine != routine && active->parent) {
        active = active->parent;
    }
    key.is_repeat = active->routine == routine;
    if (key.is_repeat) {
        key.parent = from->is_repeat && from->parent ? from->parent : from;
        key.site = (Site){0};
        if (key.parent->routine == routine) {
            return key.parent;
        }
    }
    key.depth = key.parent->depth + 1;
    return intern_copy(tree->context_set, tree->contexts, &key, sizeof key);
}

Edge *call_tree_find_edge(CallTree *tree, Context *from, Address target, Site site)
{
    return intern_copy(tree->edge_set, tree->edges, &(Edge){from, target, site}, sizeof(Edge));
}

void call_tree_sum(CallTree *tree)
{
    for (unsigned index = tree->contexts->len; index-- > 0;) {
        Context *context = tree->contexts->pdata[index];
        counters_add(&context->inclusive, &context->own);
        if (context->parent) {
            counters_add(&context->parent->inclusive, &context->inclusive);
        }
    }
}
