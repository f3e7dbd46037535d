/* Breakpoints on calls, rules, lines and cycles, and their conditions. */
#include "emu/core/native/native.h"
#include "emu/jobs/system.h"
#include "emu/observe/debugger/inspection.h"
#include "emu/observe/debugger/state.h"
#include "emu/observe/place.h"
#include "emu/observe/source/condition.h"
#include "esp/compiler/base/nearest.h"
#include "esp/compiler/syntax/spelling.h"

static bool is_name_or_indicator(const char *wanted, const char *name, uint32_t arity)
{
    g_autofree char *indicator = g_strdup_printf("%s/%u", name, arity);
    return g_str_equal(wanted, name) || g_str_equal(wanted, indicator);
}

/* `tally:class make/2` is also known without any of its class, its side and its arity. */
static bool is_named(const Runtime *runtime, const Predicate *predicate, const char *wanted)
{
    g_autofree char *whole = predicate_label(runtime, predicate);
    const char *slash = strrchr(whole, '/');
    g_autoptr(GString) label = g_string_new_len(whole, slash ? slash - whole : -1);
    const char *class = predicate_class(runtime, predicate);
    const size_t prefix = class && g_str_has_prefix(whole, class) ? strlen(class) : 0;
    for (unsigned round = 0; round < 2; round++) {
        if (is_name_or_indicator(wanted, label->str, predicate->arity) ||
            (prefix && (is_name_or_indicator(wanted, label->str + prefix, predicate->arity) ||
                        is_name_or_indicator(wanted, label->str + prefix + 1, predicate->arity)))) {
            return true;
        }
        g_string_replace(label, ":class ", ":", 1);
    }
    return is_name_or_indicator(wanted, atom_name(runtime->atoms, predicate->name),
                                predicate->arity);
}

/* True at a head, and at the first goal on a line. Several points may share an address. */
static bool starts_line(const CodeBlock *block, Address address, const Breakpoint *breakpoint)
{
    const CodePoint *last = code_point_at(block, address);
    for (const CodePoint *point = last; point && block->start + point->offset == address;) {
        const CodePoint *previous = point > block->points ? point - 1 : NULL;
        if (point->line == breakpoint->line && g_strcmp0(point->file, breakpoint->text) == 0 &&
            (!previous || previous->line != point->line || point->filled == NOT_BETWEEN_GOALS)) {
            return true;
        }
        point = previous;
    }
    return false;
}

static bool is_set_at(const Runtime *runtime, const Breakpoint *breakpoint, Address address)
{
    if (breakpoint->kind == BREAK_CALL) {
        const Predicate *predicate = place_at(runtime, address).predicate;
        return predicate && is_named(runtime, predicate, breakpoint->text);
    }
    const CodeBlock *block = code_block_at(runtime, address);
    return breakpoint->kind == BREAK_LINE && block && starts_line(block, address, breakpoint);
}

static Mark make_mark(const Debugger *debugger, Address address)
{
    const Runtime *runtime = debugger->runtime;
    const CodeBlock *block = code_block_at(runtime, address);
    const Predicate *predicate = place_at(runtime, address).predicate;
    const char *goal = debugger->move.goal.name;
    Mark mark = {address, block && block->start == address,
                 goal && predicate && is_named(runtime, predicate, goal)};
    for (unsigned index = debugger->breakpoints->len; index-- > 0;) {
        const Breakpoint *breakpoint = debugger->breakpoints->pdata[index];
        if (is_set_at(runtime, breakpoint, address)) {
            *(breakpoint->kind == BREAK_CALL ? &mark.call : &mark.line) = breakpoint;
        }
    }
    return mark;
}

/* A dynamic clause's code moves, and has neither an entry nor lines. */
const Mark *mark_at(Debugger *debugger, Address address)
{
    static const Mark nothing = {0};
    if (address_space(address) != SPACE_CODE) {
        return &nothing;
    }
    Mark *mark = &debugger->marks[address % KEPT_MARKS];
    if (mark->address != address) {
        *mark = make_mark(debugger, address);
    }
    return mark;
}

