/* Translates a step's test. The path takes the way that the survey has seen most, and leaves the
 * others to an exit. */
#include "emu/core/datapath.h"
#include "emu/core/native/translation.h"

/* The one among `open`, which has a bit for each. */
static unsigned likeliest_way(const Spot *spot, unsigned open)
{
    if (open && is_single(open)) {
        return __builtin_ctz(open);
    }
    unsigned best = NO_WAY;
    float most = 0;
    for (unsigned way = 0; way < MOST_WAYS; way++) {
        if (open >> way & 1 && spot->ways[way] > most) {
            best = way;
            most = spot->ways[way];
        }
    }
    return best;
}

/* Keeps to a way, and leaves the others, with their share of the weight, to an exit. */
static Exit *branch_off(Translation *translation, const Spot *spot, unsigned open, unsigned way,
                        HostCondition strays)
{
    float all = 0;
    for (unsigned each = 0; each < MOST_WAYS; each++) {
        all += open >> each & 1 ? spot->ways[each] : 0;
    }
    Exit *exit = add_exit(translation, strays, true);
    translation->state.weight *= spot->ways[way] / all;
    exit->state.weight -= translation->state.weight;
    return exit;
}

/* Gives the condition that says that a holder's tag is one of `tags` and none of `others`. */
static HostCondition test_tags(Translation *translation, HostRegister holder, uint32_t tags,
                               uint32_t others)
{
    uint8_t **code = &translation->code;
    const int lowest = __builtin_ctz(tags), above = 32 - __builtin_clz(tags);
    if (!(others & ((1U << above) - 1)) || !(others >> lowest)) {
        const bool are_lower = others >> lowest;
        x86(code, WIDE | X86_COMPARE, holder,
            at_pointer(&translation->tag_words[are_lower ? above : lowest]));
        return are_lower ? IF_CARRY : IF_NO_CARRY;
    }
    x86_swap_halves(code, RAX, holder);
    if (is_single(tags)) {
        x86_immediate_byte(code, X86_COMPARE, in_register(RAX), lowest);
        return IF_EQUAL;
    }
    if (others >> lowest & ((1U << (above - lowest)) - 1)) {
        x86_constant(code, RCX, tags);
        x86(code, X86_BIT_TEST, RAX, in_register(RCX));
        return IF_CARRY;
    }
    if (lowest) {
        x86_immediate_byte(code, X86_SUBTRACT, in_register(RAX), lowest);
    }
    x86_immediate_byte(code, X86_COMPARE, in_register(RAX), above - lowest);
    return IF_CARRY;
}

static unsigned branch_on_tag(Translation *translation, const Action *action, const Spot *spot,
                              Value tested)
{
    State *state = &translation->state;
    const uint32_t possible = possible_tags(translation, tested);
    uint32_t tags_of_way[MOST_WAYS + 1] = {0};
    unsigned open = 0;
    for (uint32_t rest = possible; rest; rest &= rest - 1) {
        const unsigned way = action->way_of_tag[__builtin_ctz(rest)];
        tags_of_way[way] |= rest & -rest;
        open |= 1U << way;
    }
    open &= ~state->ruled_out;
    const unsigned way = likeliest_way(spot, open);
    if (way == NO_WAY || is_single(open)) {
        return way;
    }
    const uint32_t wanted = tags_of_way[way], others = possible & ~wanted;
    const HostRegister holder = tag_holder(tested);
    const HostCondition strays = __builtin_popcount(others) < __builtin_popcount(wanted)
                                     ? test_tags(translation, holder, others, wanted)
                                     : test_tags(translation, holder, wanted, others) ^ 1;
    Exit *exit = branch_off(translation, spot, open, way, strays);
    exit->state.ruled_out |= 1U << way;
    exit->state.tags[holder - R8] = others;
    state->tags[holder - R8] = wanted;
    return way;
}

/* The way is the flag's value, or its opposite if `is_inverted`. */
static unsigned branch_on_flag(Translation *translation, const Spot *spot, Test flag,
                               bool is_inverted)
{
    uint8_t *known = &translation->state.flags[flag - TEST_WRITING];
    const unsigned way = *known == FLAG_UNKNOWN ? likeliest_way(spot, 3) : *known ^ is_inverted;
    if (*known == FLAG_UNKNOWN && way != NO_WAY) {
        const bool is_set = way ^ is_inverted;
        x86_immediate_byte(&translation->code, X86_TEST, IN_MACHINE(registers.writing), 1);
        branch_off(translation, spot, 3, way, is_set ? IF_EQUAL : IF_NOT_EQUAL)->state.flags[0] =
            !is_set;
        *known = is_set;
    }
    return way;
}

unsigned translate_dispatch(Translation *translation, const Spot *spot)
{
    return branch_on_flag(translation, spot, TEST_WRITING, false);
}

