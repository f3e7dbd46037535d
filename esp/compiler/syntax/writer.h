/* Writes terms of any depth as ISO's write_term/2 does. A string is written "abc" when quoted, and
 * a vector that is no compound term {1,2}. */
#pragma once

#include "esp/compiler/syntax/spelling.h"
#include "esp/compiler/syntax/syntax.h"

typedef struct {
    bool quoted, ignore_ops, numbervars;
    bool dotted_lists;  /* '.'(a,[]), as ISO's ignore_ops has it */
    bool portrayed;     /* '$portrayed'(Atom) stands for the atom's bare text */
    bool spacing;       /* a space after each comma, and around the looser operators */
    bool source_names;  /* variables by their variable_name, where they have one */
    bool operand;       /* bracket an atom that is an operator, as for an operand */
    unsigned priority;  /* 0 stands for 1200 */
    unsigned max_depth; /* 0 is no limit */
    Dialect dialect;    /* whose operators */
    /* If not NULL, appends the name of a variable that has no source name. Otherwise it is _N. */
    void (*name_variable)(void *context, uint32_t number, GString *out);
    void *context;
} WriteOptions;

/* Appends to `out`. */
void write_term(const Syntax *syntax, const Term *term, const WriteOptions *options, GString *out);

/* As writeq/1; the caller frees it with g_free. */
char *term_to_text(const Syntax *syntax, const Term *term);

/* For messages: as writeq/1 with the dialect's operators and the variables' own names, and cut
 * short where it is deep or long. */
char *term_to_message(const Syntax *syntax, Dialect dialect, const Term *term);
