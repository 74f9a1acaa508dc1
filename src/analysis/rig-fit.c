#include "analysis/rig-private.h"

#include <stdlib.h>

#define N HS_RIG_N_TERMS
#define TRIALS 500
#define ROUNDS 8

/* Beyond any rig that the search can follow: about 11° and 20 %. */
#define MAX_SLOPE 0.2

/* Tukey's biweight gives no weight past this many standard deviations. */
#define CUTOFF 4.685
#define DEVIATIONS_PER_MEDIAN 1.4826

/* Neighbouring patches overlap, and so do their errors. */
#define OVERLAP 1.5
#define REGIONS 6 /* each way */

/* The greatest standard error with which a figure is given. */
#define MAX_PIXEL_ERROR 0.25
#define MAX_ROTATION_ERROR 0.05
#define MAX_SCALE_ERROR 0.001
#define MAX_KEYSTONE_ERROR 0.0002 /* of the width */

/* What a term is taken to be within, where the ties say little about it. */
#define USUAL_KEYSTONE 0.03 /* toe-in in radians, times width over focal length */
#define USUAL_DEPTH 0.02    /* radians between the baseline and the left eye's rows */

/* Of the width. With less depth than this off a plane, the depth term would fit only noise. */
#define MIN_RELIEF 0.001

static int
compare_doubles (const void *a, const void *b)
{
  return (*(const double *) a > *(const double *) b) - (*(const double *) a < *(const double *) b);
}

double
hs_rig_quantile (double *values, size_t count, double share)
{
  qsort (values, count, sizeof *values, compare_doubles);
  return values[(size_t) (share * (double) (count - 1) + 0.5)];
}

/* Undoing a turn by θ and a scale s gives y − y₀ = (sin θ / s) x + (1 − cos θ / s) y + …, exactly
 * and whatever the parallax, if x and y are the right eye's. Toe-in adds x y, and tilt y². A left
 * eye that is rolled against the baseline adds a share of the parallax. */
static void
factors_at (const HsRigModel *self, HsRigPoint right, double parallax, double factors[N])
{
  const double width = self->width * self->aspect;

  factors[HS_RIG_TERM_OFFSET] = 1;
  factors[HS_RIG_TERM_ROLL] = right.x * self->aspect;
  factors[HS_RIG_TERM_ZOOM] = right.y;
  factors[HS_RIG_TERM_KEYSTONE] = (right.x - parallax / 2) * self->aspect * right.y / width;
  factors[HS_RIG_TERM_TILT] = right.y * right.y / (width * width);
  factors[HS_RIG_TERM_DEPTH] = (parallax - self->parallax) * self->aspect;
}

static double
drop_at (const HsRigModel *self, HsRigPoint right, double parallax)
{
  double factors[N], sum = 0;

  factors_at (self, right, parallax, factors);
  for (HsRigTerm term = 0; term < N; term++)
    sum += self->terms[term] * factors[term];
  return sum;
}

static double
residual (const HsRigModel *self, const HsRigTie *tie)
{
  return tie->at[HS_EYE_RIGHT].y - tie->at[HS_EYE_LEFT].y
         - drop_at (self, tie->at[HS_EYE_RIGHT], tie->parallax);
}

static double
offset_of (const HsRigModel *self)
{
  return self->terms[HS_RIG_TERM_OFFSET] / (1 - self->terms[HS_RIG_TERM_ZOOM]);
}

HsRigPoint
hs_rig_model_turn (const HsRigModel *self, HsRigPoint step)
{
  const double sine = self->terms[HS_RIG_TERM_ROLL], cosine = 1 - self->terms[HS_RIG_TERM_ZOOM];
  const double square = sine * sine + cosine * cosine;

  return (HsRigPoint){ (cosine * step.x - sine * step.y / self->aspect) / square,
                       (sine * step.x * self->aspect + cosine * step.y) / square };
}

HsRigPoint
hs_rig_model_undo (const HsRigModel *self, HsRigPoint point)
{
  return (HsRigPoint){ (1 - self->terms[HS_RIG_TERM_ZOOM]) * point.x
                           + self->terms[HS_RIG_TERM_ROLL] * (point.y - offset_of (self))
                                 / self->aspect,
                       point.y - drop_at (self, point, self->parallax) };
}

HsRigPoint
hs_rig_model_apply (const HsRigModel *self, HsRigPoint point)
{
  HsRigPoint result = hs_rig_model_turn (self, point);

  result.y += offset_of (self);
  result.y += point.y - hs_rig_model_undo (self, result).y;
  return result;
}

size_t
hs_rig_model_region (const HsRigModel *self, HsRigPoint point, size_t count)
{
  const double last = (double) count - 1;

  return (size_t) fmin (fmax ((point.y / self->height + 0.5) * (double) count, 0), last) * count
         + (size_t) fmin (fmax ((point.x / self->width + 0.5) * (double) count, 0), last);
}

