#include "esp/compiler/classes/names.h"

static const char *const side_prefixes[SIDE_COUNT] = {"class :", ":"};

Atom reference_atom(Atoms *atoms, Reference reference)
{
    if (reference.package == ATOM_NIL) {
        return reference.name;
    }
    return atom_printf(atoms, "%s%s%s", atom_name(atoms, reference.package),
                       reference.qualified ? "##" : "#?", atom_name(atoms, reference.name));
}

Reference reference_of(Atoms *atoms, Atom atom)
{
    const char *text = atom_name(atoms, atom);
    const char *mark = strchr(text, '#');
    if (!mark || (mark[1] != '#' && mark[1] != '?')) {
        return (Reference){.name = atom, .package = ATOM_NIL};
    }
    return (Reference){.name = atom_intern(atoms, mark + 2),
                       .package = atom_printf(atoms, "%.*s", (int)(mark - text), text),
                       .qualified = mark[1] == '#'};
}

Atom reference_text(Atoms *atoms, Atom atom)
{
    Reference reference = reference_of(atoms, atom);
    return reference.qualified ? atom : reference.name;
}

bool term_reference(Atoms *atoms, const Term *term, Atom package, Atom *reference)
{
    if (term_is(term, ATOM_HASH, 1)) {
        term = term_argument(term, 0);
    }
    if (term->kind == TERM_ATOM) {
        *reference = reference_atom(atoms, (Reference){term->atom, package, false});
        return true;
    }
    if (!term_is(term, atom_intern(atoms, "##"), 2)) {
        return false;
    }
    const Term *qualifier = term_argument(term, 0);
    const Term *name = term_argument(term, 1);
    if (qualifier->kind != TERM_ATOM || name->kind != TERM_ATOM) {
        return false;
    }
    *reference = reference_atom(atoms, (Reference){name->atom, qualifier->atom, true});
    return true;
}

Atom qualifier_module(Atoms *atoms, Atom reference)
{
    return atom_printf(atoms, "#%s", atom_name(atoms, reference));
}

bool module_qualifier(Atoms *atoms, Atom module, Atom *reference)
{
    const char *text = atom_name(atoms, module);
    if (text[0] != '#') {
        return false;
    }
    *reference = atom_intern(atoms, text + 1);
    return true;
}

Atom method_predicate_name(Atoms *atoms, const char *kind, Side side, Atom name)
{
    return atom_printf(atoms, "%s%s%s", kind, side_prefixes[side], atom_name(atoms, name));
}

const char *role_kind(Role role)
{
    if (role == ROLE_BEFORE) {
        return "before ";
    }
    return role == ROLE_AFTER ? "after " : "";
}

bool predicate_method(Atoms *atoms, Atom predicate, Method *key)
{
    const char *text = atom_name(atoms, predicate);
    for (Side side = SIDE_CLASS; side < SIDE_COUNT; side++) {
        if (g_str_has_prefix(text, side_prefixes[side])) {
            key->side = side;
            key->name = atom_intern(atoms, text + strlen(side_prefixes[side]));
            return true;
        }
    }
    return false;
}

Atom component_key(Atoms *atoms, const ClassDefinition *owner, Atom name)
{
    return atom_printf(atoms, "%s of %s", atom_name(atoms, name), atom_name(atoms, owner->module));
}

Atom slot_key_name(Atoms *atoms, Atom key)
{
    const char *text = atom_name(atoms, key);
    const char *mark = g_strrstr(text, " of ");
    return mark ? atom_printf(atoms, "%.*s", (int)(mark - text), text) : key;
}
