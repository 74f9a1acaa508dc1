#include "analysis/marks-private.h"
#include "base/half.h"
#include "base/workers.h"

#include <math.h>
#include <stdlib.h>

/* An edge is sharp if most of its step across six pixels is made within the middle two. What the
 * narrow step has beyond that must stand out both from the light around it and from the frame's own
 * grain at that brightness. All is in ratios, so exposure does not matter. */

#define MARGIN 8    /* floats before and after a row */
#define N_KEPT 8    /* rows; more than 2 × HS_PEAKING_REACH */
#define N_STOPS 256 /* the exponents of a float */

#define SAMPLED_ROWS 32
#define RUN 16 /* pixels over which grain is measured */
#define RUNS_A_PATCH 4
#define FEWEST_PATCHES 8
#define QUIET_SHARE 0.46f /* of grain's standard deviation, the measure below comes to this */

typedef struct
{
  const HsMarkSource *source;
  HsEdgeRows limits;
  float grain[N_STOPS]; /* by stop_of() the light: an edge must be stronger */
  HsMask *mask;
} Job;

/* A worker's rows: three channels, N_KEPT of brightness, as many smoothed, and two more. */
typedef struct
{
  const HsMarkSource *source;
  float *memory;
} Rows;

enum
{
  ROW_BRIGHTNESS = 3,
  ROW_ACROSS = ROW_BRIGHTNESS + N_KEPT,
  ROW_ALONG = ROW_ACROSS + N_KEPT,
  ROW_STRENGTHS,
  N_ROWS,
};

static Rows
rows_new (const HsMarkSource *source)
{
  return (Rows){ source, g_new0 (float, (size_t) (source->padded + 2 * MARGIN) * N_ROWS) };
}

static float *
row_of (const Rows *self, int32_t index)
{
  return self->memory + (ptrdiff_t) index * (self->source->padded + 2 * MARGIN) + MARGIN;
}

static float *
kept_row (const Rows *self, int32_t first, int32_t y)
{
  return row_of (self, first + y % N_KEPT);
}

/* Green counts twice, as it does on a sensor. */
static void
read_brightness (const Rows *self, int32_t y)
{
  const HsMarkSource *source = self->source;
  const int32_t last = (int32_t) source->n_lights - 1;
  float *brightness = kept_row (self, ROW_BRIGHTNESS, y);

  for (int32_t light = 0; light <= last; light++)
    hs_mark_source_read (source, (size_t) light, y, last > 0 ? row_of (self, light) : brightness);
  if (last > 0)
    hs_mark_kernels ()->smooth (row_of (self, 0), row_of (self, 1), row_of (self, last),
                                source->padded, brightness);
}

static const float *
smooth_columns (const Rows *self, int32_t y)
{
  hs_mark_kernels ()->smooth (
      kept_row (self, ROW_BRIGHTNESS, y - 1), kept_row (self, ROW_BRIGHTNESS, y),
      kept_row (self, ROW_BRIGHTNESS, y + 1), self->source->padded, row_of (self, ROW_ALONG));
  return row_of (self, ROW_ALONG);
}

static uint32_t
stop_of (float light)
{
  return (HsFloatBits){ .value = light }.bits >> 23 & (N_STOPS - 1);
}

typedef struct
{
  float light;
  float roughness;
} Patch;

/* Of the quietest run, so that an edge in the patch is not taken for grain. A slope has none. */
static Patch
measure_patch (const float *values)
{
  Patch quietest = { 0, INFINITY };

  for (const float *start = values; start < values + (ptrdiff_t) RUN * RUNS_A_PATCH; start += RUN)
    {
      Patch run = { 0 };

      for (const float *at = start; at < start + RUN; at++)
        {
          run.light += fabsf (*at) * (1.0f / RUN);
          run.roughness += fabsf (at[1] - at[-1] - (at[3] - at[-3]) * (1.0f / 3)) * (1.0f / RUN);
        }
      if (run.roughness < quietest.roughness && isfinite (run.light))
        quietest = run;
    }
  return quietest;
}

static int
compare_patches (const void *first, const void *second)
{
  const Patch *a = first, *b = second;
  const int order = (int) stop_of (a->light) - (int) stop_of (b->light);

  return order != 0 ? order : (a->roughness > b->roughness) - (a->roughness < b->roughness);
}

/* By stop, and within it from the smoothest. */
static GArray *
sample_patches (const HsMarkSource *source)
{
  const int32_t length = RUN * RUNS_A_PATCH;
  const Rows rows = rows_new (source);
  GArray *patches = g_array_new (FALSE, FALSE, sizeof (Patch));

  for (int32_t y = 1; y < source->height - 1; y += source->height / SAMPLED_ROWS + 1)
    {
      for (int32_t near = y - 1; near <= y + 1; near++)
        read_brightness (&rows, near);

      const float *values = smooth_columns (&rows, y);
      for (int32_t x = HS_PEAKING_REACH; x + length + HS_PEAKING_REACH <= source->width;
           x += length)
        {
          const Patch patch = measure_patch (values + x);

          /* Pure black is a mask or an empty background. */
          if (patch.light > 0)
            g_array_append_val (patches, patch);
        }
    }
  g_free (rows.memory);
  g_array_sort (patches, compare_patches);
  return patches;
}

