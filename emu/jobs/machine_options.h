/* --machine and --set. */
#pragma once

#include "emu/core/description.h"
#include "emu/jobs/options.h"

extern const Option machine_options[];

/* False after a complaint. */
bool choose_machine(const Arguments *arguments, Description *description);

/* The parameters in which a machine differs from the built-in one of its name, or else from the
 * default, as in "psi2-200 with cache_ways=2". The caller g_frees it. */
char *machine_title(const Description *description);
