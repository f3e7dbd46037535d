/* The shipped examples that the panel offers. */
#pragma once

typedef enum {
    VIEW_MACHINE,
    VIEW_DATAPATH,
    VIEW_CACHE,
    VIEW_REASONER,
    VIEW_COUNT
} View;

typedef struct {
    const char *name; /* for --example */
    const char *group, *title, *summary;
    const char *command; /* as a shell would read it */
    View view;
    const char *moment;       /* as for --at, or NULL */
    char *(*make_text)(void); /* of the job's first operand, if that is no file */
} Example;

extern const Example examples[];
extern const unsigned example_count;
