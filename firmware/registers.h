/* The registers that the microprogram can name.
 *
 * Reported (TR-265, TM-444, IPSJ 1986): the abstract machine's P, CP, E, B, G, HR, TR, S and call
 * level; a two-port file of 64 words, 32 of them arguments; address registers that increment
 * themselves; a loop counter; a memory address and a memory data register. Ours: the rest, and
 * which register lives where.
 */
#pragma once

#include "firmware/layout.h"

/* What the datapath can do with a register. */
enum {
    REGISTER_TAGGED = 1,    /* holds a whole word; the others hold 32 bits */
    REGISTER_ADDRESSES = 2, /* can address memory, and step itself up or down */
    REGISTER_IN_FILE = 4,   /* reading it takes one of the file's two ports */
    REGISTER_SCRATCH = 8,   /* means nothing between instructions */
    REGISTER_CODE = 16,     /* reads with the tag `code`; other untagged ones as `integer` */
    REGISTER_BUSY = 32,     /* the fast loop keeps it in a host register */
    REGISTER_WORKING = REGISTER_TAGGED | REGISTER_IN_FILE | REGISTER_SCRATCH
};

/* X(name, type, abilities, meaning) */
#define REGISTERS(X)                                                                               \
    X(P, Address, REGISTER_ADDRESSES | REGISTER_CODE | REGISTER_BUSY, "next word of code")         \
    X(CP, Address, REGISTER_IN_FILE | REGISTER_CODE, "continuation")                               \
    X(E, Address, REGISTER_ADDRESSES, "current environment")                                       \
    X(B, Address, REGISTER_ADDRESSES, "newest choice point")                                       \
    X(B0, Address, REGISTER_IN_FILE, "B when the current predicate was called")                    \
    X(G, Address, REGISTER_ADDRESSES | REGISTER_BUSY, "top of the global stack")                   \
    X(GB, Address, REGISTER_IN_FILE, "G when the newest choice point was made")                    \
    X(HR, Address, REGISTER_ADDRESSES, "top of the heap")                                          \
    X(TR, Address, REGISTER_ADDRESSES, "top of the trail")                                         \
    X(S, Address, REGISTER_ADDRESSES | REGISTER_BUSY, "next element of the structure being read")  \
    X(U, Address, REGISTER_ADDRESSES, "top of the system stack")                                   \
    X(LEVEL, uint32_t, REGISTER_IN_FILE, "depth of the current call")                              \
    X(ELSE, Address, REGISTER_IN_FILE | REGISTER_CODE, "where a failed guard goes on")             \
    X(GUARD_G, Address, REGISTER_IN_FILE, "G when the guard began")                                \
    X(GUARD_TR, Address, REGISTER_IN_FILE, "TR when the guard began")                              \
    X(IR, Word, REGISTER_TAGGED | REGISTER_BUSY, "current instruction")                            \
    X(MAR, Address, REGISTER_ADDRESSES | REGISTER_SCRATCH, "memory address")                       \
    X(MAR2, Address, REGISTER_ADDRESSES | REGISTER_SCRATCH, "second memory address")               \
    X(MDR, Word, REGISTER_TAGGED | REGISTER_SCRATCH, "memory data")                                \
    X(COUNT, uint32_t, REGISTER_SCRATCH, "loop counter, which can also pick a register")           \
    X(T0, Word, REGISTER_WORKING, "working register")                                              \
    X(T1, Word, REGISTER_WORKING, "working register")                                              \
    X(T2, Word, REGISTER_WORKING, "working register")                                              \
    X(T3, Word, REGISTER_WORKING, "working register")                                              \
    X(T4, Word, REGISTER_WORKING, "working register")                                              \
    X(T5, Word, REGISTER_WORKING, "working register")

/* X(name, meaning) */
#define FLAGS(X)                                                                                   \
    X(writing, "unify instructions build a structure instead of matching one")                     \
    X(guarded, "a clause's guard is being tried without a choice point")

typedef struct {
#define X(name, type, abilities, meaning) type name;
    REGISTERS(X)
#undef X
#define X(name, meaning) bool name;
    FLAGS(X)
#undef X
    Word A[PROGRAM_REGISTERS];
} Registers;
