#include "clip/lineup.h"

#define FRAMES_TRIED 8

HsTimedClip
hs_timed_clip_read (const HsClip *clip)
{
  for (uint32_t i = 0; i < MIN (hs_clip_length (clip), FRAMES_TRIED); i++)
    {
      g_autofree char *path = hs_clip_path (clip, i);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      if (document != NULL)
        return (HsTimedClip){ clip, hs_clip_number (clip, i), hs_timing_new (document, NULL) };
    }
  return (HsTimedClip){ clip, hs_clip_first (clip) };
}

gboolean
hs_timing_difference (const HsTiming *from, const HsTiming *to, int64_t *frames)
{
  g_autofree char *text = hs_timing_timecode_text (to);

  return text != NULL && from->has_timecode && from->timecode_rate == to->timecode_rate
         && from->frames_a_label == to->frames_a_label
         && from->time.drop_frame == to->time.drop_frame
         && hs_timing_distance (from, text, frames, NULL);
}

static gboolean
overlap (const HsClip *first, const HsClip *second, int64_t offset)
{
  return hs_clip_first (second) - hs_clip_last (first) <= offset
         && offset <= hs_clip_last (second) - hs_clip_first (first);
}

/* An MXF counts from 0 whatever went into it, so files share its numbers only if all theirs are
 * among them. */
static gboolean
share_numbers (const HsClip *first, const HsClip *second)
{
  const gboolean first_is_mxf = hs_clip_mxf_path (first) != NULL;
  const HsClip *mxf = first_is_mxf ? first : second, *files = first_is_mxf ? second : first;

  if (first_is_mxf == (hs_clip_mxf_path (second) != NULL))
    return overlap (first, second, 0);
  return hs_clip_has (mxf, hs_clip_first (files)) && hs_clip_has (mxf, hs_clip_last (files));
}

HsLineup
hs_lineup_new (const HsTimedClip *first, const HsTimedClip *second, HsLineupRule rule)
{
  int64_t distance;

  if (rule <= HS_LINEUP_TIMECODE
      && hs_timing_difference (&second->timing, &first->timing, &distance))
    {
      const int64_t offset = second->number + distance - first->number;
      if (rule == HS_LINEUP_TIMECODE || overlap (first->clip, second->clip, offset))
        return (HsLineup){ HS_LINEUP_TIMECODE, offset };
    }
  if (rule == HS_LINEUP_NUMBER
      || (rule != HS_LINEUP_START && share_numbers (first->clip, second->clip)))
    return (HsLineup){ HS_LINEUP_NUMBER, 0 };
  return (HsLineup){ HS_LINEUP_START, hs_clip_first (second->clip) - hs_clip_first (first->clip) };
}
