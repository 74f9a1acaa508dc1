#pragma once

#include "drawing/still.h"

/* Where the sides lie in a still. */
typedef struct
{
  int32_t width;
  int32_t height;
  size_t n_panes;
  HsPane panes[HS_N_EYES];
  HsEye sources[HS_N_EYES]; /* the side of the pair in each pane */
  HsMixing mixing;
} HsStillLayout;

/* Fails if a side that is shown has no picture, or the size is past a limit. It touches no pixels.
 */
gboolean hs_still_lay_out (HsStillLayout *self, const HsPair *pair, const HsStillOptions *options,
                           GError **error);
