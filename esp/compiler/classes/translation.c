#include "esp/compiler/classes/translation.h"

#include "esp/compiler/classes/expressions.h"
#include "esp/compiler/classes/inheritance.h"
#include "esp/compiler/classes/macros.h"
#include "esp/compiler/classes/names.h"

enum {
    DEEPEST_BANK = 200 /* of banks that wait for the banks that they use */
};

typedef struct {
    const EspContext *context;
    ClassDefinition *definition;
    GPtrArray *banks;
    unsigned depth;
} Translation;

static void translate_at_depth(const EspContext *context, ClassDefinition *definition,
                               unsigned depth);

static void gather_bank(const Translation *translation, const Mention *mention)
{
    const EspContext *context = translation->context;
    if (translation->depth == DEEPEST_BANK) {
        report_error(context->diagnostics, translation->definition->file, mention->position,
                     "macro banks use one another more than %d deep", DEEPEST_BANK);
        return;
    }
    ClassDefinition *bank = context->find(context->host, mention->reference);
    const Lineage *lineage = bank ? lineage_of(context, bank) : NULL;
    Atom missing = lineage ? lineage->missing : mention->reference;
    if (missing != ATOM_NIL) {
        report_warning(context->diagnostics, translation->definition->file, mention->position,
                       "the macro bank %s is not loaded, so its macros stay unexpanded",
                       atom_name(context->atoms, reference_text(context->atoms, missing)));
    }
    for (guint i = 0; lineage && i < lineage->order->len; i++) {
        ClassDefinition *ancestor = g_ptr_array_index(lineage->order, i);
        if (ancestor->is_bank && ancestor != translation->definition &&
            !g_ptr_array_find(translation->banks, ancestor, NULL)) {
            translate_at_depth(context, ancestor, translation->depth + 1);
            g_ptr_array_add(translation->banks, ancestor);
        }
    }
}

static void insert_clauses(ClassDefinition *definition, guint at, const GArray *clauses)
{
    g_array_insert_vals(definition->clauses, at, clauses->data, clauses->len);
    for (guint i = 0; i < clauses->len; i++) {
        declare_clause(definition, &g_array_index(clauses, SourceClause, i));
    }
}

static void take_insertions(const Translation *translation)
{
    ClassDefinition *definition = translation->definition;
    guint front = 0;
    for (guint i = 0; i < translation->banks->len && !definition->is_bank; i++) {
        const ClassDefinition *bank = g_ptr_array_index(translation->banks, i);
        insert_clauses(definition, front, bank->leading);
        insert_clauses(definition, definition->clauses->len, bank->trailing);
        front += bank->leading->len;
    }
}

static bool translate(const Translation *translation, SourceClause source, Clause *clause)
{
    Rewriting rewriting = {.context = translation->context,
                           .owner = translation->definition,
                           .file = translation->definition->file,
                           .variable_count = source.variable_count};
    if (translation->banks->len > 0) {
        expand_macros(&rewriting, translation->banks, &source);
    }
    *clause = lower_clause(&rewriting, &source);
    return !rewriting.failed;
}

static void hand_over(const Translation *translation, const Clause *clause, Origin origin)
{
    const EspContext *context = translation->context;
    context->add_clause(context->host, translation->definition, clause, origin);
}

static void translate_clause(const Translation *translation, const SourceClause *source)
{
    const EspContext *context = translation->context;
    Method key = {source->side, term_name(source->head), term_arity(source->head), NULL, 0, 0};
    Clause clause;
    if (!translate(translation, *source, &clause)) {
        return;
    }
    if (source->role == ROLE_LOCAL) {
        hand_over(translation, &clause, ORIGIN_LOCAL);
        return;
    }
    Atom name = method_predicate_name(context->atoms, role_kind(source->role), key.side, key.name);
    clause.head = renamed(context->arena, clause.head, name);
    Method *method = add_method(translation->definition, &key);
    method->has_before |= source->role == ROLE_BEFORE;
    method->has_after |= source->role == ROLE_AFTER;
    if (source->role == ROLE_PRIMARY) {
        g_array_append_val(method->primaries, clause);
    }
    hand_over(translation, &clause, ORIGIN_METHOD);
}

