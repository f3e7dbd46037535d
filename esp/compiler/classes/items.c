#include "esp/compiler/classes/items.h"

#include "esp/compiler/classes/goals.h"

static void reject(const Item *item, const Term *term, const char *message)
{
    report_error(item->context->diagnostics, item->definition->file, term->position, "%s", message);
}

/* Leaves the left operand in *term and gives the right one, or NULL for any other term. */
static Term *split(Term **term, Atom name)
{
    if (!term_is(*term, name, 2)) {
        return NULL;
    }
    Term *right = term_argument(*term, 1);
    *term = term_argument(*term, 0);
    return right;
}

/* `s is c` means `s := V :- :new(#c, V)`. */
static void initialise_with_instance(const Item *item, SlotDefinition *slot, Term *class_name)
{
    Arena *arena = item->context->arena;
    Position position = class_name->position;
    if (!term_is(class_name, ATOM_HASH, 1)) {
        class_name = placed(TERM(arena, ATOM_HASH, class_name), position);
    }
    slot->value = term_variable(arena, slot->variable_count++);
    Term *message = TERM(arena, item->context->names.new, class_name, slot->value);
    slot->body = placed(TERM(arena, ATOM_COLON, placed(message, position)), position);
}

static void take_slot(const Item *item, Term *term, Term *body, bool is_component)
{
    SlotDefinition slot = {.side = item->side,
                           .is_component = is_component,
                           .variable_count = item->variable_count,
                           .initialiser = ATOM_NIL};
    slot.body = body ? body : split(&term, ATOM_NECK);
    slot.value = split(&term, item->context->names.assign);
    if (slot.body && !slot.value) {
        reject(item, term, "a slot with a goal is written (name := Value :- Goal)");
        return;
    }
    Term *class_name = slot.value ? NULL : split(&term, ATOM_IS);
    if (class_name) {
        initialise_with_instance(item, &slot, class_name);
    }
    /* (a, b) := 0 gives each name the value. */
    for (Term *rest = term; rest;) {
        Term *name = rest;
        rest = split(&name, ATOM_COMMA);
        if (name->kind != TERM_ATOM) {
            reject(item, name, "expected a slot: name, name := Value or name is class");
            return;
        }
        slot.name = name->atom;
        slot.position = name->position;
        g_array_append_val(item->definition->slots, slot);
    }
}

void take_slots(const Item *item, bool are_components)
{
    Term *rest = item->term;
    Term *last_body = split(&rest, ATOM_NECK);
    while (rest) {
        Term *slot = rest;
        rest = split(&slot, ATOM_COMMA);
        take_slot(item, slot, rest ? NULL : last_body, are_components);
    }
}

static const char *local_head_fault(const Term *head)
{
    if (term_is(head, ATOM_COLON, 1)) {
        return "a method must stand before `local`";
    }
    if (!term_is_callable(head)) {
        return "the head of a clause must be an atom or a compound term";
    }
    if (term_is(head, ATOM_COMMA, 2) || term_is(head, ATOM_SEMICOLON, 2)) {
        return "this is a body without a head; a disjunction needs parentheses";
    }
    return NULL;
}

static const char *method_head_fault(const Term *head)
{
    if (!term_is(head, ATOM_COLON, 1)) {
        return "expected a method, :name(Receiver, ...); a predicate stands after `local`, and a "
               "disjunction needs parentheses";
    }
    const Term *message = term_argument(head, 0);
    if (!term_is_compound(message) || term_arity(message) == 0) {
        return "a method's first argument is its receiver: write :name(Receiver, ...)";
    }
    return NULL;
}

void take_clause(const Item *item, Role role)
{
    SourceClause clause = {.role = role,
                           .side = item->side,
                           .head = item->term,
                           .variable_count = item->variable_count};
    clause.body = split(&clause.head, ATOM_NECK);
    const char *fault =
        role == ROLE_LOCAL ? local_head_fault(clause.head) : method_head_fault(clause.head);
    if (fault) {
        reject(item, clause.head, fault);
        return;
    }
    if (role == ROLE_LOCAL) {
        add_local(item->definition, term_name(clause.head), term_arity(clause.head));
    } else {
        clause.head = placed(term_argument(clause.head, 0), clause.head->position);
    }
    g_array_append_val(item->definition->clauses, clause);
}

void take_rule(const Item *item)
{
    const Vocabulary *names = &item->context->names;
    MacroRule rule = {.pattern = item->term, .variable_count = item->variable_count};
    rule.condition = split(&rule.pattern, ATOM_NECK);
    rule.expansion = split(&rule.pattern, names->rule);
    if (!rule.expansion) {
        reject(item, item->term,
               "expected a macro: Pattern => Expansion [when Goals] [where Goals] [:- Condition]");
        return;
    }
    rule.before = split(&rule.expansion, names->when);
    rule.after = split(&rule.expansion, names->where);
    if (!rule.before) {
        rule.before = split(&rule.expansion, names->when);
    }
    if (is_quotation(names, rule.pattern)) {
        rule.pattern = term_argument(rule.pattern, 0);
    }
    g_array_append_val(item->definition->rules, rule);
}
