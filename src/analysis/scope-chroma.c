/* The plane of the vectorscope, and where its targets lie. */

#include "analysis/scope-private.h"

/* The axis that NTSC called I, from Cb. */
#define SKIN_DEGREES 123.0

HsMatrix
hs_scope_to_acescg (const HsInputColor *color)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor acescg = hs_input_color_new (none, HS_SPACE_ACESCG);
  HsMatrix from, back;

  memcpy (from.m, color->to_aces, sizeof from.m);
  memcpy (back.m, acescg.to_aces, sizeof back.m);
  return hs_matrix_multiply (hs_matrix_invert (&back), from);
}

double
hs_scope_chroma_limit (HsScopeScale scale)
{
  return chroma_limit (scale);
}

static HsChroma
chroma_of_rec709 (Color linear)
{
  g_autoptr (HsAttributes) none = hs_attributes_new ();
  const HsInputColor rec709 = hs_input_color_new (none, HS_SPACE_REC709);
  const HsMatrix matrix = hs_scope_to_acescg (&rec709);

  return chroma_of (HS_SCOPE_STOPS, to_log (&matrix, linear));
}

HsChroma
hs_scope_target (HsScopeScale scale, uint32_t index, double amplitude)
{
  static const Color bars[HS_N_SCOPE_TARGETS] = {
    { { 1, 0, 0 } }, { { 1, 1, 0 } }, { { 0, 1, 0 } },
    { { 0, 1, 1 } }, { { 0, 0, 1 } }, { { 1, 0, 1 } }
  };
  const HsChroma full = chroma_of (HS_SCOPE_DISPLAY, bars[index]);

  return scale == HS_SCOPE_STOPS ? chroma_of_rec709 (bars[index])
                                 : (HsChroma){ full.blue * amplitude, full.red * amplitude };
}

HsChroma
hs_scope_skin_line (HsScopeScale scale)
{
  const HsChroma line = { cos (SKIN_DEGREES * G_PI / 180), sin (SKIN_DEGREES * G_PI / 180) };

  if (scale == HS_SCOPE_DISPLAY)
    return line;

  /* Through a face on that line, with a luma of 0.6 and a chroma of 0.1, at gamma 2.4. */
  const float red = 0.6f + 0.2f * (1 - LUMA_RED) * (float) line.red;
  const float blue = 0.6f + 0.2f * (1 - LUMA_BLUE) * (float) line.blue;
  const float green = (0.6f - LUMA_RED * red - LUMA_BLUE * blue) / LUMA_GREEN;
  const HsChroma face =
      chroma_of_rec709 ((Color){ { powf (red, 2.4f), powf (green, 2.4f), powf (blue, 2.4f) } });
  const double length = hypot (face.blue, face.red);

  return (HsChroma){ face.blue / length, face.red / length };
}
