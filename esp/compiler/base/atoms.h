/* The atom table. Names are UTF-8.
 *
 * An atom's number comes from a hash of its name, not from the order of reading. Numbers pick
 * buckets in the machine's hash tables, so this keeps a program's cycles independent of whatever
 * else has been loaded.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

typedef uint32_t Atom;
typedef struct Atoms Atoms;

/* The atoms that C needs as constants. Add at the end: a change of number changes timings. */
// clang-format off
#define KNOWN_ATOMS(X)                                                                             \
    X(NIL, "[]") X(LESS, "<") X(EQUALS, "=") X(GREATER, ">") X(DOT, ".") X(CURLY, "{}")            \
    X(COMMA, ",") X(SEMICOLON, ";") X(BAR, "|") X(ARROW, "->") X(SOFT_ARROW, "*->")                \
    X(NECK, ":-") X(CUT, "!") X(NEGATION, "\\+") X(TRUE, "true") X(FALSE, "false")                 \
    X(FAIL, "fail") X(CALL, "call") X(IS, "is") X(PLUS, "+") X(MINUS, "-") X(STAR, "*")            \
    X(SLASH, "/") X(CARET, "^") X(COLON, ":") X(HASH, "#") X(ERROR, "error") X(USER, "user")       \
    X(SYSTEM, "system") X(END_OF_FILE, "end_of_file") X(IN, "$in") X(OPAQUE, "$opaque")            \
    X(METHOD, "$method") X(CLASS, "$class") X(SLOT, "$slot") X(SET_SLOT, "$set_slot")              \
    X(CHOICE, "$choice") X(CUT_TO, "$cut") X(PART, "$part") X(OVERRIDDEN, "$overridden")
// clang-format on

enum {
#define X(constant, name) ATOM_##constant,
    KNOWN_ATOMS(X)
#undef X
    KNOWN_ATOM_COUNT
};

Atoms *atoms_create(void);
void atoms_destroy(Atoms *atoms);

Atom atom_intern(Atoms *atoms, const char *name);
__attribute__((format(printf, 2, 3))) Atom atom_printf(Atoms *atoms, const char *format, ...);

/* An atom that has not been seen before, named by the prefix and a number. */
Atom atom_fresh(Atoms *atoms, const char *prefix);

/* NULL if no atom has this number. */
const char *atom_name(const Atoms *atoms, Atom atom);
/* The host's memory that they take. It never shrinks. */
size_t atoms_bytes(const Atoms *atoms);
