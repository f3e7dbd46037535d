/* Reads a knowledge base (docs/apricot.md) and checks its form. */
#pragma once

#include "emu/jobs/job.h"

/* Both are lists in the order of the file, as esp/apricot/inference_engine.esp takes them. */
typedef struct {
    Term *rules, *facts;
} KnowledgeBase;

/* False after reporting every fault. */
bool read_knowledge_base(JobRun *run, const char *path, KnowledgeBase *base);
