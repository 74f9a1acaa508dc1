#pragma once

#include "clip/clip.h"

/* Some frames of a clip, by number; both ends are included. Jobs take an array of these. */
typedef struct
{
  HsClip *clip;
  int64_t first;
  int64_t last;
} HsSpan;

GArray *hs_spans_new (void);
void hs_spans_add (GArray *spans, const HsClip *clip, int64_t first, int64_t last);

/* The span's files are those of the clip from index @begin to just before @end. */
void hs_span_indices (const HsSpan *self, uint32_t *begin, uint32_t *end);

uint64_t hs_spans_count (const GArray *spans);
