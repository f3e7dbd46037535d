#include "esp/compiler/syntax/operators.h"

#include <string.h>

struct Operators {
    GPtrArray *entries;
    GHashTable *by_name;
};

typedef struct {
    unsigned priority;
    OperatorType type;
    const char *names;
} Row;

/* ISO's table with its corrigenda, and `:`, `*->` and `xor`. */
static const Row prolog_rows[] = {
    {1200, OPERATOR_XFX, ":- -->"},
    {1200, OPERATOR_FX, ":- ?-"},
    {1105, OPERATOR_XFY, "|"},
    {1100, OPERATOR_XFY, ";"},
    {1050, OPERATOR_XFY, "-> *->"},
    {1000, OPERATOR_XFY, ","},
    {900, OPERATOR_FY, "\\+"},
    {700, OPERATOR_XFX, "= \\= == \\== @< @> @=< @>= =.. is =:= =\\= < > =< >="},
    {600, OPERATOR_XFY, ":"},
    {500, OPERATOR_YFX, "+ - /\\ \\/ xor"},
    {400, OPERATOR_YFX, "* / // rem mod div << >>"},
    {200, OPERATOR_XFX, "**"},
    {200, OPERATOR_XFY, "^"},
    {200, OPERATOR_FY, "- + \\"},
    {0}};

/* As reported of the ESP manuals. Ours: the ISO operators that ESP lacked, and the signs' 200. */
static const Row esp_rows[] = {
    {1150, OPERATOR_XFY, "; |"},
    {1100, OPERATOR_XFX, ":- -->"},
    {1100, OPERATOR_FX, ":- ?-"},
    {1099, OPERATOR_XFX, "=> ==>"},
    {1098, OPERATOR_YFX, "when where with by"},
    {1040, OPERATOR_XFY, "-> *->"},
    {1000, OPERATOR_XFY, ","},
    {999, OPERATOR_FY, "` ``"},
    {900, OPERATOR_FY, "\\+"},
    {700, OPERATOR_XFX, "= \\= == \\== @< @> @=< @>= =.. is := =:= =\\= < > =< >="},
    {500, OPERATOR_YFX, "+ - /\\ \\/ xor"},
    {400, OPERATOR_YFX, "* / // rem mod div << >>"},
    {200, OPERATOR_XFX, "**"},
    {200, OPERATOR_XFY, "^"},
    {200, OPERATOR_YFX, "!"},
    {200, OPERATOR_FY, "- + \\"},
    {100, OPERATOR_XFY, ":"},
    {100, OPERATOR_FY, ":"},
    {90, OPERATOR_XFY, "#"},
    {90, OPERATOR_FY, "#"},
    {50, OPERATOR_XFX, "##"},
    {0}};

static const char *const type_names[] = {"fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"};

static Operators *create_empty(void)
{
    Operators *operators = g_new(Operators, 1);
    operators->entries = g_ptr_array_new_with_free_func(g_free);
    operators->by_name = g_hash_table_new(NULL, NULL);
    return operators;
}

static OperatorEntry *entry_for(Operators *operators, Atom name)
{
    OperatorEntry *entry = g_hash_table_lookup(operators->by_name, GUINT_TO_POINTER(name));
    if (!entry) {
        entry = g_new0(OperatorEntry, 1);
        entry->name = name;
        g_ptr_array_add(operators->entries, entry);
        g_hash_table_insert(operators->by_name, GUINT_TO_POINTER(name), entry);
    }
    return entry;
}

Operators *operators_create(Atoms *atoms, Dialect dialect)
{
    Operators *operators = create_empty();
    for (const Row *row = dialect == DIALECT_ESP ? esp_rows : prolog_rows; row->names; row++) {
        g_auto(GStrv) names = g_strsplit(row->names, " ", -1);
        for (char **name = names; *name; name++) {
            operators_define(operators, atom_intern(atoms, *name), row->type, row->priority);
        }
    }
    return operators;
}

Operators *operators_copy(const Operators *operators)
{
    Operators *copy = create_empty();
    for (unsigned index = 0; index < operators->entries->len; index++) {
        const OperatorEntry *entry = operators->entries->pdata[index];
        *entry_for(copy, entry->name) = *entry;
    }
    return copy;
}

void operators_destroy(Operators *operators)
{
    g_hash_table_destroy(operators->by_name);
    g_ptr_array_unref(operators->entries);
    g_free(operators);
}

void operators_define(Operators *operators, Atom name, OperatorType type, unsigned priority)
{
    entry_for(operators, name)->as[operator_fixity(type)] = (Operator){priority, type};
}

const OperatorEntry *operators_find(const Operators *operators, Atom name)
{
    const OperatorEntry *entry = g_hash_table_lookup(operators->by_name, GUINT_TO_POINTER(name));
    bool defined = entry && (entry->as[PREFIX].priority || entry->as[INFIX].priority ||
                             entry->as[POSTFIX].priority);
    return defined ? entry : NULL;
}

const GPtrArray *operators_entries(const Operators *operators)
{
    return operators->entries;
}

const char *operator_type_name(OperatorType type)
{
    return type_names[type];
}

bool operator_type_named(const char *name, OperatorType *type)
{
    for (size_t index = 0; index < G_N_ELEMENTS(type_names); index++) {
        if (strcmp(name, type_names[index]) == 0) {
            *type = (OperatorType)index;
            return true;
        }
    }
    return false;
}
