#include "analysis/rig-private.h"
#include "base/workers.h"

enum
{
  RADIUS = 7,
  SIDE = 2 * RADIUS + 3, /* with a rim, for slopes */
  AREA = (2 * RADIUS + 1) * (2 * RADIUS + 1),
  MAX_STEPS = 6,
  TIES_PER_ITEM = 32,
};

/* In samples. */
#define SETTLED 0.02
#define MAX_TRAVEL 2.0
#define MAX_ERROR 0.5
#define LEAST_ERROR 0.01

#define MIN_CORRELATION 0.6

/* Of the slopes' determinant to their trace squared. With less, it is an edge, along which a match
 * slides as the outline changes with the viewpoint. */
#define MIN_ROUNDNESS 0.06

/* Blurring leaves about one independent sample in this many. */
#define REDUNDANCY 4.0

/* A finer level is less misled by neighbours at other depths, so it may be this much noisier. */
#define FINER_ALLOWANCE 1.25

typedef struct
{
  const HsRigPyramid *pyramid;
  const HsRigModel *model;
  GArray *ties;
  GCancellable *cancellable;
} Job;

/* Values, and slopes across and down, each less its mean. */
typedef struct
{
  float values[AREA];
  float across[AREA];
  float down[AREA];
} Patch;

static double
dot (const float *a, const float *b)
{
  HsRigLanes sums = { a[AREA - 1] * b[AREA - 1] };

  G_STATIC_ASSERT (AREA % HS_RIG_LANES == 1);
  for (int32_t i = 0; i < AREA - 1; i += HS_RIG_LANES)
    sums += *(const HsRigLanes *) (a + i) * *(const HsRigLanes *) (b + i);
  return sums[0] + sums[1] + sums[2] + sums[3];
}

/* FALSE if it meets a hole or the edge. */
static gboolean
read_patch (const HsRigImage *image, HsRigPoint centre, HsRigPoint right, HsRigPoint below,
            Patch *patch)
{
  float samples[SIDE][SIDE], mean = 0, mean_across = 0, mean_down = 0;

  for (int32_t y = 0; y < SIDE; y++)
    {
      const float start_x =
          (float) (centre.x + (y - RADIUS - 1) * below.x - (RADIUS + 1) * right.x);
      const float start_y =
          (float) (centre.y + (y - RADIUS - 1) * below.y - (RADIUS + 1) * right.y);

      for (int32_t x = 0; x < SIDE; x++)
        samples[y][x] = hs_rig_image_sample (image, start_x + (float) x * (float) right.x,
                                             start_y + (float) x * (float) right.y);
    }
  for (int32_t y = 1, i = 0; y < SIDE - 1; y++)
    for (int32_t x = 1; x < SIDE - 1; x++, i++)
      {
        mean += patch->values[i] = samples[y][x];
        mean_across += patch->across[i] = (samples[y][x + 1] - samples[y][x - 1]) / 2;
        mean_down += patch->down[i] = (samples[y + 1][x] - samples[y - 1][x]) / 2;
      }
  for (int32_t i = 0; i < AREA; i++)
    {
      patch->values[i] -= mean / AREA;
      patch->across[i] -= mean_across / AREA;
      patch->down[i] -= mean_down / AREA;
    }
  return !isnan (mean + mean_across + mean_down);
}

/* Lucas and Kanade's method, with one eye's slopes multiplied by the other's rather than by
 * themselves. Grain then cancels, so it neither slows the steps nor counts as detail. */
