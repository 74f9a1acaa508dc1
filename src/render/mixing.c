#include "render/mixing.h"

/* Eric Dubois's least-squares projection of 2009 for red and cyan glasses, which is for linear
 * light. */
static const HsMatrix dubois[HS_N_EYES] = {
  { { { 0.437, 0.449, 0.164 }, { -0.062, -0.062, -0.024 }, { -0.048, -0.050, -0.017 } } },
  { { { -0.011, -0.032, -0.007 }, { 0.377, 0.761, 0.009 }, { -0.026, -0.093, 1.234 } } },
};

HsMixKind
hs_mix_kind (HsStereoMode mode)
{
  static const HsMixKind kinds[HS_N_STEREO_MODES] = {
    [HS_STEREO_ANAGLYPH] = HS_MIX_LIGHT,        [HS_STEREO_ANAGLYPH_GREY] = HS_MIX_LIGHT,
    [HS_STEREO_ANAGLYPH_DUBOIS] = HS_MIX_LIGHT, [HS_STEREO_INTERLACED] = HS_MIX_WEAVE,
    [HS_STEREO_CHECKERBOARD] = HS_MIX_WEAVE,    [HS_STEREO_WIPE] = HS_MIX_SPLIT,
    [HS_STEREO_BLEND] = HS_MIX_LIGHT,           [HS_STEREO_DIFFERENCE] = HS_MIX_DIFFERENCE,
    [HS_STEREO_FLICKER] = HS_MIX_SPLIT,
  };
  return kinds[mode];
}

/* Each row is the luminance of the display's primaries (SMPTE RP 177). */
static HsMatrix
to_grey (HsDisplay display)
{
  static const double rec709[] = { 0.2126, 0.7152, 0.0722 }, p3[] = { 0.2290, 0.6917, 0.0793 };
  HsMatrix grey;

  for (size_t row = 0; row < 3; row++)
    memcpy (grey.m[row], display == HS_DISPLAY_P3 || display == HS_DISPLAY_P3_D65 ? p3 : rec709,
            sizeof grey.m[row]);
  return grey;
}

HsMatrix
hs_mix_matrix (HsStereoMode mode, HsEye eye, HsDisplay display)
{
  const HsMatrix filter =
      eye == HS_EYE_LEFT ? hs_matrix_diagonal (1, 0, 0) : hs_matrix_diagonal (0, 1, 1);

  if (mode == HS_STEREO_ANAGLYPH)
    return filter;
  if (mode == HS_STEREO_ANAGLYPH_GREY)
    return hs_matrix_multiply (filter, to_grey (display));
  return mode == HS_STEREO_ANAGLYPH_DUBOIS ? dubois[eye] : hs_matrix_diagonal (0.5, 0.5, 0.5);
}

double
hs_mix_gamma (HsDisplay display)
{
  return display == HS_DISPLAY_REC1886 ? 2.4 : display == HS_DISPLAY_P3_D65 ? 2.6 : 0;
}
