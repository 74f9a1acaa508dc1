#include "jobs/span.h"

static void
span_clear (void *span)
{
  hs_clip_unref (((HsSpan *) span)->clip);
}

GArray *
hs_spans_new (void)
{
  GArray *spans = g_array_new (FALSE, FALSE, sizeof (HsSpan));

  g_array_set_clear_func (spans, span_clear);
  return spans;
}

void
hs_spans_add (GArray *spans, const HsClip *clip, int64_t first, int64_t last)
{
  const HsSpan span = { hs_clip_ref (clip), MAX (first, hs_clip_first (clip)),
                        MIN (last, hs_clip_last (clip)) };
  g_array_append_val (spans, span);
}

void
hs_span_indices (const HsSpan *self, uint32_t *begin, uint32_t *end)
{
  *begin = hs_clip_search (self->clip, self->first);
  *end = MAX (hs_clip_search (self->clip, self->last + 1), *begin);
}

uint64_t
hs_spans_count (const GArray *spans)
{
  uint64_t count = 0;

  for (guint i = 0; i < spans->len; i++)
    {
      uint32_t begin, end;
      hs_span_indices (&g_array_index (spans, HsSpan, i), &begin, &end);
      count += end - begin;
    }
  return count;
}
