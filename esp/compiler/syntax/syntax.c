#include "esp/compiler/syntax/syntax.h"

Syntax *syntax_create(Atoms *atoms)
{
    Syntax *syntax = g_new0(Syntax, 1);
    syntax->atoms = atoms;
    syntax->operators[DIALECT_PROLOG] = operators_create(atoms, DIALECT_PROLOG);
    syntax->operators[DIALECT_ESP] = operators_create(atoms, DIALECT_ESP);
    syntax->conversions = g_hash_table_new(NULL, NULL);
    return syntax;
}

void syntax_destroy(Syntax *syntax)
{
    operators_destroy(syntax->operators[DIALECT_PROLOG]);
    operators_destroy(syntax->operators[DIALECT_ESP]);
    g_hash_table_destroy(syntax->conversions);
    g_free(syntax);
}
