/* The clauses of dynamic predicates, laid out as firmware/layout.h describes. All of it is in
 * emulated memory and is reached from the predicate's record in the code space, so the collector
 * may move it and frees what has been retracted. */
#pragma once

#include "emu/host/program.h"

/* The fields of a clause record that only the host and the library read. */
enum {
    CLAUSE_TERM = CLAUSE_CODE + 1, /* frozen: the head of a fact, or Head :- Body */
    CLAUSE_FIELDS = CLAUSE_TERM
};

Database *database_create(Runtime *runtime);
void database_destroy(Database *database);

/* Makes a predicate that has no clauses dynamic, unless it is so already. */
void database_declare(Runtime *runtime, Predicate *predicate);

/* Adds a clause to a dynamic predicate. Its terms need not outlive the call. */
void database_add(Runtime *runtime, Predicate *predicate, const Clause *clause, bool first);

/* Retracts a clause record of the predicate with this record. False if it was dead already. */
bool database_erase(Runtime *runtime, Address record, Address clause);

/* Retracts every clause. */
void database_clear(Runtime *runtime, Predicate *predicate);

uint32_t database_clause_count(const Runtime *runtime, const Predicate *predicate);
