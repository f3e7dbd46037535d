/* Reads a trace a line at a time, compressed or not. */
#pragma once

#include <zlib.h>

#include "emu/observe/trace/options.h"

typedef struct {
    const char *predicate; /* printable */
    uint64_t at, depth, instructions, steps, cycles, misses;
    const json_t *object; /* with the keys of its level */
} TraceLine;

typedef struct {
    const char *path;
    json_t *header;
    TraceOptions options;
    char **job;      /* the words of its command */
    json_t *end;     /* what the last line says of the run, once that has been read */
    uint64_t number; /* of the last line read, the header being 1 */

    /* The reader's own. */
    gzFile file;
    char **patterns;
    GString *text;
    json_t *object;
    char *predicate, *fault;
} TraceReader;

/* NULL after a complaint. */
TraceReader *trace_open(const char *path);

/* False at the end, or at a fault. The line is good until the next is read. */
bool trace_read(TraceReader *reader, TraceLine *line);

/* True if reading has met a fault. */
bool trace_is_damaged(const TraceReader *reader);

/* Frees the reader. If it met a fault, reports that and gives STATUS_BAD_INPUT. */
Status trace_close(TraceReader *reader);

/* Prints the job, the machine, the level and any filter. */
void print_trace_heading(const TraceReader *reader);
/* Prints how the run ended, if that is known. */
void print_trace_end(const TraceReader *reader);

/* The text of a key without control characters, or "" if there is none. The caller g_frees it. */
char *printable_text(const json_t *object, const char *key);
