#pragma once

#include "base/error.h"

/* What would be lost by writing over a file. */
typedef enum
{
  HS_FOOTAGE_NONE,
  HS_FOOTAGE_OPENEXR, /* ACES too */
  HS_FOOTAGE_ARRIRAW,
  HS_FOOTAGE_MXF,
  HS_FOOTAGE_FOREIGN, /* a frame or clip of a format that Halfstop does not read */
} HsFootage;

/* Goes by the first bytes, so that a damaged or misnamed file counts, and then by the extension, so
 * that an unreadable or absent one does. @path should have its links resolved. */
HsFootage hs_footage_at (const char *path);
