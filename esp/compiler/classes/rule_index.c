#include "esp/compiler/classes/rule_index.h"

enum {
    UNFILED = 0,
    FILED_ELEMENTS = 2
};

static guint top_hash(const Term *term)
{
    switch (term->kind) {
    case TERM_ATOM:
        return term->atom;
    case TERM_INTEGER:
        return (guint)term->integer;
    default:
        return term->kind;
    }
}

/* UNFILED if a variable stands where the key looks. */
static gpointer filing_key(const Term *term)
{
    bool is_open = term->kind == TERM_VARIABLE;
    guint hash = top_hash(term);
    for (uint32_t i = 0; term_is_structure(term) && i < MIN(term->length, FILED_ELEMENTS); i++) {
        is_open |= term->elements[i]->kind == TERM_VARIABLE;
        hash = hash * 31 + top_hash(term->elements[i]);
    }
    return GUINT_TO_POINTER(is_open ? UNFILED : hash * 2 + 1);
}

void add_rule(ClassDefinition *bank, const MacroRule *rule)
{
    gpointer key = filing_key(rule->pattern);
    GArray *numbers = g_hash_table_lookup(bank->rule_index, key);
    if (!numbers) {
        numbers = g_array_new(false, false, sizeof(guint));
        g_hash_table_insert(bank->rule_index, key, numbers);
    }
    g_array_append_val(numbers, bank->rules->len);
    g_array_append_vals(bank->rules, rule, 1);
}

Candidates candidates_for(const ClassDefinition *bank, const Term *term)
{
    gpointer key = filing_key(term);
    gpointer unfiled = GUINT_TO_POINTER(UNFILED);
    return (Candidates){
        .rules = bank->rules,
        .numbers = {key == unfiled ? NULL : g_hash_table_lookup(bank->rule_index, key),
                    g_hash_table_lookup(bank->rule_index, unfiled)}};
}

static guint waiting(const Candidates *candidates, unsigned list)
{
    const GArray *numbers = candidates->numbers[list];
    guint next = candidates->next[list];
    return numbers && next < numbers->len ? g_array_index(numbers, guint, next) : G_MAXUINT;
}

const MacroRule *next_candidate(Candidates *candidates)
{
    unsigned list = waiting(candidates, 1) < waiting(candidates, 0);
    guint number = waiting(candidates, list);
    if (number == G_MAXUINT) {
        return NULL;
    }
    candidates->next[list]++;
    return &g_array_index(candidates->rules, MacroRule, number);
}
