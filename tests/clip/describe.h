#pragma once

#include "clip/clip.h"

/* "card/a.####.exr 1-3,7 | poster.exr 1": each clip's folder, title and numbers. */
char *describe_clips (const GPtrArray *clips);
