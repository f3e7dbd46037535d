/* The tree of calling contexts. A last call stays under its caller, as the program is written.
 *
 * Recursion is folded so that the tree stays small: a predicate that is on the path already is a
 * `repeat`, and a repeat that calls another gives way to it. The path thus always names exactly
 * the predicates that are active, which keeps inclusive costs exact.
 */
#pragma once

#include "emu/observe/routines.h"

/* A line that calls are made from. All zeros, unless lines are kept. */
typedef struct {
    const char *file;
    uint32_t line;
} Site;

typedef struct Context Context;
struct Context {
    Context *parent;
    const Routine *routine;
    Site site;
    bool is_repeat;
    unsigned depth;
    Counters own, inclusive; /* the second after call_tree_sum */
};

/* The calls from one context to one address. */
typedef struct {
    Context *from;
    Address target;
    Site site;
    Context *to;
    uint64_t calls;
    GPtrArray *declarations; /* those that these calls set off, or NULL */
} Edge;

enum {
    RECENT_EDGES = 4096
};

typedef struct {
    Context *root;
    GPtrArray *contexts, *edges; /* oldest first, so a parent comes before its children */
    GHashTable *context_set, *edge_set;
    Edge *recent[RECENT_EDGES];
} CallTree;

/* Finds the key's equal in the set, or adds a copy to the set and to the list, if there is one. */
void *intern_copy(GHashTable *set, GPtrArray *list, const void *key, size_t size);

void call_tree_initialise(CallTree *tree, const Routine *root);
void call_tree_destroy(CallTree *tree);

/* The context that a call leads to. */
Context *call_tree_enter(CallTree *tree, Context *from, const Routine *routine, Site site);

/* Finds the edge, or makes one whose `to` is NULL. */
Edge *call_tree_find_edge(CallTree *tree, Context *from, Address target, Site site);

static inline Edge *call_tree_edge(CallTree *tree, Context *from, Address target, Site site)
{
    Edge **recent = &tree->recent[((uintptr_t)from / 16 * 31 + target + site.line) % RECENT_EDGES];
    const Edge *edge = *recent;
    if (!edge || edge->from != from || edge->target != target || edge->site.line != site.line ||
        edge->site.file != site.file) {
        *recent = call_tree_find_edge(tree, from, target, site);
    }
    return *recent;
}

void call_tree_sum(CallTree *tree);
