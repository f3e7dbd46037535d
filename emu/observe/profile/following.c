/* Follows calls, returns and backtracking. The focus is saved and restored just where the machine
 * saves and restores its own state: with the environment at a call, and with each choice point. So
 * cuts, last calls and exceptions need no care of their own. */
#include "emu/observe/profile/state.h"

/* The cells that shadow one word of the local stack. */
enum {
    CELL_CONTEXT,
    CELL_CALL,
    CELL_TRAIL, /* of a choice point: the length of the shadow's trail */
    CELL_EVENTS
};

typedef struct {
    Address frame;
    unsigned kind;
    ProfileRow *event;
} TrailEntry;

void shadow_destroy(Shadow *shadow)
{
    g_free((void *)shadow->cells);
    g_clear_pointer(&shadow->trail, g_array_unref);
    *shadow = (Shadow){0};
}

static __attribute__((noinline)) void grow(Shadow *shadow, size_t index)
{
    const size_t width = (CELL_EVENTS + shadow->kinds) * sizeof(void *);
    const size_t words = index + index / 2 + PAGE_WORDS;
    shadow->cells = (void **)g_realloc_n((void *)shadow->cells, words, width);
    memset((char *)shadow->cells + shadow->words * width, 0, (words - shadow->words) * width);
    shadow->words = words;
}

static inline void **cells_of(Shadow *shadow, Address frame)
{
    const size_t index = frame - MIN(frame, space_origin(SPACE_LOCAL));
    if (index >= shadow->words) {
        grow(shadow, index);
    }
    return shadow->cells + index * (CELL_EVENTS + shadow->kinds);
}

static inline void **save(Profile *profile, Address frame)
{
    void **cells = cells_of(&profile->shadow, frame);
    cells[CELL_CONTEXT] = profile->focus.context;
    if (profile->call) {
        hold_call(profile, (ProfileCall **)&cells[CELL_CALL], profile->call);
    }
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        cells[CELL_EVENTS + kind] = profile->focus.events[kind];
    }
    return cells;
}

static void save_choice(Profile *profile, Address choice)
{
    save(profile, choice)[CELL_TRAIL] = GUINT_TO_POINTER(profile->shadow.trail->len);
}

/* A frame that was made outside the measured phases has no focus, and changes nothing. */
static inline void restore(Profile *profile, Address frame)
{
    void **cells = cells_of(&profile->shadow, frame);
    if (cells[CELL_CONTEXT]) {
        profile->focus.context = cells[CELL_CONTEXT];
        if (cells[CELL_CALL]) {
            hold_call(profile, &profile->call, cells[CELL_CALL]);
        } else if (profile->call) {
            begin_call(profile, CALL_NONE);
        }
        for (unsigned kind = 0; kind < profile->kind_count; kind++) {
            profile->focus.events[kind] = cells[CELL_EVENTS + kind];
        }
    }
}

void follow_begin(Profile *profile)
{
    Shadow *shadow = &profile->shadow;
    if (!shadow->trail || shadow->kinds != profile->kind_count) {
        shadow_destroy(shadow);
        shadow->kinds = profile->kind_count;
        shadow->trail = g_array_new(FALSE, FALSE, sizeof(TrailEntry));
    }
    profile->focus.context = profile->tree.root;
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        profile->focus.events[kind] = event_named(profile, kind, NO_EVENT);
    }
    profile->known_choice = profile->runtime->machine.registers.B;
    if (profile->options.call_ended && profile->counting) {
        begin_call(profile, CALL_NONE);
    }
}

void follow_end(Profile *profile)
{
    for (size_t word = 0; profile->call && word < profile->shadow.words; word++) {
        void **cells = cells_of(&profile->shadow, LOCAL_ORIGIN + word);
        hold_call(profile, (ProfileCall **)&cells[CELL_CALL], NULL);
    }
    hold_call(profile, &profile->call, NULL);
}

