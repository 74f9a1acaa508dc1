#include "app/strip.h"

static void
mark_range (GByteArray *strip, const HsRuler *ruler, int64_t first, int64_t last,
            HsFrameState state)
{
  if (last < ruler->first || first >= ruler->first + ruler->count)
    return;

  const int64_t left = CLAMP ((int64_t) hs_ruler_x (ruler, first), 0, (int64_t) strip->len - 1);
  const int64_t right =
      CLAMP ((int64_t) hs_ruler_x (ruler, last + 1), left + 1, (int64_t) strip->len);
  for (int64_t x = left; x < right; x++)
    strip->data[x] = (uint8_t) MAX (strip->data[x], state);
}

/* Halving passes over every unbroken run at once, however long. */
static void
mark_gaps (GByteArray *strip, const HsRuler *ruler, const HsClip *clip, uint32_t low, uint32_t high)
{
  const int64_t from = hs_clip_number (clip, low), to = hs_clip_number (clip, high);

  if (to - from == high - low)
    return;
  if (high - low == 1 || hs_ruler_x (ruler, to) - hs_ruler_x (ruler, from) < 1)
    mark_range (strip, ruler, from + 1, to - 1, HS_FRAME_MISSING);
  else
    {
      mark_gaps (strip, ruler, clip, low, (low + high) / 2);
      mark_gaps (strip, ruler, clip, (low + high) / 2, high);
    }
}

GByteArray *
hs_strip_new (const HsClip *clip, const HsRuler *ruler)
{
  GByteArray *strip =
      g_byte_array_new_take (g_malloc0 ((size_t) ruler->width), (size_t) ruler->width);

  mark_gaps (strip, ruler, clip, 0, hs_clip_length (clip) - 1);
  return strip;
}

void
hs_strip_mark (GByteArray *strip, const HsRuler *ruler, const GArray *numbers, HsFrameState state)
{
  for (guint i = 0; i < numbers->len; i++)
    mark_range (strip, ruler, g_array_index (numbers, int64_t, i),
                g_array_index (numbers, int64_t, i), state);
}
