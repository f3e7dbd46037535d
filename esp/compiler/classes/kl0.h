/* KL0's built-in predicates. ESP always means these by their names, whatever a Prolog file
 * defines. Some are instructions, and the rest are in esp/lib/kl0.pl. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

bool is_kl0_builtin(const char *name, uint32_t arity);
