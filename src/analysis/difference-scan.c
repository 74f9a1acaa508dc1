#include "analysis/difference-scan.h"

#include "base/workers.h"

#include <math.h>

#define BAND_ROWS 32

enum
{
  PIXEL_DIFFERS = 1 << 0,
  PIXEL_NOT_FINITE = 1 << 1,
  PIXEL_MISSING = 1 << 2
};

/* One channel of one side, as seen from the first side's coordinates. */
typedef struct
{
  const HsPlane *plane;
  const HsChannel *channel;
  HsAxisMap x; /* to the pixels of its own data window, from 0 */
  HsAxisMap y;
} Samples;

typedef struct
{
  uint64_t n_differing;
  uint64_t n_not_finite;
  double sum_of_squares;
  double largest;
  int32_t column; /* within the area */
  int32_t row;
} Tally;

typedef struct
{
  uint64_t n_differing;
  uint64_t n_not_finite;
  uint64_t n_missing;
} PixelCounts;

typedef struct
{
  const HsDifferenceScan *scan;
  int32_t width;
  int32_t height;
  uint32_t n_channels;
  Samples (*samples)[2];
  /* By band, so that the sums do not depend on the threads. */
  Tally *tallies;
  PixelCounts *counts;
  GCancellable *cancellable;
} Job;

static int32_t
map (HsAxisMap axis, int64_t position)
{
  return (int32_t) (axis.origin + axis.step * position);
}

/* From the area's first column or row to the data window of @side. */
static HsAxisMap
into_window (HsAxisMap to_second, size_t side, int32_t area_start, int32_t window_start)
{
  const HsAxisMap axis = side == 0 ? (HsAxisMap){ 0, 1 } : to_second;
  return (HsAxisMap){ axis.origin + (int64_t) axis.step * area_start - window_start, axis.step };
}

static Samples
find_samples (const HsDifferenceScan *scan, size_t side, const char *name)
{
  const HsFrame *frame = scan->frames[side];
  const int32_t index = hs_frame_find (frame, name);

  return (Samples){ &frame->planes[index], &frame->channels[index],
                    into_window (scan->x, side, scan->area.x_min, frame->data_window.x_min),
                    into_window (scan->y, side, scan->area.y_min, frame->data_window.y_min) };
}

static int32_t
sample_column (const Samples *self, int32_t column)
{
  return MIN (map (self->x, column) / self->channel->x_sampling, self->plane->width - 1);
}

static int32_t
sample_row (const Samples *self, int32_t row)
{
  return MIN (map (self->y, row) / self->channel->y_sampling, self->plane->height - 1);
}

static gboolean
is_plain (const Samples *self)
{
  return self->x.step == 1 && self->channel->x_sampling == 1;
}

static gboolean
rows_are_identical (const Samples pair[2], int32_t row, int32_t width)
{
  const int64_t size = (int64_t) hs_sample_size (pair[0].plane->type);
  const uint8_t *first = hs_plane_row (pair[0].plane, sample_row (&pair[0], row));
  const uint8_t *second = hs_plane_row (pair[1].plane, sample_row (&pair[1], row));

  return pair[0].plane->type == pair[1].plane->type && is_plain (&pair[0]) && is_plain (&pair[1])
         && memcmp (first + pair[0].x.origin * size, second + pair[1].x.origin * size,
                    (size_t) (width * size))
                == 0;
}

/* As doubles, since a float cannot hold every uint, nor the difference of any two floats. */
static void
read_row (const Samples *self, int32_t row, int32_t width, float *scratch, double *values)
{
  const int32_t y = sample_row (self, row);

  if (self->plane->type == HS_SAMPLE_UINT || self->plane->type == HS_SAMPLE_UINT16)
    {
      for (int32_t i = 0; i < width; i++)
        values[i] = hs_plane_value (self->plane, sample_column (self, i), y);
      return;
    }
  hs_plane_read_row (self->plane, y, scratch);
  if (is_plain (self))
    for (int32_t i = 0; i < width; i++)
      values[i] = scratch[self->x.origin + i];
  else
    for (int32_t i = 0; i < width; i++)
      values[i] = scratch[sample_column (self, i)];
}

static void
compare_row (const double *first, const double *second, int32_t row, int32_t width,
             double tolerance, uint8_t *restrict flags, Tally *total)
{
  Tally tally = *total;

  for (int32_t i = 0; i < width; i++)
    {
      const double distance = fabs (first[i] - second[i]);

      if (G_UNLIKELY (flags[i] & PIXEL_MISSING))
        continue;
      /* Only a new largest difference, or one that is not finite, comes this way. */
      if (G_UNLIKELY (!(distance <= tally.largest)))
        {
          if (first[i] == second[i] || (isnan (first[i]) && isnan (second[i])))
            continue;
          if (!isfinite (distance))
            {
              tally.n_differing++;
              tally.n_not_finite++;
              flags[i] |= PIXEL_DIFFERS | PIXEL_NOT_FINITE;
              continue;
            }
          tally.largest = distance;
          tally.column = i;
          tally.row = row;
        }
      tally.sum_of_squares += distance * distance;
      tally.n_differing += distance > tolerance;
      flags[i] |= distance > tolerance ? PIXEL_DIFFERS : 0;
    }
  *total = tally;
}

