#include "esp/compiler/base/atoms.h"

#include <glib.h>
#include <string.h>

#include "firmware/layout.h"

_Static_assert((int)ATOM_NIL == (int)NIL, "the microprogram knows the number of []");

enum {
    BYTES_IN_TABLES = 32, /* for each atom, roughly */
    NEWEST_NAMES = 2048
};

struct Atoms {
    GStringChunk *text;
    GHashTable *numbers;
    GHashTable *names;
    unsigned fresh;
    size_t bytes;
    /* By the atom's low bits. Sorting asks for names often, and mostly for a program's own. */
    struct {
        Atom atom;
        const char *name;
    } newest[NEWEST_NAMES];
};

static void enter(Atoms *atoms, const char *name, Atom atom)
{
    char *kept = g_string_chunk_insert(atoms->text, name);
    atoms->bytes += strlen(name) + BYTES_IN_TABLES;
    g_hash_table_insert(atoms->numbers, kept, GUINT_TO_POINTER(atom));
    g_hash_table_insert(atoms->names, GUINT_TO_POINTER(atom), kept);
    atoms->newest[atom % NEWEST_NAMES].atom = atom;
    atoms->newest[atom % NEWEST_NAMES].name = kept;
}

Atoms *atoms_create(void)
{
    Atoms *atoms = g_new0(Atoms, 1);
    atoms->text = g_string_chunk_new(4096);
    atoms->numbers = g_hash_table_new(g_str_hash, g_str_equal);
    atoms->names = g_hash_table_new(NULL, NULL);
#define X(constant, name) enter(atoms, name, ATOM_##constant);
    KNOWN_ATOMS(X)
#undef X
    return atoms;
}

void atoms_destroy(Atoms *atoms)
{
    g_hash_table_destroy(atoms->names);
    g_hash_table_destroy(atoms->numbers);
    g_string_chunk_free(atoms->text);
    g_free(atoms);
}

/* FNV-1a, spelt out because numbers must not change with the host's library. */
static uint32_t hash_name(const char *name)
{
    uint32_t hash = 2166136261U;
    for (; *name; name++) {
        hash = (hash ^ (unsigned char)*name) * 16777619U;
    }
    return hash ^ hash >> 15;
}

Atom atom_intern(Atoms *atoms, const char *name)
{
    gpointer known;
    if (g_hash_table_lookup_extended(atoms->numbers, name, NULL, &known)) {
        return GPOINTER_TO_UINT(known);
    }
    const uint32_t mask = (1U << ATOM_BITS) - 1;
    Atom atom = hash_name(name) & mask;
    while (atom >= ATOM_LIMIT || atom_name(atoms, atom)) {
        atom = (atom + 1) & mask;
    }
    enter(atoms, name, atom);
    return atom;
}

Atom atom_printf(Atoms *atoms, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *name = g_strdup_vprintf(format, values);
    va_end(values);
    return atom_intern(atoms, name);
}

Atom atom_fresh(Atoms *atoms, const char *prefix)
{
    for (;;) {
        g_autofree char *name = g_strdup_printf("%s%u", prefix, ++atoms->fresh);
        if (!g_hash_table_contains(atoms->numbers, name)) {
            return atom_intern(atoms, name);
        }
    }
}

const char *atom_name(const Atoms *atoms, Atom atom)
{
    return atoms->newest[atom % NEWEST_NAMES].atom == atom
               ? atoms->newest[atom % NEWEST_NAMES].name
               : g_hash_table_lookup(atoms->names, GUINT_TO_POINTER(atom));
}

size_t atoms_bytes(const Atoms *atoms)
{
    return atoms->bytes;
}
