#pragma once

#include "drawing/still-layout.h"

/* What a still's values mean. */

/* Whether they are for the display of @appearance, and so may carry its profile. */
gboolean hs_still_suits_display (const HsStillLayout *layout, const HsAppearance *appearance);

/* One printable line, such as "ACES SDR, sRGB, +1 stops, CDL". */
char *hs_still_describe (const HsStillLayout *layout, const HsAppearance *appearance);

gboolean hs_still_is_false_color (const HsStillLayout *layout, const HsAppearance *appearance);
