#pragma once

#include "drawing/still-layout.h"

#define HS_BURN_IN_NAME "name"
#define HS_BURN_IN_FRAME "frame"
#define HS_BURN_IN_TIMECODE "timecode"
#define HS_BURN_IN_VIEW "view"

/* Splits a list with commas between its items: those four, and attributes by name. */
GStrv hs_burn_ins_parse (const char *text);

/* Whether @item is none of the four. */
gboolean hs_burn_in_is_attribute (const char *item);

/* Writes @burn_ins, which may be NULL, along the top and the bottom of each side, and with @legend
 * the bands of false colour. What a frame lacks, or a still has no room for, is noted. */
void hs_burn_ins_draw (HsStill *still, const HsStillLayout *layout, const HsStillSubject *subject,
                       const char *const *burn_ins, gboolean legend, GPtrArray *notes);
