/* All that is drawn. Each view fills the box that it is given. */
#pragma once

#include "emu/panel/panel.h"

enum {
    EXAMPLES_IN_COLUMN = 5
};

/* frame.c: a whole frame, with the bars above and below. */
void draw_panel(Panel *panel);
/* Says in a line what the last frame shows. */
const char *window_title(Panel *panel);

/* controls.c */
void draw_controls(Panel *panel, Box box);
const char *state_text(Panel *panel);

void draw_machine(Panel *panel, Box box);
void draw_datapath(Panel *panel, Box box);
void draw_cache(Panel *panel, Box box);
void draw_reasoner(Panel *panel, Box box);

/* sheets.c */
void draw_chooser(Panel *panel, Box box);
void draw_help(Panel *panel, Box box);
