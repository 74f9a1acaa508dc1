#pragma once

#include "drawing/still.h"
#include "jobs/still-format.h"

#define HS_STILL_USUAL_QUALITY 95

/* The bytes of a file, with the still's profile and description. @quality, from 1 to 100, is
 * JPEG's. */
GBytes *hs_still_encode (const HsStill *still, HsStillFormat format, int32_t quality,
                         GError **error);
