/* How an instruction passes control.
 *
 * A method's or a goal's target is known only afterwards, and a call that misses runs again. So an
 * instruction was an inference if the counter of inferences has risen by the next one, and it was
 * an inference of place_at(runtime, current_address(machine)).predicate at that next one.
 */
#pragma once

#include "emu/core/machine.h"
#include "firmware/instruction.h"

typedef enum {
    TRANSFER_NONE,
    TRANSFER_CALL,      /* an inference that returns here */
    TRANSFER_LAST_CALL, /* an inference that returns to this clause's caller */
    TRANSFER_PART,      /* the same two for a disjunction or a demon, which is no inference */
    TRANSFER_LAST_PART,
    TRANSFER_RETURN,
    TRANSFER_REDO /* the alternative of a choice point, which only backtracking reaches */
} Transfer;

static inline Transfer opcode_transfer(Opcode opcode)
{
    switch (opcode) {
    case OPCODE_CALL:
    case OPCODE_CALL_FAR:
    case OPCODE_OVERRIDDEN_METHOD_CALL:
    case OPCODE_METHOD_CALL:
        return TRANSFER_CALL;
    case OPCODE_EXECUTE:
    case OPCODE_EXECUTE_FAR:
    case OPCODE_EXECUTE_WITH_DEALLOCATE:
    case OPCODE_EXECUTE_AND_SWITCH:
    case OPCODE_METHOD_EXECUTE:
    case OPCODE_METHOD_EXECUTE_WITH_DEALLOCATE:
    case OPCODE_PREDICATE_CALL:
        return TRANSFER_LAST_CALL;
    case OPCODE_CALL_PART:
    case OPCODE_CALL_PART_FAR:
        return TRANSFER_PART;
    case OPCODE_EXECUTE_PART:
    case OPCODE_EXECUTE_PART_FAR:
        return TRANSFER_LAST_PART;
    case OPCODE_PROCEED:
    case OPCODE_PROCEED_WITH_DEALLOCATE:
    case OPCODE_CUT_ME_AND_PROCEED:
    case OPCODE_CUT_AND_PROCEED_WITH_DEALLOCATE:
        return TRANSFER_RETURN;
    case OPCODE_RETRY_ME_ELSE:
    case OPCODE_TRUST_ME_ELSE_FAIL:
    case OPCODE_RETRY:
    case OPCODE_TRUST:
    case OPCODE_RETRY_DYNAMIC:
    case OPCODE_EXHAUSTED:
        return TRANSFER_REDO;
    default:
        return TRANSFER_NONE;
    }
}

/* Of the instruction that has just run, if it was one to pause after. */
static inline Transfer last_transfer(const Machine *machine)
{
    return machine->watched ? opcode_transfer(instruction_opcode(machine->watched)) : TRANSFER_NONE;
}

/* In an observer's `instruction` hook, the address of the instruction that is about to run. */
static inline Address current_address(const Machine *machine)
{
    return machine->registers.P - 1;
}