void forget_marks(Debugger *debugger)
{
    memset(debugger->marks, 0, sizeof debugger->marks);
    if (debugger->runtime) {
        native_forget(&debugger->runtime->machine);
    }
}

/* A mark has only the oldest of the breakpoints there, whose condition may not hold. */
static bool is_marked(const Debugger *debugger, const Breakpoint *marked,
                      const Breakpoint *breakpoint)
{
    return marked == breakpoint ||
           (marked && (marked->test || marked->rule_test) &&
            is_set_at(debugger->runtime, breakpoint, debugger->moment.address));
}

static bool passes(const Debugger *debugger, const Condition *test)
{
    if (!test) {
        return true;
    }
    Arena arena = {0};
    g_autoptr(GArray) words = g_array_new(false, false, sizeof(Word));
    for (const char *name; (name = condition_word(test, words->len));) {
        WordView view;
        g_autofree char *problem = NULL;
        const bool exists =
            !g_str_equal(name, "_") && (view_variable(debugger, name, &arena, &view) ||
                                        view_expression(debugger, name, &arena, &view, &problem));
        const Word word = exists ? view.word : NO_WORD;
        g_array_append_val(words, word);
    }
    arena_free(&arena);
    const TermReader reader = reader_at_hand(debugger);
    return condition_holds(test, &reader, (const Word *)words->data);
}

static bool holds(Debugger *debugger, Breakpoint *breakpoint)
{
    const Moment *moment = &debugger->moment;
    switch (breakpoint->kind) {
    case BREAK_CALL:
        return moment->called &&
               is_marked(debugger, mark_at(debugger, moment->address)->call, breakpoint);
    case BREAK_LINE:
        return moment->between &&
               is_marked(debugger, mark_at(debugger, moment->address)->line, breakpoint);
    case BREAK_CYCLE:
        return counters_cycles(&moment->before) < breakpoint->cycle &&
               breakpoint->cycle <= counters_cycles(&moment->now);
    default:
        return check_watchpoint(debugger, breakpoint);
    }
}

const Breakpoint *check_breakpoints(Debugger *debugger)
{
    const Breakpoint *hit = NULL;
    for (unsigned index = debugger->breakpoints->len; index-- > 0;) {
        Breakpoint *breakpoint = debugger->breakpoints->pdata[index];
        if (holds(debugger, breakpoint) && passes(debugger, breakpoint->rule_test) &&
            passes(debugger, breakpoint->test)) {
            hit = breakpoint;
        }
    }
    return hit;
}

Breakpoint *add_breakpoint(Debugger *debugger, BreakpointKind kind, size_t size, const char *text)
{
    Breakpoint *breakpoint = g_malloc0(size);
    *breakpoint = (Breakpoint){++debugger->last_number, kind, g_strdup(text), .before = NO_WORD};
    g_ptr_array_add(debugger->breakpoints, breakpoint);
    forget_marks(debugger);
    return breakpoint;
}

void breakpoint_destroy(void *pointer)
{
    Breakpoint *breakpoint = pointer;
    if (breakpoint->kind == BREAK_WATCH) {
        release_watchpoint(breakpoint);
    }
    g_clear_pointer(&breakpoint->rule_test, condition_destroy);
    g_clear_pointer(&breakpoint->test, condition_destroy);
    g_free(breakpoint->rule);
    g_free(breakpoint->condition);
    g_free(breakpoint->text);
    g_free(breakpoint);
}

static void collect_name(const char *name, void *names)
{
    g_strv_builder_add(names, name);
}

/* NULL if some predicate has the name. */
static char *doubt_name(const Debugger *debugger, const char *name)
{
    const GPtrArray *predicates = program_predicates(debugger->runtime);
    for (unsigned index = 0; index < predicates->len; index++) {
        const Predicate *predicate = predicates->pdata[index];
        if (predicate_is_defined(predicate) && is_named(debugger->runtime, predicate, name)) {
            return NULL;
        }
    }
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    view_names(debugger, collect_name, builder);
    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *bare = g_strndup(name, strcspn(name, "/"));
    g_autofree char *hint = g_strv_contains((const char *const *)names, bare)
                                ? g_strdup("")
                                : suggestion(bare, "", (const char *const *)names);
    return g_strdup_printf("no predicate or method %s is defined so far%s", name, hint);
}