/* Grain grows as the root of the light, and in the dark it stays. */
static void
fill_in_stops (float grain[N_STOPS])
{
  int32_t first = 0;

  while (first < N_STOPS && grain[first] < 0)
    first++;
  for (int32_t stop = 0; stop < first; stop++)
    grain[stop] = first < N_STOPS ? grain[first] : 0;
  for (int32_t stop = first + 1; stop < N_STOPS; stop++)
    if (grain[stop] < 0)
      grain[stop] = grain[stop - 1] * (float) G_SQRT2;
}

static void
measure_grain (Job *job, float deviations)
{
  g_autoptr (GArray) sample = sample_patches (job->source);
  const Patch *patches = (const void *) sample->data;

  for (size_t stop = 0; stop < N_STOPS; stop++)
    job->grain[stop] = -1;
  for (guint start = 0, end = 0; start < sample->len; start = end)
    {
      const uint32_t stop = stop_of (patches[start].light);

      while (end < sample->len && stop_of (patches[end].light) == stop)
        end++;
      /* The lower quartile, since the rougher patches hold detail. */
      if (end - start >= FEWEST_PATCHES)
        job->grain[stop] = patches[start + (end - start) / 4].roughness / QUIET_SHARE * deviations;
    }
  fill_in_stops (job->grain);
  /* Detail far below the frame's usual brightness is not seen, whatever its contrast. */
  if (sample->len > 0)
    job->limits.floor = ldexpf (0.5f, (int) stop_of (patches[sample->len / 2].light) - 127);
}

static void
drop_grain (const Job *job, const float *light, const float *strengths, uint64_t *bits)
{
  for (int32_t word = 0; word < job->mask->stride; word++)
    {
      uint64_t kept = 0;

      for (uint64_t left = bits[word]; left != 0; left &= left - 1)
        {
          const int32_t bit = __builtin_ctzll (left), x = word * HS_MASK_WORD + bit;
          kept |= (uint64_t) (strengths[x] > job->grain[stop_of (light[x])]) << bit;
        }
      bits[word] = kept;
    }
}

static void
mark_band (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;
  const HsMarkSource *source = job->source;
  const int32_t top = MAX ((int32_t) band * HS_MARK_BAND, HS_PEAKING_REACH);
  const int32_t bottom =
      MIN (((int32_t) band + 1) * HS_MARK_BAND, source->height - HS_PEAKING_REACH);
  const Rows rows = rows_new (source);
  HsEdgeRows around = job->limits;

  for (int32_t read = top - HS_PEAKING_REACH; read < bottom + HS_PEAKING_REACH; read++)
    {
      const int32_t y = read - HS_PEAKING_REACH;
      const float *brightness = kept_row (&rows, ROW_BRIGHTNESS, read);

      read_brightness (&rows, read);
      hs_mark_kernels ()->smooth (brightness - 1, brightness, brightness + 1, source->padded,
                                  kept_row (&rows, ROW_ACROSS, read));
      if (y < top)
        continue;
      around.along = smooth_columns (&rows, y);
      for (int32_t i = 0; i < 4; i++)
        around.across[i] = kept_row (&rows, ROW_ACROSS, y - HS_PEAKING_REACH + 2 * i);
      hs_mark_kernels ()->edges (&around, source->padded, hs_mask_row (job->mask, y),
                                 row_of (&rows, ROW_STRENGTHS));
      drop_grain (job, around.along, row_of (&rows, ROW_STRENGTHS), hs_mask_row (job->mask, y));
    }
  g_free (rows.memory);
}

void
hs_peaking_find (HsMarks *marks, const HsMarkSource *source, double sensitivity)
{
  const float ease = (float) sensitivity;
  Job job = { source,
              { .blur = 0.6f - 0.2f * ease, .contrast = 0.14f * exp2f (-2 * ease) },
              .mask = hs_mask_new (source->width, source->height) };

  measure_grain (&job, 6 - 2 * ease);
  hs_workers_run (source->n_bands, mark_band, &job);
  hs_mask_clear (job.mask, (HsBox){ 0, 0, HS_PEAKING_REACH - 1, source->height });
  hs_mask_clear (job.mask,
                 (HsBox){ source->width - HS_PEAKING_REACH, 0, source->padded, source->height });
  marks->masks[HS_MARK_SHARP] = job.mask;
}
