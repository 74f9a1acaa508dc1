#include "analysis/rig-private.h"
#include "base/workers.h"

enum
{
  RADIUS = 3,
  LUMINANCE = 3
};

/* In stops: the greatest standard error with which a figure is given. */
#define MAX_ERROR 0.05
#define MIN_SAMPLES 8

/* A median's standard error, for each unit between the quartiles, if half the samples overlap. */
#define MEDIAN_ERROR (1.2533 / 1.349 * G_SQRT2)

typedef struct
{
  const HsRigEye *eyes;
  const HsRigModel *model;
  const GArray *ties;
  double step;
  double (*stops)[4]; /* for each tie: red, green, blue and luminance, right over left */
} Job;

static void
compare_tie (void *data, size_t item, uint32_t worker)
{
  const Job *job = data;
  const HsRigTie *tie = &g_array_index (job->ties, HsRigTie, item);
  double sums[HS_N_EYES][4] = { 0 };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const uint32_t level = hs_rig_eye_level (&job->eyes[eye], job->step);

      for (int32_t y = -RADIUS; y <= RADIUS; y++)
        for (int32_t x = -RADIUS; x <= RADIUS; x++)
          {
            HsRigPoint step = { x * job->step, y * job->step };

            if (eye == HS_EYE_RIGHT)
              step = hs_rig_model_turn (job->model, step);
            hs_rig_eye_add_colour (&job->eyes[eye], level,
                                   (HsRigPoint){ tie->at[eye].x + step.x, tie->at[eye].y + step.y },
                                   sums[eye]);
          }
    }
  for (size_t i = 0; i < 4; i++)
    job->stops[item][i] =
        sums[HS_EYE_LEFT][i] > 0 ? log2 (sums[HS_EYE_RIGHT][i] / sums[HS_EYE_LEFT][i]) : NAN;
}

/* The median of one channel's stops, less those of @base unless that is negative. Reflections and
 * clipped highlights differ between the eyes, and a median passes over them. */
static HsRigFigure
summarise (const Job *job, int32_t channel, int32_t base)
{
  g_autofree double *values = g_new (double, job->ties->len);
  size_t count = 0;

  for (guint i = 0; i < job->ties->len; i++)
    {
      values[count] = job->stops[i][channel] - (base >= 0 ? job->stops[i][base] : 0);
      count += isfinite (values[count]) ? 1 : 0;
    }
  if (count < MIN_SAMPLES)
    return (HsRigFigure){ NAN, NAN };

  const double median = hs_rig_quantile (values, count, 0.5);
  const double error =
      (values[count * 3 / 4] - values[count / 4]) * MEDIAN_ERROR / sqrt ((double) count);
  return error <= MAX_ERROR ? (HsRigFigure){ median, error } : (HsRigFigure){ NAN, NAN };
}

static gboolean
is_light (const HsPlaced *placed)
{
  return placed->picture->kind < HS_LAYER_VECTOR && placed->color.encoding != HS_ENCODING_DATA;
}

void
hs_rig_compare_light (const HsRigEye eyes[HS_N_EYES], const HsRigModel *model, const GArray *ties,
                      double step, HsRig *rig)
{
  const HsPlaced *left = eyes[HS_EYE_LEFT].placed, *right = eyes[HS_EYE_RIGHT].placed;

  if (!is_light (left) || !is_light (right))
    return;

  g_autofree double (*stops)[4] = g_malloc_n (ties->len, sizeof *stops);
  Job job = { eyes, model, ties, step, stops };

  hs_workers_run (ties->len, compare_tie, &job);
  rig->exposure = summarise (&job, LUMINANCE, -1);
  if (left->picture->kind != HS_LAYER_GREY && right->picture->kind != HS_LAYER_GREY)
    {
      rig->red = summarise (&job, HS_SLOT_RED, HS_SLOT_GREEN);
      rig->blue = summarise (&job, HS_SLOT_BLUE, HS_SLOT_GREEN);
    }
  for (int32_t slot = 0; !isnan (rig->exposure.value) && slot < LUMINANCE; slot++)
    {
      const double own =
          isnan (rig->red.value + rig->blue.value) ? NAN : summarise (&job, slot, -1).value;
      rig->gain[slot] = exp2 (isnan (own) ? rig->exposure.value : own);
    }
}
