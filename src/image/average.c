#include "image/average.h"

#include "base/workers.h"

#include <math.h>

#define ROWS_PER_ITEM 8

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

/* For each column, the sum of its finite samples within @cell, and their weight. */
static void
add_down (const HsPlane *plane, Cell cell, float *row, double *sums, double *weights)
{
  memset (sums, 0, (size_t) plane->width * sizeof *sums);
  memset (weights, 0, (size_t) plane->width * sizeof *weights);
  for (int32_t y = (int32_t) cell.from; y < cell.to; y++)
    {
      const double weight = share (cell, y);

      hs_plane_read_row (plane, y, row);
      for (int32_t x = 0; x < plane->width; x++)
        if (isfinite (row[x]))
          {
            sums[x] += weight * row[x];
            weights[x] += weight;
          }
    }
}

static void
average_rows (void *data, size_t item, uint32_t worker)
{
  const Job *job = data;
  const int32_t first = (int32_t) item * ROWS_PER_ITEM;
  g_autofree float *row = g_new (float, (size_t) job->plane->width);
  g_autofree double *sums = g_new (double, (size_t) job->plane->width);
  g_autofree double *weights = g_new (double, (size_t) job->plane->width);
  g_autofree Cell *columns = g_new (Cell, (size_t) job->across.count);

  for (int32_t i = 0; i < job->across.count; i++)
    columns[i] = cell_at (&job->across, i);
  for (int32_t y = first; y < MIN (first + ROWS_PER_ITEM, job->down.count); y++)
    {
      const Cell rows = cell_at (&job->down, y);
      float *means = hs_plane_row (job->means, y);

      add_down (job->plane, rows, row, sums, weights);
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
