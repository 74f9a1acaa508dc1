#pragma once

#include "render/span.h"
#include "render/viewport.h"

#include <math.h>

/* Device pixels of a row, from `first` up to `end`. */
typedef struct
{
  int32_t first;
  int32_t end;
} HsRun;

/* Keeps the pixels x of @run where @at_zero + x × @step lies from @low up to @high. */
static inline HsRun
hs_run_narrow (HsRun run, double at_zero, double step, double low, double high)
{
  if (step == 0)
    return at_zero >= low && at_zero < high ? run : (HsRun){ run.first, run.first };

  const double ends[] = { ceil ((low - at_zero) / step), ceil ((high - at_zero) / step) };
  return (HsRun){ (int32_t) fmin (fmax (fmin (ends[0], ends[1]), run.first), run.end),
                  (int32_t) fmin (fmax (fmax (ends[0], ends[1]), run.first), run.end) };
}

/* The pixels of row @y whose centres @from_pane takes into @rect. */
static inline HsRun
hs_run_within (HsRun run, const HsAffine *from_pane, HsRect rect, int32_t y)
{
  const HsPoint start = hs_affine_apply (from_pane, (HsPoint){ 0.5, y + 0.5 });

  return hs_run_narrow (hs_run_narrow (run, start.x, from_pane->xx, rect.left, rect.right), start.y,
                        from_pane->yx, rect.top, rect.bottom);
}

static inline void
hs_run_fill (uint32_t *row, HsRun run, uint32_t color)
{
  int32_t x = run.first;

  for (; x + 8 <= run.end; x += 8)
    for (int32_t i = 0; i < 8; i++)
      row[(ptrdiff_t) x + i] = color;
  for (; x < run.end; x++)
    row[x] = color;
}

/* The part of @run that lies in the span at @x, counted from there. */
static inline HsRun
hs_run_in_span (HsRun run, int32_t x)
{
  const int32_t first = CLAMP (run.first - x, 0, HS_SPAN);
  return (HsRun){ first, CLAMP (run.end - x, first, HS_SPAN) };
}
