#include "analysis/rig-private.h"
#include "base/workers.h"

enum
{
  RADIUS = 5,
  SIDE = 2 * RADIUS + 1,
  AREA = SIDE * SIDE,
  DETAIL_RADIUS = 3,
  RUN = 4 * HS_RIG_LANES, /* places scored at once */
};

/* The least slope, in stops a sample, that a detail has in its weaker direction. */
#define MIN_SLOPE 0.002f
#define MIN_CORRELATION 0.7f

/* The best place must leave this much less unexplained than the next, or a pattern repeats. */
#define MAX_AMBIGUITY 0.6f
#define MIN_LEAD 0.01f

typedef struct
{
  const HsRigImage *images;
  HsRigSearch search;
  float *weights[HS_N_EYES]; /* for each patch, 1 over its length once its mean is taken away */
  int32_t columns;
  HsRigTie *ties; /* one a cell */
  gboolean *tried;
  GCancellable *cancellable;
} Job;

typedef struct
{
  int32_t x;
  int32_t y;
  float score;
  float rival;         /* the score of the next peak */
  HsRigPoint fraction; /* from the sample to the top of the peak */
} Peak;

static void
weigh_row (void *data, size_t item, uint32_t worker)
{
  const Job *job = data;
  const HsRigImage *image = &job->images[item % HS_N_EYES];
  const int32_t y = (int32_t) (item / HS_N_EYES) + RADIUS;
  float *weights = job->weights[item % HS_N_EYES] + (ptrdiff_t) y * image->width;
  g_autofree double *sums = g_new0 (double, 2 * (size_t) image->width);
  double *squares = sums + image->width;

  for (int32_t row = y - RADIUS; row <= y + RADIUS; row++)
    for (int32_t x = 0; x < image->width; x++)
      {
        const double value = hs_rig_image_row (image, row)[x];
        sums[x] += value;
        squares[x] += value * value;
      }
  for (int32_t x = RADIUS; x < image->width - RADIUS; x++)
    {
      double sum = 0, square = 0;

      for (int32_t i = x - RADIUS; i <= x + RADIUS; i++)
        {
          sum += sums[i];
          square += squares[i];
        }
      const double energy = square - sum * sum / AREA;
      weights[x] = energy > AREA * MIN_SLOPE * MIN_SLOPE ? (float) (1 / sqrt (energy)) : 0;
    }
}

/* The variance of the slope in the direction where it is least. An edge or a ramp has none. */
static float
detail_at (const HsRigImage *image, int32_t x, int32_t y)
{
  const float count = (2 * DETAIL_RADIUS + 1) * (2 * DETAIL_RADIUS + 1);
  float sum_x = 0, sum_y = 0, xx = 0, xy = 0, yy = 0;

  for (int32_t j = -DETAIL_RADIUS; j <= DETAIL_RADIUS; j++)
    for (int32_t i = -DETAIL_RADIUS; i <= DETAIL_RADIUS; i++)
      {
        const float *at = hs_rig_image_row (image, y + j) + x + i;
        const float across = (at[1] - at[-1]) / 2,
                    down = (at[image->width] - at[-image->width]) / 2;

        sum_x += across;
        sum_y += down;
        xx += across * across;
        xy += across * down;
        yy += down * down;
      }
  xx -= sum_x * sum_x / count;
  xy -= sum_x * sum_y / count;
  yy -= sum_y * sum_y / count;
  return (xx + yy - sqrtf ((xx - yy) * (xx - yy) + 4 * xy * xy)) / (2 * count);
}

static gboolean
choose_detail (const Job *job, int32_t column, int32_t row, Peak *detail)
{
  const HsRigImage *image = &job->images[HS_EYE_LEFT];
  const int32_t cell = job->search.cell, left = RADIUS + column * cell, top = RADIUS + row * cell;

  *detail = (Peak){ .x = -1, .score = MIN_SLOPE * MIN_SLOPE };
  for (int32_t y = top; y < MIN (top + cell, image->height - RADIUS); y += 2)
    for (int32_t x = left; x < MIN (left + cell, image->width - RADIUS); x += 2)
      {
        const float score =
            job->weights[HS_EYE_LEFT][y * image->width + x] > 0 ? detail_at (image, x, y) : 0;
        if (score > detail->score)
          *detail = (Peak){ x, y, score };
      }
  return detail->x >= 0;
}

/* Correlates @patch with RUN patches side by side, of which the first has its corner at @corner. */
static void
correlate (const float *patch, const float *corner, int32_t stride, float *sums)
{
  HsRigLanes a = { 0 }, b = { 0 }, c = { 0 }, d = { 0 };

  for (int32_t y = 0; y < SIDE; y++, corner += stride)
    for (int32_t x = 0; x < SIDE; x++, patch++)
      {
        const HsRigLanes *values = (const HsRigLanes *) (corner + x);
        a += values[0] * *patch;
        b += values[1] * *patch;
        c += values[2] * *patch;
        d += values[3] * *patch;
      }
  memcpy (sums, (HsRigLanes[]){ a, b, c, d }, RUN * sizeof (float));
}

/* The top of the parabola through three scores. */
static double
summit (float before, float here, float after)
{
  const float bend = 2 * here - before - after;
  return bend > 0 ? (after - before) / (2 * bend) : 0;
}

