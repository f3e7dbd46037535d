/* What the tools that wrap a job and write a file have in common. */
#pragma once

#include "emu/jobs/invocation.h"

/* Runs the job. If the tool needs standard output for itself, the job's goes to standard error. */
Status run_wrapped(const Invocation *invocation, JobSetting setting, bool takes_output);

json_t *words_json(const char *const *words);
