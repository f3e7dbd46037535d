/* The panel's state. Each frame is drawn afresh from it and from the debugger's views, and leaves
 * behind the places that can be clicked. */
#pragma once

#include "emu/panel/examples.h"
#include "emu/panel/network_layout.h"
#include "emu/panel/session.h"

typedef enum {
    ACTION_NONE,
    ACTION_QUIT,
    ACTION_VIEW, /* a View */
    ACTION_HELP,
    ACTION_CHOOSER,
    ACTION_OPEN, /* an example */
    ACTION_DISMISS,
    ACTION_TEXT_SIZE, /* a change */
    ACTION_RUN,
    ACTION_STEP, /* a Stride */
    ACTION_STEP_BACK,
    ACTION_START,
    ACTION_END,
    ACTION_SPEED, /* a change */
    ACTION_TIMELINE,
    ACTION_BREAK_HERE,
    ACTION_BREAK_LINE, /* a line, of the file in `text` */
    ACTION_CLEAR_BREAKPOINTS,
    ACTION_WORD, /* its target; `text` names it as an expression */
    ACTION_FOLLOW_ARGUMENT,
    ACTION_FOLLOW_ON,
    ACTION_ZOOM, /* a change */
    ACTION_FIT,
    ACTION_TRACK,
    ACTION_SELECT /* a node's index in the view */
} Action;

/* What a key or a click asks for. */
typedef struct {
    Action action;
    int64_t argument;
    const char *text;
} Request;

typedef struct {
    Box pixels;
    Request request;
    const char *hint; /* shown while the pointer rests on it, or NULL */
} Hotspot;

/* What the wheel moves. The first are numbered as the spaces. */
typedef enum {
    PANE_SOURCE = SPACE_COUNT,
    PANE_ARGUMENTS,
    PANE_OUTPUT,
    PANE_NETWORK,
    PANE_QUEUE,
    PANE_NOGOODS,
    PANE_ASSUMPTIONS,
    PANE_BELIEFS,
    PANE_COUNT
} Pane;

typedef enum {
    CAMERA_UNSET,
    CAMERA_FITS,
    CAMERA_TRACKS, /* the token */
    CAMERA_FREE
} CameraMode;

typedef struct {
    CameraMode mode;
    Point centre;
    float zoom;
} Camera;

/* How the job is being looked at. It starts as zeros with each job. */
typedef struct {
    int scrolls[PANE_COUNT]; /* rows away from where a pane would be by itself */
    Address followed;
    char follower[32]; /* the word that points there, as an expression */
    unsigned next_argument;
    NetworkLayout layout;
    Camera camera;
    unsigned selected; /* a node's index in the view; 0, the root's, is none */
    bool has_tokens;
} Outlook;

typedef struct {
    Canvas canvas;
    Session *session; /* NULL until an example is chosen */
    View view;
    Outlook outlook;
    bool choosing, helping, quitting;
    unsigned chosen;
    int text_steps; /* below the full size */
    char *notice;   /* shown until the next request */
    Point pointer;  /* in pixels */

    /* Of the last frame. */
    Arena arena;
    GArray *hotspots;
    Box panes[PANE_COUNT], timeline; /* in pixels */
} Panel;

/* NULL after a complaint. */
Panel *panel_create(void);
void panel_destroy(Panel *panel);
void panel_resize(Panel *panel, int width, int height);

/* Takes over a session that has just been opened, and goes to a moment as --at names it. Gives
 * NULL or a problem, to be g_freed. */
char *panel_adopt(Panel *panel, Session *session, const char *moment);
/* NULL after a complaint. */
Session *open_example(const Example *example, Status *status);

/* Shows where a word points. Gives NULL or a problem, to be g_freed. */
char *panel_follow(Panel *panel, const char *expression);

/* NULL if there is nothing at that pixel. */
const Hotspot *panel_hotspot(const Panel *panel, Point pixel);

__attribute__((format(printf, 2, 3))) void panel_notify(Panel *panel, const char *format, ...);