/* True if the text stands as a whole word in some file that has been loaded; with `own`, in one of
 * those that the job names. */
static bool is_written(const Debugger *debugger, const char *text, bool own)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *escaped = g_regex_escape_string(valid, -1);
    g_autofree char *pattern = g_strdup_printf("(?<!\\w)%s(?!\\w)", escaped);
    const GPtrArray *sources = diagnostics_sources(debugger->runtime->diagnostics);
    for (unsigned index = 0; index < sources->len; index++) {
        const Source *source = sources->pdata[index];
        if ((!own || g_strv_contains(operands(debugger->invocation->arguments), source->name)) &&
            g_regex_match_simple(pattern, source->text, 0, 0)) {
            return true;
        }
    }
    return false;
}

static const RuleFiring *rule_firing(const Debugger *debugger)
{
    for (const System *const *system = all_systems; *system; system++) {
        if (g_strcmp0((*system)->firing.job, debugger->invocation->job->usage.name) == 0) {
            return &(*system)->firing;
        }
    }
    return NULL;
}

const Breakpoint *debugger_break_at_rule(Debugger *debugger, const char *name, char **problem)
{
    const RuleFiring *firing = rule_firing(debugger);
    if (!firing || !debugger->runtime) {
        *problem = g_strdup("this job has no named rules; break at a clause by its line");
        return NULL;
    }
    g_autoptr(GString) text = g_string_new(firing->condition);
    g_autoptr(GString) atom = g_string_new(NULL);
    if (name[0] == '\'' || g_ascii_isdigit(name[0])) {
        g_string_append(atom, name);
    } else {
        write_quoted_atom(name, atom);
    }
    g_string_replace(text, "NAME", atom->str, 1);
    Condition *test = condition_read(text->str, problem);
    if (!test) {
        return NULL;
    }
    if (!is_written(debugger, name, true)) {
        *problem = g_strdup_printf("no rule %s is in the job's files", name);
    }
    Breakpoint *breakpoint = add_breakpoint(debugger, BREAK_CALL, sizeof(Breakpoint), firing->call);
    breakpoint->rule = g_strdup(name);
    breakpoint->rule_test = test;
    return breakpoint;
}

const Breakpoint *debugger_break_at_call(Debugger *debugger, const char *name, char **problem)
{
    *problem = debugger->runtime ? doubt_name(debugger, name) : NULL;
    return add_breakpoint(debugger, BREAK_CALL, sizeof(Breakpoint), name);
}

typedef struct {
    uint32_t wanted, nearest;
} LineSearch;

static bool consider_goal(const Term *term, void *context)
{
    LineSearch *search = context;
    if (term_is_control(term)) {
        return true;
    }
    /* The walk also meets the names of the control constructs. */
    const bool is_connective =
        term->kind == TERM_ATOM && term->atom >= ATOM_COMMA && term->atom <= ATOM_SOFT_ARROW;
    if (!is_connective && term->position.line >= search->wanted) {
        search->nearest = MIN(search->nearest, term->position.line);
    }
    return false;
}

/* UINT32_MAX if there is none. */
static uint32_t next_line_of_code(const Runtime *runtime, const char *file, uint32_t line)
{
    LineSearch search = {MAX(line, 1), UINT32_MAX};
    const GPtrArray *predicates = program_predicates(runtime);
    for (unsigned index = 0; index < predicates->len; index++) {
        const GArray *clauses = ((const Predicate *)predicates->pdata[index])->clauses;
        for (unsigned number = 0; clauses && number < clauses->len; number++) {
            const Clause *clause = &g_array_index(clauses, Clause, number);
            if (g_strcmp0(clause->file, file) == 0) {
                consider_goal(clause->head, &search);
                term_walk(clause->body ? clause->body : clause->head, consider_goal, &search);
            }
        }
    }
    return search.nearest;
}

