/* What the files that run a query share: query.c, errors.c, escapes.c and hooks.c. */
#pragma once

#include <setjmp.h>

#include "emu/host/builtin.h"
#include "emu/host/query.h"

typedef enum {
    QUERY_FRESH,
    QUERY_RUNNING,
    QUERY_ANSWERED,
    QUERY_OVER
} QueryState;

struct Query {
    Runtime *runtime;
    Query *outer;
    unsigned depth;
    QueryState state;
    Result result;

    Predicate *predicate;
    Address start;          /* the code that calls it */
    Address barrier, frame; /* the choice point and the environment at its bottom */

    const Builtin *builtin; /* the host built-in that is running, if any */
    sigjmp_buf *exit;       /* where an error leaves the host's routine for */
    Term *ball;             /* an exception on its way to a catcher, or out */
    Arena ball_arena, scratch;

    /* The outer query's, which go on when this one closes. */
    Registers registers;
    unsigned step, alert_count;
    Address *alerts;
    unsigned alert_capacity;
    bool bans_collection;
};

/* Why a host routine was left. */
enum {
    EXIT_THROWN = 1,
    EXIT_ABANDONED
};

/* errors.c: hands the query's ball to the innermost active catch/3. False if there is none. */
bool unwind(Query *query);
/* Leaves the host's routine with a copy of the ball. */
_Noreturn void throw_term(Runtime *runtime, const Term *ball);

/* escapes.c: does what the microprogram has asked, and sets the step to go on from. */
void serve_escape(Runtime *runtime);
/* Puts a call's arguments in their registers, packing those past the last. */
void load_arguments(Runtime *runtime, uint32_t arity, const Word *arguments);
/* Throws if the instruction under way is walking a cyclic term. */
void check_long_instruction(Runtime *runtime);

/* hooks.c: wakes hooks or collects garbage, if the machine stands where that can be done. */
void attend(Runtime *runtime);
void resume_after_hooks(Runtime *runtime);
