/* A collection of reports as one web page, which has no script and refers to no other file. */
#pragma once

#include "emu/replay/collection.h"

/* False after a complaint. */
bool write_html(const Collection *collection, const char *path);