static gboolean
align (const HsRigImage images[HS_N_EYES], const HsRigModel *model, HsRigTie *tie)
{
  const HsRigPoint right = hs_rig_model_turn (model, (HsRigPoint){ 1, 0 });
  const HsRigPoint below = hs_rig_model_turn (model, (HsRigPoint){ 0, 1 });
  const HsRigPoint start = hs_rig_image_from_screen (images, tie->at[HS_EYE_RIGHT]);
  HsRigPoint at = start;
  Patch a, b;

  if (!read_patch (&images[HS_EYE_LEFT], hs_rig_image_from_screen (images, tie->at[HS_EYE_LEFT]),
                   (HsRigPoint){ 1, 0 }, (HsRigPoint){ 0, 1 }, &a))
    return FALSE;

  const double energy = dot (a.values, a.values);
  const HsRigPoint own = { dot (a.across, a.values), dot (a.down, a.values) };
  for (int32_t i = 0; i < MAX_STEPS; i++)
    {
      if (!read_patch (&images[HS_EYE_RIGHT], at, right, below, &b))
        return FALSE;

      const double gain = sqrt (energy / dot (b.values, b.values));
      const double xx = gain * dot (a.across, b.across), yy = gain * dot (a.down, b.down);
      const double xy = gain * (dot (a.across, b.down) + dot (a.down, b.across)) / 2;
      const double determinant = xx * yy - xy * xy;
      if (!(xx > 0 && determinant > MIN_ROUNDNESS * (xx + yy) * (xx + yy)))
        return FALSE;

      const HsRigPoint miss = { own.x - gain * dot (a.across, b.values),
                                own.y - gain * dot (a.down, b.values) };
      const HsRigPoint step = { (yy * miss.x - xy * miss.y) / determinant,
                                (xx * miss.y - xy * miss.x) / determinant };
      const HsRigPoint move = hs_rig_model_turn (model, step);

      at = (HsRigPoint){ at.x + move.x, at.y + move.y };
      if (!(hypot (at.x - start.x, at.y - start.y) <= MAX_TRAVEL))
        return FALSE;
      if (hypot (step.x, step.y) > SETTLED)
        continue;

      const double correlation = gain * dot (a.values, b.values) / energy;
      const double noise = REDUNDANCY * 2 * fmax (1 - correlation, 0) * energy / AREA;
      const double own_xx = dot (a.across, a.across), own_xy = dot (a.across, a.down),
                   own_yy = dot (a.down, a.down);
      const HsRigPoint error = {
        sqrt (noise * (yy * yy * own_xx - 2 * yy * xy * own_xy + xy * xy * own_yy)) / determinant,
        sqrt (noise * (xy * xy * own_xx - 2 * xx * xy * own_xy + xx * xx * own_yy)) / determinant,
      };

      tie->at[HS_EYE_RIGHT] = hs_rig_image_to_screen (images, at.x, at.y);
      tie->error = (HsRigPoint){ hypot (error.x, LEAST_ERROR) * images->step,
                                 hypot (error.y, LEAST_ERROR) * images->step };
      return correlation >= MIN_CORRELATION && error.x <= MAX_ERROR && error.y <= MAX_ERROR;
    }
  return FALSE;
}

static void
refine_ties (void *data, size_t item, uint32_t worker)
{
  const Job *job = data;

  for (size_t i = item * TIES_PER_ITEM; i < MIN ((item + 1) * TIES_PER_ITEM, job->ties->len)
                                        && !g_cancellable_is_cancelled (job->cancellable);
       i++)
    {
      HsRigTie *best = &g_array_index (job->ties, HsRigTie, i);
      double least = INFINITY;

      for (uint32_t level = job->pyramid->search + 1; level-- > 0;)
        {
          HsRigTie tie = *best;

          if (align (job->pyramid->levels[level], job->model, &tie)
              && hypot (tie.error.x, tie.error.y) < FINER_ALLOWANCE * least)
            {
              *best = tie;
              least = hypot (tie.error.x, tie.error.y);
            }
        }
      if (isinf (least))
        best->parallax = NAN;
    }
}

void
hs_rig_refine (const HsRigPyramid *pyramid, const HsRigModel *model, GArray *ties,
               GCancellable *cancellable)
{
  hs_workers_run ((ties->len + TIES_PER_ITEM - 1) / TIES_PER_ITEM, refine_ties,
                  &(Job){ pyramid, model, ties, cancellable });
  hs_rig_ties_sweep (ties);
}
