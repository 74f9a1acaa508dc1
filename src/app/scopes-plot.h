#pragma once

#include "app/scopes-meter.h"

#include <pango/pangocairo.h>

/* Draws a reading with its scales. Labels are set in @text, which is overwritten. */
void hs_scopes_draw (cairo_t *cr, PangoLayout *text, const HsScopesReading *reading);

/* The shares of a side's pixels at the ends of the scale, as a sentence. */
char *hs_scopes_describe (const HsScopesSide *side, HsScopeScale scale);