const Breakpoint *debugger_break_at_line(Debugger *debugger, const char *file, uint32_t line,
                                         char **problem)
{
    const Source *source = debugger->runtime ? find_source(debugger->runtime, file) : NULL;
    *problem = NULL;
    if (!source) {
        *problem = g_strdup_printf("no file %s has been loaded", file);
        return NULL;
    }
    const uint32_t found = next_line_of_code(debugger->runtime, source->name, line);
    if (found == UINT32_MAX) {
        *problem = g_strdup_printf("%s has no static clause from line %u on", source->name, line);
        return NULL;
    }
    Breakpoint *breakpoint = add_breakpoint(debugger, BREAK_LINE, sizeof(Breakpoint), source->name);
    breakpoint->line = found;
    return breakpoint;
}

const Breakpoint *debugger_break_at_cycle(Debugger *debugger, uint64_t cycle)
{
    Breakpoint *breakpoint = add_breakpoint(debugger, BREAK_CYCLE, sizeof(Breakpoint), NULL);
    breakpoint->cycle = cycle;
    return breakpoint;
}

/* Gives NULL or a problem. */
static char *check_words(const Debugger *debugger, const Condition *test, bool *names_variables)
{
    const char *word;
    for (unsigned index = 0; (word = condition_word(test, index)); index++) {
        g_autofree char *root = g_strndup(word, strcspn(word, ".!"));
        if (g_regex_match_simple("^(_|A\\d+|#.*)$", root, 0, 0)) {
            continue;
        }
        Arena arena = {0};
        g_autofree char *problem = NULL;
        const bool is_variable = is_written(debugger, root, false);
        const bool is_known = is_variable || g_regex_match_simple("^Y\\d+$", root, 0, 0) ||
                              view_expression(debugger, root, &arena, &(WordView){0}, &problem);
        arena_free(&arena);
        if (!is_known) {
            return g_strdup_printf("no clause has a variable %s", root);
        }
        *names_variables |= is_variable;
    }
    return NULL;
}

char *debugger_set_condition(Debugger *debugger, unsigned number, const char *condition)
{
    Breakpoint *breakpoint = NULL;
    for (unsigned index = 0; debugger->runtime && index < debugger->breakpoints->len; index++) {
        Breakpoint *candidate = debugger->breakpoints->pdata[index];
        breakpoint = candidate->number == number ? candidate : breakpoint;
    }
    if (!breakpoint) {
        return g_strdup_printf("there is no breakpoint %u", number);
    }
    char *problem = NULL;
    bool names_variables = false;
    Condition *test = condition ? condition_read(condition, &problem) : NULL;
    problem = test ? check_words(debugger, test, &names_variables) : problem;
    if (problem) {
        g_clear_pointer(&test, condition_destroy);
        return problem;
    }
    g_clear_pointer(&breakpoint->test, condition_destroy);
    g_free(breakpoint->condition);
    breakpoint->test = test;
    breakpoint->condition = g_strdup(condition);
    breakpoint->names_variables = names_variables;
    return NULL;
}

bool debugger_delete(Debugger *debugger, unsigned number)
{
    for (unsigned index = 0; index < debugger->breakpoints->len; index++) {
        const Breakpoint *breakpoint = debugger->breakpoints->pdata[index];
        if (breakpoint->number != number) {
            continue;
        }
        Halt *const halts[] = {&debugger->halt, &debugger->move.arrival, &debugger->move.found};
        for (unsigned which = 0; which < G_N_ELEMENTS(halts); which++) {
            if (halts[which]->hit == breakpoint) {
                *halts[which] =
                    (Halt){OUTCOME_ARRIVED, NULL, halts[which]->step, halts[which]->port};
            }
        }
        g_ptr_array_remove_index(debugger->breakpoints, index);
        forget_marks(debugger);
        return true;
    }
    return false;
}

const GPtrArray *debugger_breakpoints(const Debugger *debugger)
{
    return debugger->breakpoints;
}

const Breakpoint *debugger_hit(const Debugger *debugger)
{
    return debugger->halt.hit;
}