/* Of a symmetric, positive definite matrix, in place, by Gauss and Jordan's method. */
static void
invert (double m[N][N])
{
  for (size_t k = 0; k < N; k++)
    {
      const double pivot = m[k][k];

      m[k][k] = 1;
      for (size_t j = 0; j < N; j++)
        m[k][j] /= pivot;
      for (size_t i = 0; i < N; i++)
        {
          const double factor = m[i][k];
          if (i == k)
            continue;
          m[i][k] = 0;
          for (size_t j = 0; j < N; j++)
            m[i][j] -= factor * m[k][j];
        }
    }
}

/* The ties of a region may all err alike, as on one object. Counting each region as one witness
 * gives errors that allow for it. */
static void
widen_errors (HsRigModel *self, const HsRigTie *ties, const double *targets, const double *weights,
              size_t count, double covariance[N][N])
{
  double pulls[REGIONS * REGIONS][N] = { 0 }, factors[N];

  for (size_t t = 0; t < count; t++)
    {
      const HsRigPoint at = ties[t].at[HS_EYE_RIGHT];
      const double miss = targets[t] - drop_at (self, at, ties[t].parallax);

      factors_at (self, at, ties[t].parallax, factors);
      for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++)
          pulls[hs_rig_model_region (self, at, REGIONS)][i] +=
              covariance[i][j] * factors[j] * weights[t] * miss;
    }
  for (size_t i = 0; i < N; i++)
    {
      double variance = 0;

      for (size_t region = 0; region < G_N_ELEMENTS (pulls); region++)
        variance += pulls[region][i] * pulls[region][i];
      self->errors[i] = fmax (self->errors[i], OVERLAP * sqrt (variance));
    }
}

/* Weighted least squares for @targets, with each term drawn towards 0 as by a prior of @usual. */
static void
solve (HsRigModel *self, const HsRigTie *ties, const double *targets, const double *weights,
       size_t count, const double usual[N])
{
  double normal[N][N] = { 0 }, sums[N] = { 0 }, factors[N];

  for (size_t t = 0; t < count; t++)
    {
      factors_at (self, ties[t].at[HS_EYE_RIGHT], ties[t].parallax, factors);
      for (size_t i = 0; i < N; i++)
        {
          sums[i] += weights[t] * factors[i] * targets[t];
          for (size_t j = 0; j < N; j++)
            normal[i][j] += weights[t] * factors[i] * factors[j];
        }
    }
  for (size_t i = 0; i < N; i++)
    normal[i][i] += 1 / (usual[i] * usual[i] + 1e-30);
  invert (normal);
  for (size_t i = 0; i < N; i++)
    {
      self->terms[i] = 0;
      for (size_t j = 0; j < N; j++)
        self->terms[i] += normal[i][j] * sums[j];
      self->errors[i] = OVERLAP * sqrt (normal[i][i]);
    }
  widen_errors (self, ties, targets, weights, count, normal);
}

/* Whether the ties stand off the plane that fits their parallax best. */
static gboolean
has_relief (const HsRigModel *self, const HsRigTie *ties, size_t count)
{
  g_autofree double *values = g_new (double, 2 * count);
  double *weights = values + count;
  HsRigModel plane = *self;

  for (size_t i = 0; i < count; i++)
    {
      values[i] = ties[i].parallax;
      weights[i] = 1;
    }
  solve (&plane, ties, values, weights, count, (double[N]){ self->width, 1, 1 });
  for (size_t i = 0; i < count; i++)
    values[i] = fabs (values[i] - drop_at (&plane, ties[i].at[HS_EYE_RIGHT], ties[i].parallax));
  return hs_rig_quantile (values, count, 0.75) > fmax (MIN_RELIEF * self->width, 1);
}

static void
set_parallax (const HsRigModel *self, GArray *ties)
{
  for (guint i = 0; i < ties->len; i++)
    {
      HsRigTie *tie = &g_array_index (ties, HsRigTie, i);
      tie->parallax = hs_rig_model_undo (self, tie->at[HS_EYE_RIGHT]).x - tie->at[HS_EYE_LEFT].x;
    }
}

