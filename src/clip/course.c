#include "clip/course.h"

uint32_t
hs_course_source (const HsCourse *self, const HsClip *clip, int64_t number)
{
  const uint32_t next = hs_clip_search (clip, number);

  if (next == hs_clip_length (clip))
    return next - 1;
  return self->stride < 0 || next == 0 || hs_clip_number (clip, next) == number ? next : next - 1;
}

/* The nearest frame beyond @number that has a file, or @number if there is none. */
static int64_t
far_side (const HsClip *clip, int64_t number, gboolean forwards)
{
  const uint32_t index = hs_clip_search (clip, forwards ? number + 1 : number);

  if (index == (forwards ? hs_clip_length (clip) : 0))
    return number;
  return hs_clip_number (clip, forwards ? index : index - 1);
}

gboolean
hs_course_advance (const HsCourse *self, const HsClip *clip, int64_t *number)
{
  const gboolean forwards = self->stride > 0;

  if (forwards ? *number >= self->out : *number <= self->in)
    {
      if (self->loop)
        *number = forwards ? self->in : self->out;
      return self->loop;
    }

  int64_t next = *number + self->stride;
  const int64_t held = hs_clip_number (clip, hs_course_source (self, clip, next));
  if (ABS (next - held) > HS_LONGEST_HOLD)
    next = far_side (clip, next, forwards);
  *number = CLAMP (next, self->in, self->out);
  return TRUE;
}

int64_t
hs_clip_step (const HsClip *clip, int64_t from, int64_t distance)
{
  const int64_t to = CLAMP (from + distance, hs_clip_first (clip), hs_clip_last (clip));

  return !hs_clip_has (clip, to) && hs_clip_search (clip, to) == hs_clip_search (clip, from)
                 && !hs_clip_has (clip, from)
             ? far_side (clip, to, distance > 0)
             : to;
}