/* The initial value is the argument of a clause, unless it comes out as a constant. Only the
 * first answer counts. */
static void translate_slot(const Translation *translation, SlotDefinition *slot)
{
    const EspContext *context = translation->context;
    Atom name =
        atom_printf(context->atoms, "initial %s%s", slot->side == SIDE_CLASS ? "class " : "",
                    atom_name(context->atoms, slot->name));
    SourceClause source = {.head = placed(TERM(context->arena, name, slot->value), slot->position),
                           .body = slot->body,
                           .variable_count = slot->variable_count};
    Clause clause;
    if (!translate(translation, source, &clause)) {
        return;
    }
    if (!clause.body && term_variable_count(clause.head) == 0) {
        slot->constant = term_argument(clause.head, 0);
        return;
    }
    Goals body = {0};
    goals_add(context->arena, &body, clause.body);
    goals_add(context->arena, &body, placed(term_atom(context->arena, ATOM_CUT), slot->position));
    clause.body = body.first;
    slot->initialiser = name;
    hand_over(translation, &clause, ORIGIN_LOCAL);
}

/* See condition_goal in macros.c. */
static void translate_condition(const Translation *translation, MacroRule *rule, guint number)
{
    Arena *arena = translation->context->arena;
    rule->test = atom_printf(translation->context->atoms, "condition %u", number);
    Term *head = placed(term_vector(arena, rule->variable_count + 2), rule->pattern->position);
    head->elements[0] = term_atom(arena, rule->test);
    head->elements[1] = term_variable(arena, rule->variable_count);
    for (uint32_t i = 0; i < rule->variable_count; i++) {
        head->elements[i + 2] = term_variable(arena, i);
    }
    SourceClause source = {
        .head = head, .body = rule->condition, .variable_count = rule->variable_count + 1};
    Clause clause;
    if (translate(translation, source, &clause)) {
        hand_over(translation, &clause, ORIGIN_LOCAL);
    }
}

static void translate_at_depth(const EspContext *context, ClassDefinition *definition,
                               unsigned depth)
{
    if (definition->translation_begun) {
        return;
    }
    definition->translation_begun = true;
    g_autoptr(GPtrArray) banks = g_ptr_array_new();
    Translation translation = {context, definition, banks, depth};
    for (guint i = 0; i < definition->banks->len; i++) {
        gather_bank(&translation, &g_array_index(definition->banks, Mention, i));
    }
    take_insertions(&translation);
    for (guint i = 0; i < definition->slots->len; i++) {
        SlotDefinition *slot = &g_array_index(definition->slots, SlotDefinition, i);
        if (slot->value) {
            translate_slot(&translation, slot);
        }
    }
    for (guint i = 0; i < definition->rules->len; i++) {
        MacroRule *rule = &g_array_index(definition->rules, MacroRule, i);
        if (rule->condition) {
            translate_condition(&translation, rule, i + 1);
        }
    }
    for (guint i = 0; i < definition->clauses->len; i++) {
        /* A copy, since a macro may add to the array. */
        SourceClause source = g_array_index(definition->clauses, SourceClause, i);
        translate_clause(&translation, &source);
    }
    definition->translation_done = true;
}

void translate_definition(const EspContext *context, ClassDefinition *definition)
{
    translate_at_depth(context, definition, 0);
}

bool translate_goal(const EspContext *context, Term *head, Term *goal, const char *file,
                    Clause *clause)
{
    Rewriting rewriting = {.context = context,
                           .file = file,
                           .variable_count =
                               MAX(term_variable_count(head), term_variable_count(goal))};
    SourceClause source = {.head = term_atom(context->arena, ATOM_TRUE), .body = goal};
    *clause = lower_clause(&rewriting, &source);
    clause->head = head;
    return !rewriting.failed;
}
