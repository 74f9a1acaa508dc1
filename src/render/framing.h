#pragma once

#include "base/error.h"
#include "render/viewport.h"

/* Where the frame guides lie, and the ratios that people type for them. */

#define HS_MIN_GUIDE_RATIO 0.1
#define HS_MAX_GUIDE_RATIO 10.0

/* Shares of the frame's width and height: SMPTE ST 2046-1, clause 5. */
#define HS_SAFE_ACTION 0.93
#define HS_SAFE_TITLE 0.90

/* In pixel space, the largest centred part of the display window that is @ratio times as wide as
 * high once it is desqueezed. It marks the same pixels whether or not they are shown square. */
HsRect hs_framing_guide (const HsGeometry *geometry, const HsViewport *viewport, double ratio);

/* The centred part of @frame that has this share of its width and of its height. */
HsRect hs_framing_share (HsRect frame, double share);

/* Reads "2.39", "2,39:1", "16:9", "4/3", "2048x858" or "1.8×". An error says what would do. */
gboolean hs_framing_parse_ratio (const char *text, double least, double most, double *ratio,
                                 GError **error);

/* As the trade writes it: "2.39:1" or "16:9". */
char *hs_framing_ratio_text (double ratio);
