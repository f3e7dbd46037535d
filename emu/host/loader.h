/* Loading programs. A file whose name ends in .esp is ESP, and any other is Prolog. Errors are
 * reported with file, line and column, and loading carries on after them. Each function is false
 * if there was one, or if the loading was stopped. */
#pragma once

#include "emu/host/query.h"

Loader *loader_create(Runtime *runtime);
void loader_destroy(Loader *loader);

/* Reads the embedded Prolog files of esp/lib into the module `system`. */
void load_library(Runtime *runtime);

/* Into the module `user`. The path `-` is standard input. */
bool load_file(Runtime *runtime, const char *path);

/* One of embedded_files. For ESP, the module is not used. */
bool load_embedded(Runtime *runtime, const char *path, Atom module);

/* `name` stands for a file's name: in messages, and in choosing the language. */
bool load_text(Runtime *runtime, const char *name, const char *text, size_t length, Atom module);

/* Why the last load ended. RESULT_SUCCEEDED if it reached the end, with errors or without;
 * else what stopped a directive: RESULT_HALTED, _INTERRUPTED, _CYCLE_LIMIT or _STOPPED. */
Result load_result(const Runtime *runtime);

/* Reads a goal, whose full stop may be left out, as a clause for query_open_clause. The head is
 * '$goal'(Variables...), with each named variable in order of appearance. `name` is for messages. */
bool load_goal(Runtime *runtime, const char *name, const char *text, bool is_esp, Clause *clause);
