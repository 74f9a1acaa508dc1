#include "image/average.h"

#include "base/workers.h"

#include <math.h>

#define ROWS_PER_ITEM 8
#define BLOCK 16
#define EXPONENT 0x7f800000u

/* A sliver of a sample is a rounding error, which a bright enough neighbour would make visible. */
#define SLIVER 1e-6

typedef struct
{
  const HsPlane *plane;
  HsCells across;
  HsCells down;
  const HsPlane *means;
} Job;

typedef struct
{
  double from;
  double to;
} Cell;

static double
edge (const HsCells *cells, int32_t index)
{
  const double exact = cells->start + index * cells->step;
  const double whole = round (exact);

  return CLAMP (fabs (exact - whole) < SLIVER ? whole : exact, cells->low, cells->high);
}

static Cell
cell_at (const HsCells *cells, int32_t index)
{
  return (Cell){ MIN (edge (cells, index), cells->high - SLIVER), edge (cells, index + 1) };
}

static double
share (Cell cell, int32_t sample)
{
  return MIN (cell.to, sample + 1.0) - MAX (cell.from, sample);
}

/* Without a branch, and of a fixed length, so that it is vectorised. */
static inline void
add_block (const float *restrict samples, float weight, float *restrict sums,
           float *restrict weights)
{
  for (size_t x = 0; x < BLOCK; x++)
    {
      uint32_t bits;
      float finite;

      memcpy (&bits, &samples[x], sizeof bits);
      const uint32_t counts = (bits & EXPONENT) != EXPONENT;
      bits &= -counts;
      memcpy (&finite, &bits, sizeof finite);
      sums[x] += weight * finite;
      weights[x] += weight * (float) (int32_t) counts;
    }
}

/* For each column, the weighted sum of its finite samples within @cell, and their weight. All three
 * arrays have a @length of whole blocks. */
static void
add_down (const HsPlane *plane, Cell cell, size_t length, float *row, float *sums, float *weights)
{
  memset (sums, 0, length * sizeof *sums);
  memset (weights, 0, length * sizeof *weights);
  for (int32_t y = (int32_t) cell.from; y < cell.to; y++)
    {
      /* Weights that add up to a half keep the largest floats from overflowing. */
      const float weight = (float) (share (cell, y) / (cell.to - cell.from) / 2);

      hs_plane_read_row (plane, y, row);
      for (size_t x = 0; x < length; x += BLOCK)
        add_block (row + x, weight, sums + x, weights + x);
    }
}

static void
average_rows (void *data, size_t item, uint32_t worker)
{
  const Job *job = data;
  const int32_t first = (int32_t) item * ROWS_PER_ITEM;
  const size_t length = ((size_t) job->plane->width + BLOCK - 1) / BLOCK * BLOCK;
  g_autofree float *row = g_new0 (float, length);
  g_autofree float *sums = g_new (float, length);
  g_autofree float *weights = g_new (float, length);
  g_autofree Cell *columns = g_new (Cell, (size_t) job->across.count);

  for (int32_t i = 0; i < job->across.count; i++)
    columns[i] = cell_at (&job->across, i);
  for (int32_t y = first; y < MIN (first + ROWS_PER_ITEM, job->down.count); y++)
    {
      const Cell rows = cell_at (&job->down, y);
      float *means = hs_plane_row (job->means, y);

      add_down (job->plane, rows, length, row, sums, weights);
      for (int32_t i = 0; i < job->across.count; i++)
        {
          double sum = 0, weight = 0;

          for (int32_t x = (int32_t) columns[i].from; x < columns[i].to; x++)
            {
              sum += share (columns[i], x) * sums[x];
              weight += share (columns[i], x) * weights[x];
            }
          means[i] = (float) (weight > 0 ? sum / weight
                                         : hs_plane_value (job->plane, (int32_t) columns[i].from,
                                                           (int32_t) rows.from));
        }
    }
}

void
hs_average_plane (const HsPlane *plane, HsCells across, HsCells down, const HsPlane *means)
{
  Job job = { plane, across, down, means };

  hs_workers_run (((size_t) down.count + ROWS_PER_ITEM - 1) / ROWS_PER_ITEM, average_rows, &job);
}