static void redo(Profile *profile, const Machine *machine)
{
    Shadow *shadow = &profile->shadow;
    const Address choice = machine->registers.B;
    restore(profile, choice);
    const unsigned length = GPOINTER_TO_UINT(cells_of(shadow, choice)[CELL_TRAIL]);
    while (shadow->trail->len > length) {
        const TrailEntry entry = g_array_index(shadow->trail, TrailEntry, shadow->trail->len - 1);
        cells_of(shadow, entry.frame)[CELL_EVENTS + entry.kind] = entry.event;
        g_array_set_size(shadow->trail, shadow->trail->len - 1);
    }
    /* It may be dropped now, and another pushed lower down. */
    profile->known_choice = frame_address(machine, choice, CHOICE_B);
}

/* Events that last to the end of the clause change its environment's focus. */
static void begin_lasting_events(Profile *profile, const Edge *edge, const Arrival *arrival)
{
    const Focus before = profile->focus;
    const unsigned changed = events_obey(profile, edge->declarations, DECLARE_FROM, arrival);
    for (unsigned kind = 0; kind < profile->kind_count; kind++) {
        if (changed >> kind & 1 && arrival->frame < profile->runtime->machine.registers.B) {
            TrailEntry entry = {arrival->frame, kind, before.events[kind]};
            g_array_append_val(profile->shadow.trail, entry);
        }
    }
}

static __attribute__((noinline)) void complete_edge(Profile *profile, Edge *edge)
{
    const Routine *callee = routine_at(profile->routines, profile->runtime, edge->target);
    edge->to = call_tree_enter(&profile->tree, edge->from, callee, edge->site);
    edge->declarations = events_of_call(profile, edge->from->routine, callee);
}

static inline void call(Profile *profile, const Arrival *arrival, bool returns, bool is_part,
                        bool inferred)
{
    Context *from = profile->focus.context;
    /* A disjunction is part of its clause, and a demon is a method of its own. */
    if (is_part &&
        (address_space(arrival->address) != SPACE_CODE ||
         routine_at(profile->routines, profile->runtime, arrival->address) == from->routine)) {
        if (returns) {
            save(profile, arrival->frame);
        }
        return;
    }
    const Ledger *ledger = (const Ledger *)profile->runtime->machine.ledger;
    Edge *edge = call_tree_edge(&profile->tree, from, arrival->address,
                                ledger ? ledger->line->site : (Site){0});
    if (!edge->to) {
        complete_edge(profile, edge);
    }
    edge->calls += profile->counting;
    if (edge->declarations) {
        if (returns) {
            begin_lasting_events(profile, edge, arrival);
        } else {
            events_obey(profile, edge->declarations, DECLARE_FROM, arrival);
        }
    }
    if (returns) {
        save(profile, arrival->frame);
    }
    profile->focus.context = edge->to;
    if (profile->call) {
        begin_call(profile, inferred ? CALL_INFERENCE : CALL_OTHER);
    }
    if (edge->declarations) {
        events_obey(profile, edge->declarations, DECLARE_DURING, arrival);
        events_obey(profile, edge->declarations, DECLARE_COUNT, arrival);
    }
}

/* The host makes the call of a goal with more arguments than there are registers. */
static bool host_has_called(const Machine *machine)
{
    return instruction_opcode(machine->watched) == OPCODE_PREDICATE_CALL &&
           machine->registers.IR != machine->watched;
}

void follow(Profile *profile, const Machine *machine, bool inferred)
{
    for (Address choice = machine->registers.B; choice > profile->known_choice;
         choice = frame_address(machine, choice, CHOICE_B)) {
        save_choice(profile, choice);
    }
    profile->known_choice = machine->registers.B;
    if (opcode_transfer(instruction_opcode(machine->registers.IR)) == TRANSFER_REDO) {
        redo(profile, machine);
        return;
    }
    const Arrival arrival = arrival_of(machine);
    if (arrival.address == SEQUENCE_CALL || arrival.address == SEQUENCE_CALL_PART) {
        save_choice(profile, machine->registers.B); /* the bottom of a new query */
        return;
    }
    const Transfer transfer = last_transfer(machine);
    const bool is_part = transfer == TRANSFER_PART || transfer == TRANSFER_LAST_PART;
    if (transfer == TRANSFER_RETURN) {
        restore(profile, arrival.frame);
    } else if (inferred || is_part || host_has_called(machine)) {
        call(profile, &arrival, transfer == TRANSFER_CALL || transfer == TRANSFER_PART, is_part,
             inferred);
    }
}
