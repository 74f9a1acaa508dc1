#pragma once

#include "base/error.h"

/* The frames that @path stands for, in order, as a new array of paths: a file is itself; a folder
 * is the frames in it; a pattern (a.####.exr, a.#.exr, a.%04d.exr) is those that match. */
GPtrArray *hs_paths_expand (const char *path, GError **error);
