/* The observer that turns a run into the lines of a trace. */
#pragma once

#include "emu/observe/trace/options.h"

typedef struct {
    void *context;
    /* A JSON object without a line end. False stops the run. */
    bool (*line)(void *context, const char *text, size_t length);
    /* At the start and the end of each measured phase; may be NULL. */
    void (*phase)(void *context, bool starting);
} TraceSink;

typedef struct Tracer Tracer;

/* The options' patterns must outlive it. */
Tracer *tracer_create(const TraceOptions *options, const TraceSink *sink);
void tracer_destroy(Tracer *tracer);

/* Makes one run under this setting the tracer's. */
JobSetting tracer_setting(Tracer *tracer);

/* Of the whole run, whatever the filter. */
Counters tracer_total(const Tracer *tracer);

/* What stands in a trace whose filter has let nothing pass, to carry its end. */
#define EMPTY_LINE                                                                                 \
    "{\"at\":0,\"predicate\":\"(none)\",\"class\":null,\"depth\":0,\"instructions\":0,"            \
    "\"steps\":0,\"cycles\":0,\"misses\":0}"
