/* What the table of predicates (program.c) shares with the linker (link.c). */
#pragma once

#include "emu/host/program/code_map.h"

/* A word of the code space that leads to a predicate: its address, or a call of one word. */
typedef struct {
    Address address;
    Address stub; /* of a call: where it goes while the predicate is out of its reach */
} CodeSite;

enum {
    RECENT_PREDICATES = 256
};

struct Program {
    Predicate *recent[RECENT_PREDICATES]; /* that were found by name */
    GPtrArray *predicates;
    GHashTable *by_name;
    GHashTable *modules;          /* those that clauses look their goals up in */
    GHashTable *declared_modules; /* the names that module/2 has given */

    GPtrArray *builtins;
    GHashTable *builtin_numbers; /* selector to one more than the number */

    Compiler *compiler;
    const Predicate *compiling;
    GQueue stale;
    GArray *blocks;
    GHashTable *trusts; /* see program_trust */
};

/* -1 if there is none. */
int builtin_number(const Program *program, Atom name, uint32_t arity);

/* Points a site at the predicate's entry. Adding it keeps it so. */
void point_site(Runtime *runtime, const Predicate *predicate, CodeSite site);
void add_site(Runtime *runtime, Predicate *predicate, CodeSite site);

Compiler *create_linked_compiler(Runtime *runtime);
