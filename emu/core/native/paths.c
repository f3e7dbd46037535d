/* Grows a path along the likeliest ways.
 *
 * Paths may meet where the machine may pause: before an instruction, or at the head of a loop. A
 * path that brings much of the traffic to such a junction gets its own copy of what follows, and
 * keeps what it knows. The first that does not forgets nearly all, and later ones jump to its code.
 * So the code stays in proportion to the program.
 */
#include "emu/core/native/translation.h"

/* When a path gets its own copy: if it brings this share of the traffic, and there are no more
 * copies than this. Each turn of a loop is a copy, and the host predicts short loops best written
 * out. */
typedef struct {
    float share;
    unsigned most;
} Copying;

static const Copying OF_INSTRUCTION = {0.2F, 4}, OF_LOOP = {0.02F, 12};
/* A path that brings nearly all the unclaimed traffic gets one too, unless that is next to none. */
static const float NEARLY_ALL = 0.7F, NEXT_TO_NONE = 0.15F;

bool has_room(const Translation *translation)
{
    enum {
        SPARE_BYTES = 1 << 18,
        SPARE_RECORDS = 1 << 11
    };
    const unsigned records = MAX(MAX(translation->exit_count, translation->junction_count),
                                 MAX(translation->bill_count, translation->constant_count));
    return translation->code + SPARE_BYTES < translation->code_space + CODE_BYTES &&
           translation->aside + SPARE_BYTES < translation->aside_space + CODE_BYTES &&
           records + SPARE_RECORDS < MOST_RECORDS &&
           translation->survey.count + SPARE_RECORDS < MOST_SPOTS;
}

bool may_translate(const Translation *translation, Address address)
{
    const Observer *observer = translation->observer;
    return address >= translation->machine->rewritten_top &&
           !(observer && observer->cares_for && observer->cares_for(observer->context, address));
}

static Address known_address(const State *state, RegisterNumber number)
{
    return is_constant(state->values[number]) ? state->values[number].number : 0;
}

static Junction *junction_at(Translation *translation, Spot *spot, FlagKnowledge writing)
{
    const State *state = &translation->state;
    const Junction wanted = {{state->account,
                              known_address(state, REGISTER_P),
                              state->flags[1] ? known_address(state, REGISTER_ELSE) : 0,
                              {writing, state->flags[1]}},
                             .next = spot->junctions};
    Junction *junction = spot->junctions;
    while (junction && memcmp(&junction->key, &wanted.key, sizeof wanted.key) != 0) {
        junction = junction->next;
    }
    if (!junction) {
        junction = spot->junctions = &translation->junctions[translation->junction_count++];
        *junction = wanted;
    }
    return junction;
}

static void settle(Translation *translation, uint32_t live, FlagKnowledge writing)
{
    State *state = &translation->state;
    check_touches(translation);
    count_bills(translation);
    settle_registers(translation, live);
    state->flags[0] = writing;
    state->block = state->step == STEP_DISPATCH ? state->block : 0;
}

static void pass_place(Translation *translation)
{
    State *state = &translation->state;
    if (state->elapsed >= CLOCK_MARGIN) {
        check_clock(translation, NULL);
    }
    state->places |= UINT64_C(1) << state->elapsed;
}

/* False if the path has ended. `traffic` is the weight of all that come here in such a state. */
static bool pass_junction(Translation *translation, Spot *spot, uint32_t live,
                          FlagKnowledge writing, float traffic)
{
    State *state = &translation->state;
    Junction *junction = junction_at(translation, spot, writing);
    if (junction->code) {
        settle(translation, live, writing);
        check_clock(translation, junction->code);
        return false;
    }
    const Copying copying = state->step == STEP_DISPATCH ? OF_INSTRUCTION : OF_LOOP;
    const float unclaimed = MAX(traffic - junction->claimed, traffic * NEXT_TO_NONE);
    if (junction->copies < copying.most &&
        state->weight >= MIN(unclaimed * NEARLY_ALL, traffic * copying.share)) {
        state->weight = MIN(state->weight, unclaimed);
        junction->copies++;
        junction->claimed += state->weight;
        pass_place(translation);
        return true;
    }
    settle(translation, live, writing);
    state->weight = unclaimed;
    if (state->tally) {
        check_clock(translation, NULL);
    }
    junction->code = translation->code;
    spot->is_meeting |= !junction->key.alternative;
    return true;
}

static bool end_path(Translation *translation, bool may_grow)
{
    add_exit(translation, ALWAYS, may_grow);
    return false;
}

static void require_account(Translation *translation)
{
    State *state = &translation->state;
    state->account = translation->machine->account;
    x86_constant(&translation->code, RAX, (uintptr_t)state->account);
    x86(&translation->code, WIDE | X86_COMPARE, RAX, IN_MACHINE(account));
    add_exit(translation, IF_NOT_EQUAL, true);
    state->knows_account = true;
}

static bool begin_instruction(Translation *translation)
{
    State *state = &translation->state;
    const Observer *observer = translation->observer;
    const bool keeps_ledgers = observer && observer->ledger;
    const Address address = known_address(state, REGISTER_P) - 1;
    const Word instruction = *machine_word(translation->machine, address);
    Spot *spot = survey_spot(&translation->survey, address, STEP_DISPATCH);
    if (!spot->visits || !is_instruction(instruction) || !has_room(translation) ||
        (keeps_ledgers && !state->knows_account)) {
        return end_path(translation, true);
    }
    const uint16_t *starts = builtin_firmware.starts[instruction_opcode(instruction)];
    const unsigned writing =
        starts[false] == starts[true] ? FLAG_UNKNOWN : translate_dispatch(translation, spot);
    if (!pass_junction(translation, spot, 0, writing,
                       writing == FLAG_UNKNOWN ? spot->visits : spot->ways[writing])) {
        return false;
    }
    set_slot(translation, REGISTER_IR, constant_value(instruction));
    state->address = address;
    state->step = starts[writing == FLAG_SET];
    state->is_announced = false;
    if (keeps_ledgers) {
        state->ledger = observer->ledger(observer->context, state->account, address, instruction);
    }
    state->starts |= UINT64_C(1) << state->elapsed;
    spend(state, TALLY_INSTRUCTION);
    return true;
}

