/* An event's name is made from a template, in which {2} stands for the call's second argument and
 * {2!owner!datum} for a slot of a slot of it. */
#pragma once

#include <glib.h>

#include "emu/observe/arrival.h"

/* True if the template is well formed, and a predicate with this label has its arguments. */
bool event_name_fits(const char *template, const char *label);

/* Appends the name for the call that has just been made. It only reads the machine. */
void append_event_name(Runtime *runtime, const Arrival *arrival, const char *template,
                       GString *name);
