/* Keeps an observer's ledgers. What an instruction costs on one path is known when it is
 * translated, but for misses. So the code only counts how often each path reaches its end, and the
 * products are worked out when it is discarded. */
#include "emu/core/native/translation.h"

void write_bill(Translation *translation)
{
    State *state = &translation->state;
    if (state->ledger && state->unbilled) {
        check_touches(translation);
        Bill *bill = &translation->bills[translation->bill_count++];
        *bill = (Bill){0, state->unbilled, state->ledger, state->bill};
        state->bill = bill;
    }
    state->unbilled = 0;
}

void count_bills(Translation *translation)
{
    State *state = &translation->state;
    write_bill(translation);
    if (state->bill) {
        x86_immediate(&translation->code, WIDE | X86_ADD, at_pointer(&state->bill->count), 1);
        state->bill = NULL;
    }
}

void restore_bills(Machine *machine, const State *state)
{
    machine->billed = machine->counters;
    machine->ledger = state->ledger;
    if (state->ledger) {
        counters_add_tally(state->ledger, state->unbilled);
    }
    if (state->bill) {
        state->bill->count++;
    }
}

void pay_bills(Translation *translation)
{
    while (translation->bill_count) {
        const Bill *bill = &translation->bills[--translation->bill_count];
        Counters once = {0};
        counters_add_tally(&once, bill->tally);
#define X(name, meaning) bill->ledger->name += once.name * bill->count;
        COUNTERS(X)
#undef X
        if (bill->before) {
            bill->before->count += bill->count;
        }
    }
}
