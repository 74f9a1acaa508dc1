#include "image/statistics.h"

#include "base/workers.h"

#include <math.h>

#define BAND_ROWS 64

typedef struct
{
  HsStatistics counts; /* without the mean */
  double sum;
} Tally;

typedef struct
{
  const HsFrame *frame;
  uint32_t plane;
  Tally *bands;
} Job;

static const Tally empty_tally = { .counts = { .min = INFINITY, .max = -INFINITY } };

/* The index of the first sample at or after @position. */
static int64_t
sample_index (int64_t position, int32_t origin, int32_t sampling)
{
  return (position - origin + sampling - 1) / sampling;
}

/* A byte for each sample of rows @top to @bottom - 1, set where it is missing; NULL if none is. */
static uint8_t *
mask_missing (const Job *job, int32_t top, int32_t bottom)
{
  const HsChannel *channel = &job->frame->channels[job->plane];
  const HsBox window = job->frame->data_window;
  const int64_t width = job->frame->planes[job->plane].width;
  uint8_t *mask = NULL;

  for (guint i = 0; i < job->frame->missing->len; i++)
    {
      const HsBox box = g_array_index (job->frame->missing, HsBox, i);
      const int64_t left = sample_index (box.x_min, window.x_min, channel->x_sampling);
      const int64_t right = sample_index (box.x_max + 1LL, window.x_min, channel->x_sampling);
      const int64_t first = sample_index (box.y_min, window.y_min, channel->y_sampling);
      const int64_t end = sample_index (box.y_max + 1LL, window.y_min, channel->y_sampling);

      for (int64_t y = MAX (first, top); y < MIN (end, bottom); y++)
        {
          if (mask == NULL)
            mask = g_malloc0 ((size_t) (width * (bottom - top)));
          memset (mask + (y - top) * width + left, 1, (size_t) (right - left));
        }
    }
  return mask;
}

static inline void
count_sample (Tally *tally, double value)
{
  if (isfinite (value))
    {
      tally->counts.n_finite++;
      tally->counts.min = MIN (tally->counts.min, value);
      tally->counts.max = MAX (tally->counts.max, value);
      tally->sum += value;
    }
  else if (isnan (value))
    tally->counts.n_nan++;
  else
    tally->counts.n_infinite++;
}

static void
measure_band (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;
  const HsPlane *plane = &job->frame->planes[job->plane];
  const int32_t top = (int32_t) band * BAND_ROWS, bottom = MIN (top + BAND_ROWS, plane->height);
  g_autofree uint8_t *mask = mask_missing (job, top, bottom);
  g_autofree float *values = g_new (float, (size_t) plane->width);
  Tally tally = empty_tally;

  for (int32_t y = top; y < bottom; y++)
    {
      /* A float cannot hold every uint. */
      const uint32_t *whole = plane->type == HS_SAMPLE_UINT ? hs_plane_row (plane, y) : NULL;
      if (whole == NULL)
        hs_plane_read_row (plane, y, values);
      for (int32_t x = 0; x < plane->width; x++)
        if (mask == NULL || mask[(y - top) * plane->width + x] == 0)
          count_sample (&tally, whole != NULL ? (double) whole[x] : (double) values[x]);
    }
  job->bands[band] = tally;
}

HsStatistics
hs_statistics_measure (const HsFrame *frame, uint32_t plane)
{
  const size_t n_bands = ((size_t) frame->planes[plane].height + BAND_ROWS - 1) / BAND_ROWS;
  g_autofree Tally *bands = g_new0 (Tally, n_bands);
  HsStatistics total = empty_tally.counts;
  double sum = 0;

  hs_workers_run (n_bands, measure_band, &(Job){ frame, plane, bands });
  for (size_t i = 0; i < n_bands; i++)
    {
      total.n_finite += bands[i].counts.n_finite;
      total.n_nan += bands[i].counts.n_nan;
      total.n_infinite += bands[i].counts.n_infinite;
      total.min = MIN (total.min, bands[i].counts.min);
      total.max = MAX (total.max, bands[i].counts.max);
      sum += bands[i].sum;
    }
  if (total.n_finite > 0)
    total.mean = sum / (double) total.n_finite;
  else
    total.min = total.max = total.mean = NAN;
  return total;
}

gboolean
hs_statistics_finite_range (const HsFrame *frame, uint32_t plane, double *min, double *max)
{
  const HsStatistics statistics = hs_statistics_measure (frame, plane);

  if (statistics.n_finite == 0)
    return FALSE;
  *min = statistics.min;
  *max = statistics.max;
  return TRUE;
}
