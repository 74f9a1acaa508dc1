#pragma once

#include "base/replace.h"
#include "image/frame.h"

/* Writes a new ACES container (ST 2065-4), whole or not at all. @frame holds ACES2065-1 in half
 * planes, in one of the four channel sets of 8.16. The writer adds to @attributes those that are
 * required and both digests, and replaces any that describe the stored bytes. Errors do not name
 * @path. */
gboolean hs_aces_write (const char *path, HsReplaceMode mode, const HsFrame *frame,
                        const HsAttributes *attributes, GError **error);