/* The columns or rows of the area that lie from @low to @high of a data window. */
static void
unmap_span (HsAxisMap axis, int64_t low, int64_t high, int64_t span[2])
{
  span[0] = axis.step > 0 ? low - axis.origin : axis.origin - high;
  span[1] = span[0] + high - low;
}

static void
mark_missing (const Job *job, size_t side, int32_t top, int32_t bottom, uint8_t *flags)
{
  const HsFrame *frame = job->scan->frames[side];
  const HsBox window = frame->data_window;

  for (guint i = 0; i < frame->missing->len; i++)
    {
      const HsBox box = g_array_index (frame->missing, HsBox, i);
      int64_t columns[2];
      int64_t rows[2];

      unmap_span (job->samples[0][side].x, (int64_t) box.x_min - window.x_min,
                  (int64_t) box.x_max - window.x_min, columns);
      unmap_span (job->samples[0][side].y, (int64_t) box.y_min - window.y_min,
                  (int64_t) box.y_max - window.y_min, rows);

      const int64_t left = MAX (columns[0], 0);
      const int64_t count = MIN (columns[1] + 1, job->width) - left;
      for (int64_t row = MAX (rows[0], top); count > 0 && row <= rows[1] && row < bottom; row++)
        memset (flags + (row - top) * job->width + left, PIXEL_MISSING, (size_t) count);
    }
}

static void
scan_band (void *data, size_t band, uint32_t worker)
{
  const Job *job = data;

  if (g_cancellable_is_cancelled (job->cancellable))
    return;

  const int32_t top = (int32_t) band * BAND_ROWS;
  const int32_t bottom = MIN (top + BAND_ROWS, job->height);
  const size_t width = (size_t) job->width;
  const size_t n_pixels = width * (size_t) (bottom - top);
  const int64_t widest = MAX (hs_box_width (job->scan->frames[0]->data_window),
                              hs_box_width (job->scan->frames[1]->data_window));
  g_autofree uint8_t *flags = g_malloc0 (n_pixels);
  g_autofree float *scratch = g_new (float, (size_t) widest);
  g_autofree double *values = g_new (double, 2 * width);
  PixelCounts counts = { 0 };

  mark_missing (job, 0, top, bottom, flags);
  mark_missing (job, 1, top, bottom, flags);
  for (uint32_t channel = 0; channel < job->n_channels; channel++)
    for (int32_t row = top; row < bottom; row++)
      if (!rows_are_identical (job->samples[channel], row, job->width))
        {
          read_row (&job->samples[channel][0], row, job->width, scratch, values);
          read_row (&job->samples[channel][1], row, job->width, scratch, values + width);
          compare_row (values, values + width, row, job->width, job->scan->tolerance,
                       flags + (size_t) (row - top) * width,
                       &job->tallies[band * job->n_channels + channel]);
        }
  for (size_t i = 0; i < n_pixels; i++)
    {
      counts.n_differing += (flags[i] & PIXEL_DIFFERS) != 0;
      counts.n_not_finite += (flags[i] & PIXEL_NOT_FINITE) != 0;
      counts.n_missing += (flags[i] & PIXEL_MISSING) != 0;
    }
  job->counts[band] = counts;
}

static void
add_tally (const Job *job, const Samples pair[2], const Tally *tally, HsChannelDifference *channel)
{
  channel->n_differing += tally->n_differing;
  channel->n_not_finite += tally->n_not_finite;
  channel->sum_of_squares += tally->sum_of_squares;
  if (tally->largest <= channel->largest)
    return;
  channel->largest = tally->largest;
  channel->x = job->scan->area.x_min + tally->column;
  channel->y = job->scan->area.y_min + tally->row;
  for (size_t side = 0; side < 2; side++)
    channel->values[side] =
        hs_plane_value_text (pair[side].plane, sample_column (&pair[side], tally->column),
                             sample_row (&pair[side], tally->row));
}

gboolean
hs_difference_scan (const HsDifferenceScan *scan, HsDifference *result, GCancellable *cancellable)
{
  const uint32_t n_channels = result->channels->len;
  const int32_t height = (int32_t) hs_box_height (scan->area);
  const size_t n_bands = ((size_t) height + BAND_ROWS - 1) / BAND_ROWS;
  g_autofree Samples (*samples)[2] = g_malloc_n (n_channels, sizeof *samples);
  g_autofree Tally *tallies = g_new0 (Tally, n_bands * n_channels);
  g_autofree PixelCounts *counts = g_new0 (PixelCounts, n_bands);
  Job job = { scan,    (int32_t) hs_box_width (scan->area),
              height,  n_channels,
              samples, tallies,
              counts,  cancellable };

  for (uint32_t i = 0; i < n_channels; i++)
    for (size_t side = 0; side < 2; side++)
      samples[i][side] = find_samples (
          scan, side, g_array_index (result->channels, HsChannelDifference, i).names[side]);
  hs_workers_run (n_bands, scan_band, &job);

  for (size_t band = 0; band < n_bands; band++)
    {
      result->n_differing += counts[band].n_differing;
      result->n_not_finite += counts[band].n_not_finite;
      result->n_missing += counts[band].n_missing;
      for (uint32_t i = 0; i < n_channels; i++)
        add_tally (&job, samples[i], &tallies[band * n_channels + i],
                   &g_array_index (result->channels, HsChannelDifference, i));
    }
  result->n_compared = (uint64_t) job.width * (uint64_t) height - result->n_missing;
  return !g_cancellable_is_cancelled (cancellable);
}
