/* The first pass: the classes, macro banks and directives of a file. The frame is read by hand,
 * and each item between two `;` by precedence. */
#pragma once

#include "esp/compiler/classes/context.h"

/* Appends the file's definitions, and those of the files that it includes. Errors are reported,
 * and reading goes on at the next item. `package` holds until a use_package, and may be ATOM_NIL.
 */
void read_definitions(const EspContext *context, const Source *source, Atom package,
                      GPtrArray *definitions);
