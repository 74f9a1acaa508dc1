#include "analysis/marks-private.h"
#include "base/half.h"
#include "base/workers.h"

#include <math.h>

/* A file of floats does not say where its source clipped. But clipping gives many pixels the very
 * same value, which grain never does; so each channel is searched for such a pile near its top. */

#define HALVES_A_STOP 1024
#define LOWEST_LEVEL 0.99f /* white, less what a matrix may round off */
#define MARKED_FROM 0.98f  /* of the level, since lossy compression ripples around it */
#define FEWEST_PIXELS 12
#define DOMINANCE 4 /* over every other value within half a stop */
#define SPREAD 2    /* halves to each side that count as the same value */
#define HOT_ROWS 2  /* so many may hold stray pixels above the top */
#define MOST_ROWS 64

typedef struct
{
  const HsMarkSource *source;
  float *row_tops[3];
  float tops[3];
  float levels[3]; /* infinite without a pile */
  HsMask *mask;
} Job;

static void
find_row_tops (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;
  const HsMarkSource *source = job->source;
  const int32_t top = (int32_t) band * HS_MARK_BAND;
  g_autofree float *values = g_new0 (float, (size_t) source->padded);

  for (int32_t y = top; y < MIN (top + HS_MARK_BAND, source->height); y++)
    for (size_t light = 0; light < source->n_lights; light++)
      {
        hs_mark_source_read (source, light, y, values);
        job->row_tops[light][y] = hs_mark_kernels ()->largest (values, source->padded);
      }
}

static float
find_top (const float *row_tops, int32_t height)
{
  float highest[HOT_ROWS + 1] = { 0 };

  for (int32_t y = 0; y < height; y++)
    {
      float value = row_tops[y];

      for (size_t i = 0; i < G_N_ELEMENTS (highest); i++)
        {
          const float lower = MIN (value, highest[i]);

          highest[i] = MAX (value, highest[i]);
          value = lower;
        }
    }
  return highest[MIN (HOT_ROWS, height - 1)];
}

/* Counts the values from half @first on, in a sample of the rows that reach @from and another of
 * those that reach @top, where a small lamp would be. */
static void
count_values (const Job *job, size_t light, float from, float top, int32_t first, uint32_t *counts,
              int32_t n_counts)
{
  const HsMarkSource *source = job->source;
  const float least = hs_half_to_float ((uint16_t) first);
  g_autofree float *values = g_new0 (float, (size_t) source->padded);
  int32_t n_rows[2] = { 0 }, seen[2] = { 0 };

  for (int32_t y = 0; y < source->height; y++)
    n_rows[job->row_tops[light][y] >= top] += job->row_tops[light][y] >= from;
  for (int32_t y = 0; y < source->height; y++)
    {
      const gboolean at_top = job->row_tops[light][y] >= top;

      if (job->row_tops[light][y] < from || seen[at_top]++ % (n_rows[at_top] / MOST_ROWS + 1) != 0)
        continue;
      hs_mark_source_read (source, light, y, values);
      for (int32_t x = 0; x < source->width; x++)
        if (values[x] >= least && values[x] <= HS_HALF_MAX)
          {
            const int32_t index = hs_half_from_float (values[x]) - first;

            if (index < n_counts)
              counts[index]++;
          }
    }
}

static gboolean
is_pile (const uint32_t *count)
{
  if (*count < FEWEST_PIXELS)
    return FALSE;
  for (int32_t distance = 1; distance <= HALVES_A_STOP / 2; distance++)
    if (*count < (distance > SPREAD ? DOMINANCE : 1) * MAX (count[distance], count[-distance]))
      return FALSE;
  return TRUE;
}

static void
find_level (void *data, size_t light, uint32_t worker)
{
  Job *job = data;
  const float top = find_top (job->row_tops[light], job->source->height);
  const float from = MAX (top / 2, LOWEST_LEVEL);
  uint32_t counts[2 * HALVES_A_STOP + 2] = { 0 };

  job->tops[light] = top;
  job->levels[light] = INFINITY;
  if (top < LOWEST_LEVEL || top > HS_HALF_MAX)
    return;

  const int32_t first = hs_half_from_float (from) - HALVES_A_STOP / 2;
  count_values (job, light, from, top, first, counts, G_N_ELEMENTS (counts));
  for (int32_t half = hs_half_from_float (top);
       half >= first + HALVES_A_STOP / 2 && isinf (job->levels[light]); half--)
    if (is_pile (&counts[half - first]))
      job->levels[light] = hs_half_to_float ((uint16_t) half);
}

static void
mark_band (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;
  const HsMarkSource *source = job->source;
  const int32_t top = (int32_t) band * HS_MARK_BAND;
  g_autofree float *values = g_new0 (float, (size_t) source->padded);

  for (size_t light = 0; light < source->n_lights; light++)
    {
      const float level = job->levels[light] * MARKED_FROM;

      for (int32_t y = top; y < MIN (top + HS_MARK_BAND, source->height); y++)
        if (job->row_tops[light][y] >= level)
          {
            hs_mark_source_read (source, light, y, values);
            hs_mark_kernels ()->at_least (values, source->padded, level,
                                          hs_mask_row (job->mask, y));
          }
    }
}

void
hs_clipping_find (HsMarks *marks, const HsMarkSource *source)
{
  g_autofree float *row_tops = g_new (float, source->n_lights *(size_t) source->height);
  Job job = { source, .mask = hs_mask_new (source->width, source->height) };

  for (size_t light = 0; light < source->n_lights; light++)
    job.row_tops[light] = row_tops + light * (size_t) source->height;
  hs_workers_run (source->n_bands, find_row_tops, &job);
  hs_workers_run (source->n_lights, find_level, &job);
  hs_workers_run (source->n_bands, mark_band, &job);
  for (size_t light = 0; light < source->n_lights; light++)
    {
      marks->clip_level = MIN (marks->clip_level, job.levels[light]);
      marks->top = MAX (marks->top, job.tops[light]);
    }
  marks->masks[HS_MARK_CLIPPED] = job.mask;
}

/* One photosite spoils the colour of its whole cell of 2 × 2. */
void
hs_clipping_from_sensor (HsMarks *marks, const HsMask *photosites)
{
  const uint64_t even = UINT64_MAX / 3;
  HsMask *mask = hs_mask_new (photosites->width, photosites->height);

  for (int32_t y = 0; y < mask->height; y++)
    {
      const uint64_t *own = hs_mask_row (photosites, y);
      const uint64_t *other = hs_mask_row (photosites, MIN (y ^ 1, mask->height - 1));

      for (int32_t i = 0; i < mask->stride; i++)
        {
          const uint64_t either = own[i] | other[i];
          hs_mask_row (mask, y)[i] = ((either | either >> 1) & even) * 3;
        }
    }
  hs_mask_clear (mask, (HsBox){ mask->width, 0, mask->width, mask->height });
  marks->masks[HS_MARK_CLIPPED] = mask;
  marks->by_sensor = TRUE;
}
