#pragma once

#include "base/error.h"

typedef enum
{
  HS_STILL_PNG,
  HS_STILL_JPEG,
  HS_STILL_TIFF,
  HS_N_STILL_FORMATS,
} HsStillFormat;

const char *hs_still_format_title (HsStillFormat format);
const char *hs_still_format_extension (HsStillFormat format);

/* Goes by the extension, in any case. FALSE if it is not a still's. */
gboolean hs_still_format_of_path (const char *path, HsStillFormat *format);
