#pragma once

#include "color/view.h"

/* An ICC profile (ICC.1, version 4.3) of a display's primaries, white and curve. */
GBytes *hs_still_profile_new (HsDisplay display);