void
hs_rig_model_fit (HsRigModel *self, GArray *ties)
{
  const size_t count = ties->len;
  HsRigTie *tie = (HsRigTie *) ties->data;

  if (count == 0)
    return;

  g_autofree double *values = g_new (double, 2 * count);
  double *weights = values + count;

  set_parallax (self, ties);
  for (size_t i = 0; i < count; i++)
    values[i] = tie[i].parallax;
  self->parallax = hs_rig_quantile (values, count, 0.5);
  for (size_t i = 0; i < count; i++)
    values[i] = tie[i].error.y;

  /* No tie is trusted much more than the usual one: lenses have faults that the model lacks. */
  const double least = hs_rig_quantile (values, count, 0.5) / 2;
  const double depth = has_relief (self, tie, count) ? USUAL_DEPTH : 0;
  for (int32_t round = 0; round < ROUNDS; round++)
    {
      for (size_t i = 0; i < count; i++)
        values[i] = fabs (residual (self, &tie[i])) / hypot (tie[i].error.y, least);

      const double spread =
          fmax (DEVIATIONS_PER_MEDIAN * hs_rig_quantile (values, count, 0.5), 0.5);
      for (size_t i = 0; i < count; i++)
        {
          const double deviation = spread * hypot (tie[i].error.y, least);
          const double share = residual (self, &tie[i]) / (CUTOFF * deviation);

          weights[i] = pow (fmax (1 - share * share, 0) / deviation, 2);
          values[i] = tie[i].at[HS_EYE_RIGHT].y - tie[i].at[HS_EYE_LEFT].y;
        }
      /* Tilt bends rows by the offset times (y / focal length)², and a lens is about as long as the
       * picture is wide. */
      solve (self, tie, values, weights, count,
             (double[N]){ self->width, MAX_SLOPE, MAX_SLOPE, USUAL_KEYSTONE, offset_of (self),
                          depth });
      set_parallax (self, ties);
    }
  for (size_t i = 0; i < count; i++)
    if (!(weights[i] > 0))
      tie[i].parallax = NAN;
  hs_rig_ties_sweep (ties);
}

void
hs_rig_model_find (HsRigModel *self, GArray *ties, double tolerance)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  HsRigTie *tie = (HsRigTie *) ties->data;
  HsRigModel trial = *self;
  double best = 0;

  for (int32_t i = 0; ties->len > 0 && i < TRIALS; i++)
    {
      const double weight = 16 / (tolerance * tolerance);
      HsRigTie chosen[3];
      double drops[3], score = 0;

      for (size_t k = 0; k < G_N_ELEMENTS (chosen); k++)
        {
          chosen[k] = tie[g_rand_int_range (random, 0, (int32_t) ties->len)];
          drops[k] = chosen[k].at[HS_EYE_RIGHT].y - chosen[k].at[HS_EYE_LEFT].y;
        }
      solve (&trial, chosen, drops, (double[]){ weight, weight, weight }, G_N_ELEMENTS (chosen),
             (double[N]){ self->width, MAX_SLOPE / 4, MAX_SLOPE / 4 });
      if (hypot (trial.terms[HS_RIG_TERM_ROLL], trial.terms[HS_RIG_TERM_ZOOM]) > MAX_SLOPE)
        continue;
      for (guint k = 0; k < ties->len; k++)
        score += fmax (1 - pow (residual (&trial, &tie[k]) / tolerance, 2), 0);
      if (score > best)
        {
          best = score;
          *self = trial;
        }
    }
  for (guint k = 0; k < ties->len; k++)
    if (fabs (residual (self, &tie[k])) > tolerance)
      tie[k].parallax = NAN;
  hs_rig_ties_sweep (ties);
  hs_rig_model_fit (self, ties);
}

void
hs_rig_model_settle_parallax (const HsRigModel *self, GArray *ties)
{
  const double limits[] = {
    [HS_RIG_TERM_ROLL] = MAX_ROTATION_ERROR * G_PI / 180, [HS_RIG_TERM_ZOOM] = MAX_SCALE_ERROR
  };
  HsRigModel sure = *self;

  for (HsRigTerm term = HS_RIG_TERM_ROLL; term <= HS_RIG_TERM_ZOOM; term++)
    if (self->errors[term] > limits[term] && fabs (self->terms[term]) < CUTOFF * self->errors[term])
      sure.terms[term] = 0;
  set_parallax (&sure, ties);
}

static HsRigFigure
supported (double value, double error, double max_error)
{
  return error <= max_error ? (HsRigFigure){ value, error } : (HsRigFigure){ NAN, NAN };
}

void
hs_rig_model_report (const HsRigModel *self, HsRig *rig)
{
  const double sine = self->terms[HS_RIG_TERM_ROLL], cosine = 1 - self->terms[HS_RIG_TERM_ZOOM];
  const double corner = self->height / 4;

  rig->vertical_offset =
      supported (offset_of (self), self->errors[HS_RIG_TERM_OFFSET], MAX_PIXEL_ERROR);
  rig->rotation = supported (atan2 (sine, cosine) * 180 / G_PI,
                             self->errors[HS_RIG_TERM_ROLL] * 180 / G_PI, MAX_ROTATION_ERROR);
  rig->scale =
      supported (1 / hypot (sine, cosine), self->errors[HS_RIG_TERM_ZOOM], MAX_SCALE_ERROR);
  rig->keystone = supported (self->terms[HS_RIG_TERM_KEYSTONE] * corner,
                             self->errors[HS_RIG_TERM_KEYSTONE] * corner,
                             fmax (MAX_KEYSTONE_ERROR * self->width, MAX_PIXEL_ERROR));
}
