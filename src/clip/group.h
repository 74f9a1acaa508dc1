#pragma once

#include "clip/clip.h"
#include "clip/name.h"

/* Sorts the names of one folder into a new array of HsClip, in order. Each name is in exactly one,
 * whose index goes in @owners if that is not NULL. @folder is "" or ends in a slash. With a
 * @pattern, which all the names match, its field is the frame number. */
GPtrArray *hs_group_names (const char *folder, const char *const *names, uint32_t count,
                           const HsPattern *pattern, uint32_t *owners);
