/* Breakpoints on calls, lines and cycles. */
#include "emu/observe/debugger/inspection.h"
#include "emu/observe/debugger/state.h"
#include "emu/observe/place.h"
#include "esp/compiler/base/nearest.h"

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
        if (breakpoint->kind == BREAK_CALL && predicate &&
            is_named(runtime, predicate, breakpoint->text)) {
            mark.call = breakpoint;
        } else if (breakpoint->kind == BREAK_LINE && block &&
                   starts_line(block, address, breakpoint)) {
            mark.line = breakpoint;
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
}

static bool holds(Debugger *debugger, Breakpoint *breakpoint)
{
    const Moment *moment = &debugger->moment;
    switch (breakpoint->kind) {
    case BREAK_CALL:
        return moment->called && mark_at(debugger, moment->address)->call == breakpoint;
    case BREAK_LINE:
        return moment->between && mark_at(debugger, moment->address)->line == breakpoint;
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
        hit = holds(debugger, breakpoint) ? breakpoint : hit;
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
                *halts[which] = (Halt){OUTCOME_ARRIVED, NULL, halts[which]->step};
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
