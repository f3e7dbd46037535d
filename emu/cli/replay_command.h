/* psi2 replay, whose first operand may also name an experiment. */
#pragma once

#include "emu/cli/command.h"

extern const Command replay_command;

/* The tables of options that it adds to an experiment's own, ending with NULL. */
extern const Option *const experiment_shared_options[];
