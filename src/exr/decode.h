#pragma once

#include "exr/header.h"
#include "image/frame.h"

/* Chunks that are missing or damaged are marked in the frame and do not fail the rest. */
HsFrame *hs_exr_decode (const HsExrFile *file, const HsSource *source,
                        const HsDecodeRequest *request, GCancellable *cancellable, GError **error);

/* Why the header and the file's length alone show that pixels are missing, or NULL. */
const char *hs_exr_evident_damage (const HsExrFile *file, uint64_t file_size);