static void compare(Translation *translation, Value left, Value right, bool with_tags)
{
    if (with_tags &&
        !is_single(possible_tags(translation, left) | possible_tags(translation, right))) {
        const Value first = is_constant(left) ? right : left;
        const Value second = is_constant(left) ? left : right;
        const HostRegister name = word_in(translation, first, RAX);
        x86(&translation->code, WIDE | X86_COMPARE, name,
            is_constant(second) ? pooled(translation, make_word(second.tag, second.number))
                                : in_register(word_in(translation, second, RCX)));
    } else {
        combine(translation, X86_COMPARE, number_in(translation, left, RAX), right);
    }
}

/* Gives whether a comparison or a test for overflow holds, as a FlagKnowledge. */
static unsigned foresee(const Translation *translation, const Action *action, Test test,
                        Value first, Value second)
{
    if ((test == TEST_SAME || test == TEST_NOT_SAME) &&
        !(possible_tags(translation, first) & possible_tags(translation, second))) {
        return test == TEST_NOT_SAME;
    }
    if (!is_constant(first) || !is_constant(second) ||
        (test == TEST_OVERFLOW && action->operation >= ALU_DIVIDE && !second.number)) {
        return test == TEST_OVERFLOW && !action->operation ? FLAG_CLEAR : FLAG_UNKNOWN;
    }
    const AluOutput output =
        alu(test == TEST_OVERFLOW ? action->operation : ALU_MOVE, first.number, second.number);
    static const Registers unused;
    return test_holds(&unused, test, make_word(first.tag, first.number),
                      make_word(second.tag, second.number), 0, output);
}

static unsigned branch_on_values(Translation *translation, const Action *action, const Spot *spot,
                                 const Transfer *transfer)
{
    static const HostCondition conditions[] = {
        [TEST_SAME] = IF_EQUAL,      [TEST_NOT_SAME] = IF_NOT_EQUAL,
        [TEST_EQUAL] = IF_EQUAL,     [TEST_NOT_EQUAL] = IF_NOT_EQUAL,
        [TEST_LESS] = IF_LESS,       [TEST_NOT_GREATER] = IF_NOT_GREATER,
        [TEST_GREATER] = IF_GREATER, [TEST_NOT_LESS] = IF_NOT_LESS,
        [TEST_OUTSIDE] = IF_NO_CARRY};
    Test test = action->test;
    Value left = transfer->left, right = transfer->right;
    if (test <= TEST_NEGATIVE) {
        left = test <= TEST_COUNT_1 ? slot_value(translation, REGISTER_COUNT) : transfer->result;
        right = constant_value(test == TEST_COUNT_1);
        test = test == TEST_NEGATIVE ? TEST_LESS : TEST_EQUAL;
    }
    const unsigned holds = foresee(translation, action, test, left, right);
    const unsigned open = holds == FLAG_UNKNOWN ? 3 & ~translation->state.ruled_out
                                                : 1U << (holds == action->negated);
    const unsigned way = likeliest_way(spot, open);
    if (way == NO_WAY || is_single(open)) {
        return way;
    }
    if (test != TEST_OVERFLOW) {
        compare(translation, left, right, test <= TEST_NOT_SAME);
    }
    const HostCondition condition = test == TEST_OVERFLOW ? transfer->overflow : conditions[test];
    branch_off(translation, spot, open, way, condition ^ (way == action->negated))
        ->state.ruled_out = 1U << way;
    return way;
}

unsigned translate_test(Translation *translation, const Action *action, const Spot *spot,
                        const Transfer *transfer)
{
    return action->test == TEST_NONE  ? 0
           : action->test == TEST_TAG ? branch_on_tag(translation, action, spot, transfer->tested)
           : action->test >= TEST_WRITING
               ? branch_on_flag(translation, spot, action->test, !action->negated)
               : branch_on_values(translation, action, spot, transfer);
}

/* A return, a failure or a hash table mostly leads to one place, and then the path can go on there.
 * Only code that has been loaded stays where the survey saw it. */
void guess_target(Translation *translation, const Spot *spot, unsigned way, Value *target)
{
    State *state = &translation->state;
    if (is_constant(*target) || state->has_guessed || spot->lead <= spot->visits / 3 ||
        spot->favourite < translation->machine->rewritten_top ||
        spot->favourite >= translation->machine->code_top) {
        return;
    }
    compare(translation, *target, constant_value(spot->favourite), false);
    Exit *exit = add_exit(translation, IF_NOT_EQUAL, true);
    exit->state.ruled_out = ~(1U << way);
    exit->state.has_guessed = true;
    state->weight *= (1 + spot->lead / spot->visits) / 2;
    exit->state.weight -= state->weight;
    *target = constant_value(spot->favourite);
}