static void jump_by_table(Translation *translation)
{
    State *state = &translation->state;
    uint8_t **code = &translation->code;
    settle(translation, 1U << REGISTER_P, FLAG_UNKNOWN);
    if (state->tally) {
        check_clock(translation, NULL);
    }
    HostRegister key = state->values[REGISTER_P].holder;
    if (state->flags[1]) {
        x86(code, X86_ADDRESS, RCX, at_offset(key, GUARDED_KEY));
        key = RCX;
    }
    x86(code, X86_LOAD_SHORT, RAX, in_register(key));
    x86(code, WIDE | X86_ADDRESS, RDX, at_pointer(translation->target_keys));
    x86(code, X86_COMPARE, key, at_index(RDX, RAX, 2, 0));
    add_exit(translation, IF_NOT_EQUAL, false)->is_target = true;
    x86(code, X86_INDIRECT, VARIANT_JUMP, at_index(RDX, RAX, 3, offsetof(Translation, targets)));
}

/* An instruction that is not known may be one to pause before. */
static bool needs_pause(const Translation *translation, Address next)
{
    const Observer *observer = translation->observer;
    if (!observer || !observer->instruction || observer->cares_for) {
        return false;
    }
    const Word word = next ? *machine_word(translation->machine, next - 1) : 0;
    return !is_instruction(word) || observer->pause(instruction_opcode(word)) == PAUSE_BEFORE ||
           observer->pause(instruction_opcode(instruction_of(&translation->state))) == PAUSE_AFTER;
}

static bool end_instruction(Translation *translation, const Spot *spot)
{
    State *state = &translation->state;
    drop_scratch(state, 0);
    translate_fetch(translation, spot);
    write_bill(translation);
    state->step = STEP_DISPATCH;
    const Address next = known_address(state, REGISTER_P);
    if (needs_pause(translation, next)) {
        write_pause(translation);
    }
    if (!next) {
        jump_by_table(translation);
        return false;
    }
    return may_translate(translation, next - 1) || end_path(translation, false);
}

static bool escape(Translation *translation)
{
    check_touches(translation);
    drop_scratch(&translation->state, 0);
    save_registers(translation);
    translation->state.step = STEP_ESCAPED;
    return end_path(translation, false);
}

/* Such a loop is written out turn by turn. */
static bool has_known_turns(const State *state)
{
    const Test test = builtin_firmware.actions[state->step].test;
    const Value count = state->values[REGISTER_COUNT];
    return (test == TEST_COUNT_0 || test == TEST_COUNT_1) && is_constant(count) &&
           (uint32_t)count.number <= PROGRAM_REGISTERS;
}

static bool pass_loop_head(Translation *translation, Spot *spot, uint32_t live)
{
    if (!has_room(translation)) {
        return end_path(translation, false);
    }
    if (has_known_turns(&translation->state)) {
        pass_place(translation);
        return true;
    }
    return pass_junction(translation, spot, live, translation->state.flags[0], spot->visits);
}

static bool make_step(Translation *translation)
{
    State *state = &translation->state;
    const Microstep *step = &builtin_firmware.steps[state->step];
    Spot *spot = survey_spot(&translation->survey, state->address, state->step);
    drop_scratch(state, step->live);
    if (step->checks_clock && !state->has_branched &&
        !pass_loop_head(translation, spot, step->live)) {
        return false;
    }
    if (builtin_firmware.actions[state->step].alerts) {
        return end_path(translation, false);
    }
    state->has_branched = true;
    const unsigned way = translate_step(translation, spot);
    if (way == NO_WAY) {
        return end_path(translation, true);
    }
    state->has_branched = state->has_guessed = false;
    state->ruled_out = 0;
    if (step->ways[way] < 0) {
        return step->ways[way] == WAY_NEXT ? end_instruction(translation, spot)
                                           : escape(translation);
    }
    state->step = step->ways[way];
    return true;
}

static unsigned grow(Translation *translation)
{
    const State *state = &translation->state;
    const Observer *observer = translation->observer;
    translation->code_top = translation->machine->code_top;
    /* Only where the machine stands can a path learn the account. */
    if (observer && observer->ledger && !state->knows_account) {
        require_account(translation);
    }
    unsigned steps = 1;
    while ((state->step != STEP_DISPATCH || begin_instruction(translation)) &&
           make_step(translation)) {
        steps++;
    }
    return steps;
}

unsigned grow_from_exit(Translation *translation, const Exit *exit)
{
    translation->state = exit->state;
    x86_aim(exit->jump, translation->code);
    return grow(translation);
}

unsigned grow_from_entry(Translation *translation, Spot *spot, bool guarded)
{
    State *state = &translation->state;
    const bool is_instruction = spot->step == STEP_DISPATCH;
    *state = (State){.step = spot->step,
                     .flags = {FLAG_UNKNOWN, guarded},
                     .is_announced = is_instruction,
                     .address = spot->address};
    uint8_t *start = translation->code;
    /* Whatever jumps here has done this, so its code is dropped. */
    settle_registers(translation, 0);
    spot->entries[guarded] = translation->code = start;
    if (is_instruction) {
        set_slot(translation, REGISTER_P, constant_value(spot->address + 1));
        state->block = spot->address & -BLOCK_WORDS;
    }
    return grow(translation);
}
