/* The last step in words, for the datapath view. */
#pragma once

#include "emu/observe/debugger/step_view.h"
#include "emu/panel/views/widgets.h"

/* Where the sequencer has sent the machine. */
const char *way_text(Panel *panel, const StepView *view);

void draw_step_caption(Panel *panel, Box box, const StepView *view);