static Peak
find_peak (const float *scores, int32_t width, int32_t height, int32_t stride)
{
  Peak best = { .score = -1, .rival = -1 };

  for (int32_t y = 0; y < height; y++)
    for (int32_t x = 0; x < width; x++)
      if (scores[y * stride + x] > best.score)
        best = (Peak){ x, y, scores[y * stride + x], -1 };
  for (int32_t y = 0; y < height; y++)
    for (int32_t x = 0; x < width; x++)
      {
        const float *at = scores + (ptrdiff_t) y * stride + x;
        if (*at > best.rival && (abs (x - best.x) > 2 || abs (y - best.y) > 2)
            && (x == 0 || *at >= at[-1]) && (x == width - 1 || *at >= at[1])
            && (y == 0 || *at >= at[-stride]) && (y == height - 1 || *at >= at[stride]))
          best.rival = *at;
      }

  const float *top = scores + (ptrdiff_t) best.y * stride + best.x;
  if (best.x == 0 || best.x == width - 1)
    best.score = -1; /* it may rise further beyond */
  else
    best.fraction.x = summit (top[-1], *top, top[1]);
  if (best.y > 0 && best.y < height - 1)
    best.fraction.y = summit (top[-stride], *top, top[stride]);
  return best;
}

/* Looks in the other eye for the patch of @eye around @from, by normalised correlation. */
static Peak
look_for (const Job *job, HsEye eye, Peak from, float *scores)
{
  const HsEye other = eye == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT;
  const HsRigImage *image = &job->images[other];
  const HsBox reach = hs_box_intersect (
      (HsBox){ from.x - job->search.reach_x, from.y - job->search.reach_y,
               from.x + job->search.reach_x, from.y + job->search.reach_y },
      (HsBox){ RADIUS, RADIUS, image->width - RADIUS - 1, image->height - RADIUS - 1 });
  const int32_t width = (int32_t) hs_box_width (reach), height = (int32_t) hs_box_height (reach);
  const int32_t stride = width + RUN;
  float patch[AREA];
  double mean = 0;

  for (int32_t i = 0; i < AREA; i++)
    mean += patch[i] = hs_rig_image_row (&job->images[eye],
                                         from.y - RADIUS + i / SIDE)[from.x - RADIUS + i % SIDE];
  for (int32_t i = 0; i < AREA; i++)
    patch[i] = (float) (patch[i] - mean / AREA) * job->weights[eye][from.y * image->width + from.x];

  for (int32_t y = 0; y < height; y++)
    {
      const float *corner =
          hs_rig_image_row (image, reach.y_min + y - RADIUS) + reach.x_min - RADIUS;
      const float *weights =
          job->weights[other] + (ptrdiff_t) (reach.y_min + y) * image->width + reach.x_min;
      float *row = scores + (ptrdiff_t) y * stride;

      for (int32_t x = 0; x < width; x += RUN)
        correlate (patch, corner + x, image->width, row + x);
      for (int32_t x = 0; x < width; x++)
        row[x] = weights[x] > 0 ? row[x] * weights[x] : 0;
    }

  Peak peak = find_peak (scores, width, height, stride);
  peak.x += reach.x_min;
  peak.y += reach.y_min;
  return peak;
}

static gboolean
is_clear (Peak peak)
{
  return peak.score >= MIN_CORRELATION
         && 1 - peak.score + MIN_LEAD < MAX_AMBIGUITY * (1 - peak.rival);
}

static void
search_row (void *data, size_t row, uint32_t worker)
{
  const Job *job = data;
  const HsRigImage *image = &job->images[HS_EYE_LEFT];
  g_autofree float *scores = g_new0 (float, (size_t) (2 * job->search.reach_x + 1 + RUN)
                                                * (size_t) (2 * job->search.reach_y + 1));

  for (int32_t column = 0; column < job->columns; column++)
    {
      const size_t cell = row * (size_t) job->columns + (size_t) column;
      Peak detail;

      job->ties[cell].parallax = NAN;
      job->tried[cell] = !g_cancellable_is_cancelled (job->cancellable)
                         && choose_detail (job, column, (int32_t) row, &detail);
      if (!job->tried[cell])
        continue;

      const Peak there = look_for (job, HS_EYE_LEFT, detail, scores);
      if (!is_clear (there))
        continue;

      /* What only the left eye sees finds a place too, but not one that leads back. */
      const Peak back = look_for (job, HS_EYE_RIGHT, there, scores);
      if (is_clear (back) && abs (back.x - detail.x) <= 1 && abs (back.y - detail.y) <= 1)
        job->ties[cell] = (HsRigTie){
          { hs_rig_image_to_screen (image, detail.x, detail.y),
            hs_rig_image_to_screen (image, there.x + there.fraction.x,
                                    there.y + there.fraction.y) },
          { image->step / 4, image->step / 4 },
        };
    }
}

size_t
hs_rig_search (const HsRigImage images[HS_N_EYES], HsRigSearch search, GArray *ties,
               GCancellable *cancellable)
{
  const int32_t width = images[0].width, height = images[0].height;
  const size_t area = (size_t) width * (size_t) height;
  const int32_t columns = (width - 2 * RADIUS + search.cell - 1) / search.cell;
  const size_t rows = (size_t) ((height - 2 * RADIUS + search.cell - 1) / search.cell);
  const guint n_cells = (guint) (rows * (size_t) columns);
  g_autofree float *weights = g_new0 (float, HS_N_EYES *area);
  g_autofree gboolean *tried = g_new0 (gboolean, n_cells);
  size_t n_tried = 0;

  g_array_set_size (ties, n_cells);
  Job job = { images, search,     { weights, weights + area }, columns, (HsRigTie *) ties->data,
              tried,  cancellable };
  hs_workers_run ((size_t) (height - 2 * RADIUS) * HS_N_EYES, weigh_row, &job);
  hs_workers_run (rows, search_row, &job);
  hs_rig_ties_sweep (ties);
  for (guint i = 0; i < n_cells; i++)
    n_tried += tried[i] ? 1 : 0;
  return n_tried;
}
