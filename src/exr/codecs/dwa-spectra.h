#pragma once

#include "exr/codecs/dwa-transform.h"

/* Spreads the AC symbols of @count squares, a strip's at most, over the `spectra` of @strip and
 * sets its `detailed`; or steps over them if @strip is NULL. Returns the next symbol, or NULL if
 * they run out at @end, which HS_SCRATCH_SLACK bytes follow. */
const uint16_t *hs_dwa_read_spectra (const uint16_t *symbols, const uint16_t *end, size_t count,
                                     HsDwaStrip *strip);
