/* The Rete-like network of Fig. 4, and the labels in it. */
#pragma once

#include "emu/panel/views/widgets.h"

void draw_network(Panel *panel, Box box, const ReasonerView *view);

/* "2,3" */
const char *node_name(Panel *panel, const NodeView *node);

/* A bit vector at the right of the box, which loses the room. Bit 0 is last, and the number that
 * the bits make follows if it is short. */
void flow_environment(Panel *panel, const Canvas *canvas, Box *box, Word environment, float most);
/* The same for a label's first environment, with the count of the others, or OUT. */
void flow_label(Panel *panel, const Canvas *canvas, Box *box, WordList label, float most);
