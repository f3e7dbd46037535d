#pragma once

#include "emu/panel/canvas.h"

/* False after a complaint. */
bool write_png(const char *path, const Canvas *canvas);
