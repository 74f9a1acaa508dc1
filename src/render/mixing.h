#pragma once

#include "color/matrix.h"
#include "color/view.h"
#include "image/layers.h"

/* The ways to show two pictures. The first is the left eye, or A; the second the right, or B. */
typedef enum
{
  HS_STEREO_LEFT,
  HS_STEREO_RIGHT,
  HS_STEREO_SIDE_BY_SIDE,
  HS_STEREO_TOP_BOTTOM,
  HS_STEREO_ANAGLYPH,
  HS_STEREO_ANAGLYPH_GREY,
  HS_STEREO_ANAGLYPH_DUBOIS,
  HS_STEREO_INTERLACED,
  HS_STEREO_CHECKERBOARD,
  HS_STEREO_WIPE,
  HS_STEREO_BLEND,
  HS_STEREO_DIFFERENCE,
  HS_STEREO_FLICKER,
  HS_N_STEREO_MODES,
} HsStereoMode;

/* How panes become one picture. Unless they lie apart, there are two, and both fill the target. */
typedef struct
{
  HsStereoMode mode;
  int32_t split;    /* wipe and flicker: the first column that shows the second pane */
  int32_t screen_x; /* interlaced and checkerboard: where the target's top left is on the screen */
  int32_t screen_y;
  double gain; /* of the difference */
} HsMixing;

/* What a mode asks of whatever draws it. From HS_MIX_WEAVE on, a side counts as black where only
 * the other has a picture. */
typedef enum
{
  HS_MIX_APART,
  HS_MIX_SPLIT,
  HS_MIX_WEAVE,      /* each device pixel is from one side; the screen's first is from the left */
  HS_MIX_LIGHT,      /* a sum of the display's light */
  HS_MIX_DIFFERENCE, /* of the values that would enter the view */
} HsMixKind;

HsMixKind hs_mix_kind (HsStereoMode mode);

/* For HS_MIX_LIGHT: from a side's light to its part of the sum, which is then clipped to 0 … 1. */
HsMatrix hs_mix_matrix (HsStereoMode mode, HsEye eye, HsDisplay display);

/* The power that takes a display's values to light, or 0 for the curve of sRGB. */
double hs_mix_gamma (HsDisplay display);
