/* What the fuzz targets share. docs/testing.md says how to run them. */
#pragma once

#include <glib.h>
#include <stdint.h>

#include "emu/host/runtime.h"

/* libFuzzer calls this with each input. Each NAME_target.c defines it. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

/* The input as the input layer would hand it on: UTF-8 with LF line ends. For g_free. */
char *clean_text(const uint8_t *bytes, size_t length);

/* Unless the two are equal, ends the run as a crash does, and shows both. */
void expect_same_text(const char *what, const char *expected, const char *found);

/* Appends a text that is the same for equal terms only, and owes nothing to any writer. */
void append_fingerprint(const Term *term, GString *out);

/* ---- idle_machine.c ---- */

/* It has no library, never takes a step and opens no file. */
Runtime *idle_runtime_create(void);
void refuse_files(Runtime *runtime);

/* Compiles every predicate that has been named. */
void compile_everything(Runtime *runtime);
