#pragma once

#include "exr/header.h"
#include "image/frame.h"

/* Reads a single part of plain lines (hs_exr_part_has_plain_lines()) with no decoding: the planes
 * point into the scan line storage. Returns NULL without an error if any line is not where
 * ST 2065-4, 6.6 and 6.7 put it, or is cut short. */
HsFrame *hs_exr_read_plain_lines (const HsExrFile *file, const HsSource *source,
                                  GCancellable *cancellable, GError **error);
