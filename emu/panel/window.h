#pragma once

#include "emu/panel/panel.h"

/* False after a complaint, if there is nowhere to open a window. */
bool display_open(void);
void display_close(void);

/* Shows the panel until it is closed. */
Status run_window(Panel *panel);
