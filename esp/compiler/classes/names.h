/* The atoms that stand for ESP's classes, methods and slots in the core language. Profiles and
 * listings show them, so they are meant to be read.
 *
 *   predicate   :m   class :m   before :m   after class :m    what one class wrote
 *               combined :m   primary :m                      a method with what it inherits
 *   module      list            the predicates of that class
 *               #list           qualified calls of whichever class that reference comes to mean
 *   slot        total   total of tally                        an attribute; a component
 */
#pragma once

#include "esp/compiler/classes/definition.h"

/* The package of the library classes, and the class that every class inherits last. */
#define LIBRARY_PACKAGE "simpos"
#define ROOT_CLASS "class"

/* A class as a program names it. As an atom it is `name`, `package##name`, or `package#?name` for
 * a plain name that was written inside a package. */
typedef struct {
    Atom name;
    Atom package; /* ATOM_NIL if there is none */
    bool qualified;
} Reference;

Atom reference_atom(Atoms *atoms, Reference reference);
Reference reference_of(Atoms *atoms, Atom atom);
/* As it was written. */
Atom reference_text(Atoms *atoms, Atom atom);

/* The reference that `name`, `package##name` or `#` before either makes inside a package. False
 * if the term is none of them. */
bool term_reference(Atoms *atoms, const Term *term, Atom package, Atom *reference);

Atom qualifier_module(Atoms *atoms, Atom reference);
/* The reverse; false for any other module. */
bool module_qualifier(Atoms *atoms, Atom module, Atom *reference);

/* `kind` is "" or a word and a space. */
Atom method_predicate_name(Atoms *atoms, const char *kind, Side side, Atom name);
const char *role_kind(Role role);
/* The reverse, for the kind "". Fills in the side and the name. */
bool predicate_method(Atoms *atoms, Atom predicate, Method *key);

Atom component_key(Atoms *atoms, const ClassDefinition *owner, Atom name);
/* A slot's name as it was written. */
Atom slot_key_name(Atoms *atoms, Atom key);
