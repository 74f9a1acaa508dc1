#pragma once

#include "arriraw/log-c.h"
#include "arriraw/look.h"

/* The rest of RDD 30's nominal processing (6.1.3): from Log C to Rec. 709 for a display of gamma
 * 2.4, with a look. ARRI's tone map is not published, so an S-curve of our own stands in. */
typedef struct HsArriVideo HsArriVideo;

/* Free it with g_free(). */
HsArriVideo *hs_arri_video_new (const HsLogC *log_c, const HsArriLook *look);

/* Converts a line of halves in place. @scratch is three rows, padded to a multiple of eight. */
void hs_arri_video_convert (const HsArriVideo *self, uint16_t *const halves[HS_ARRI_N_COLOURS],
                            int32_t width, float *const scratch[HS_ARRI_N_COLOURS]);
