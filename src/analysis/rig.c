#include "analysis/rig-private.h"

/* Samples in the finest image: a 4K frame is measured at half its size. */
#define FULL_AREA 2600000.0
#define GLANCE_AREA 250000.0

/* How far details are looked for, as shares of the width. */
#define REACH_X 0.14
#define REACH_Y 0.08
#define MAX_REACH_X 160
#define MAX_COARSE_REACH 48

#define COARSE_CELLS 300.0
#define FINE_CELLS 2000.0
#define MIN_CELL 6

#define MIN_COARSE_TIES 6
#define MIN_TIES 12

/* Shares of the details tried that were matched: below the first it is chance, and below the second
 * a mirror image may do better. */
#define MIN_SHARE 0.04
#define SURE_SHARE 0.4

/* A tie needs others near it, in cells, at about its depth, as a share of the width. */
#define NEIGHBOURHOOD 2.5
#define SAME_DEPTH 0.003
#define MIN_NEIGHBOURS 2

/* Near and far count each tie as this many standard errors closer to the median. */
#define DOUBT 4.0

#define REGIONS 4 /* each way */

typedef struct
{
  HsRigEye eyes[HS_N_EYES];
  HsRigModel model;
  GArray *ties;
  HsRigOutcome outcome;
  double share; /* of the details tried that were matched */
  double step;  /* of the search level */
} Attempt;

static void
attempt_clear (Attempt *self)
{
  g_clear_pointer (&self->ties, g_array_unref);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Attempt, attempt_clear)

static int32_t
cell_side (const HsRigImage *image, double n_cells)
{
  return MAX ((int32_t) ceil (sqrt ((double) image->width * image->height / n_cells)), MIN_CELL);
}

static int32_t
reach (const Attempt *self, const HsRigImage *image, double share, int32_t most)
{
  return (int32_t) fmin (ceil (share * self->model.width / image->step) + 1, most);
}

/* A false match seldom has company. */
static void
remove_loners (GArray *ties, double radius, double tolerance)
{
  HsRigTie *tie = (HsRigTie *) ties->data;
  g_autofree uint32_t *neighbours = g_new0 (uint32_t, ties->len + 1);

  for (guint i = 0; i < ties->len; i++)
    for (guint j = 0; j < i; j++)
      if (fabs (tie[i].at[0].y - tie[j].at[0].y) <= radius
          && fabs (tie[i].at[0].x - tie[j].at[0].x) <= radius
          && fabs (tie[i].parallax - tie[j].parallax) <= tolerance)
        {
          neighbours[i]++;
          neighbours[j]++;
        }
  for (guint i = 0; i < ties->len; i++)
    if (neighbours[i] < MIN_NEIGHBOURS)
      tie[i].parallax = NAN;
  hs_rig_ties_sweep (ties);
}

/* With a first model, the right eye is straightened and each detail looked for along its row. */
static gboolean
match_along_rows (Attempt *self, const HsRigPyramid *pyramid, GCancellable *cancellable,
                  GError **error)
{
  const HsRigImage *images = pyramid->levels[pyramid->search];
  const HsRigSearch search = { cell_side (images, FINE_CELLS),
                               reach (self, images, REACH_X, MAX_REACH_X), 1 };
  g_auto (HsRigImage) straight = images[HS_EYE_RIGHT];

  if (!hs_rig_image_allocate (&straight, error))
    return FALSE;
  for (int32_t y = 0; y < straight.height; y++)
    for (int32_t x = 0; x < straight.width; x++)
      {
        const HsRigPoint at = hs_rig_image_from_screen (
            images, hs_rig_model_apply (&self->model, hs_rig_image_to_screen (images, x, y)));
        hs_rig_image_row (&straight, y)[x] =
            hs_rig_image_sample (&images[HS_EYE_RIGHT], (float) at.x, (float) at.y);
      }

  const size_t n_tried = hs_rig_search ((HsRigImage[]){ images[HS_EYE_LEFT], straight }, search,
                                        self->ties, cancellable);
  for (guint i = 0; i < self->ties->len; i++)
    {
      HsRigPoint *right = &g_array_index (self->ties, HsRigTie, i).at[HS_EYE_RIGHT];
      *right = hs_rig_model_apply (&self->model, *right);
    }
  hs_rig_refine (pyramid, &self->model, self->ties, cancellable);
  hs_rig_model_fit (&self->model, self->ties);
  remove_loners (self->ties, NEIGHBOURHOOD * search.cell * images->step,
                 fmax (SAME_DEPTH * self->model.width, images->step));
  hs_rig_model_fit (&self->model, self->ties);

  hs_rig_model_settle_parallax (&self->model, self->ties);
  self->step = images->step;
  self->share = self->ties->len / fmax ((double) n_tried, 1);
  if (self->ties->len >= MIN_TIES && self->share >= MIN_SHARE)
    self->outcome = HS_RIG_MEASURED;
  return TRUE;
}

static gboolean
attempt (Attempt *self, const HsPlaced eyes[HS_N_EYES], double max_area, GCancellable *cancellable,
         GError **error)
{
  const HsGeometry *screen = &eyes[HS_EYE_LEFT].geometry;
  g_auto (HsRigPyramid) pyramid = { 0 };

  *self = (Attempt){
    .eyes = { hs_rig_eye_new (&eyes[HS_EYE_LEFT], screen),
              hs_rig_eye_new (&eyes[HS_EYE_RIGHT], screen) },
    .model = { (double) hs_box_width (screen->display_window),
               (double) hs_box_height (screen->display_window), screen->pixel_aspect },
    .ties = g_array_new (FALSE, FALSE, sizeof (HsRigTie)),
    .outcome = HS_RIG_NO_TEXTURE,
  };
  if (!hs_rig_pyramid_build (&pyramid, self->eyes, max_area, cancellable, error))
    return FALSE;
  if (pyramid.n_levels == 0)
    return TRUE;

  const HsRigImage *coarse = pyramid.levels[pyramid.n_levels - 1];
  const HsRigSearch search = { cell_side (coarse, COARSE_CELLS),
                               reach (self, coarse, REACH_X, MAX_COARSE_REACH),
                               reach (self, coarse, REACH_Y, MAX_COARSE_REACH) };
  if (hs_rig_search (coarse, search, self->ties, cancellable) >= MIN_COARSE_TIES)
    self->outcome = HS_RIG_NO_MATCH;
  hs_rig_model_find (&self->model, self->ties, coarse->step);
  return (self->ties->len < MIN_COARSE_TIES
          || match_along_rows (self, &pyramid, cancellable, error))
         && !g_cancellable_set_error_if_cancelled (cancellable, error);
}

/* A symmetrical scene matches its own mirror image in places, so a poor result is doubted too. */
static gboolean
try_mirrors (Attempt *plain, const HsPlaced eyes[HS_N_EYES], GCancellable *cancellable,
             GError **error)
{
  double best = plain->outcome == HS_RIG_MEASURED ? 1.5 * plain->share : 0;

  for (HsRigOutcome mirror = HS_RIG_FLOPPED; mirror <= HS_RIG_HALF_TURNED; mirror++)
    {
      HsPlaced mirrored[HS_N_EYES] = { eyes[HS_EYE_LEFT], eyes[HS_EYE_RIGHT] };
      HsGeometry *geometry = &mirrored[HS_EYE_RIGHT].geometry;
      g_auto (Attempt) other = { 0 };

      geometry->flip_x = (mirror != HS_RIG_FLIPPED) == !geometry->flip_x;
      geometry->flip_y = (mirror != HS_RIG_FLOPPED) == !geometry->flip_y;
      if (!attempt (&other, mirrored, GLANCE_AREA, cancellable, error))
        return FALSE;
      if (other.outcome == HS_RIG_MEASURED && other.share > best)
        {
          best = other.share;
          plain->outcome = mirror;
        }
    }
  return TRUE;
}

static int
compare_matches (const void *a, const void *b)
{
  const double first = ((const HsRigMatch *) a)->parallax,
               second = ((const HsRigMatch *) b)->parallax;
  return (first > second) - (first < second);
}

static void
report_depth (const Attempt *self, HsRig *rig)
{
  const GArray *ties = self->ties;
  g_autofree double *nearest = g_new (double, ties->len);
  g_autofree double *farthest = g_new (double, ties->len);

  for (guint i = 0; i < ties->len; i++)
    {
      const HsRigTie *tie = &g_array_index (ties, HsRigTie, i);
      const HsRigPoint left = hs_rig_eye_to_pixels (&self->eyes[HS_EYE_LEFT], tie->at[HS_EYE_LEFT]);
      const HsRigPoint right =
          hs_rig_eye_to_pixels (&self->eyes[HS_EYE_RIGHT], tie->at[HS_EYE_RIGHT]);
      const HsRigMatch match = { { left.x, right.x }, { left.y, right.y }, tie->parallax };

      g_array_append_val (rig->matches, match);
      nearest[i] = tie->parallax + DOUBT * tie->error.x;
      farthest[i] = tie->parallax - DOUBT * tie->error.x;
    }
  g_array_sort (rig->matches, compare_matches);
  rig->median = g_array_index (rig->matches, HsRigMatch, ties->len / 2).parallax;
  /* One tie alone sets neither. */
  const double second = 1.0 / (ties->len - 1);
  rig->near = fmin (hs_rig_quantile (nearest, ties->len, second), rig->median);
  rig->far = fmax (hs_rig_quantile (farthest, ties->len, 1 - second), rig->median);
}

/* High where many details match, a good share of those tried, all over the screen. */
static double
confidence (const Attempt *self)
{
  gboolean covered[REGIONS * REGIONS] = { 0 };
  double coverage = 0;

  for (guint i = 0; i < self->ties->len; i++)
    {
      const HsRigPoint at = g_array_index (self->ties, HsRigTie, i).at[HS_EYE_LEFT];
      gboolean *region = &covered[hs_rig_model_region (&self->model, at, REGIONS)];

      coverage += *region ? 0 : 1.0 / (REGIONS * REGIONS);
      *region = TRUE;
    }
  return sqrt (coverage * fmin (self->share / SURE_SHARE, 1)) * self->ties->len
         / (self->ties->len + 2.0 * MIN_TIES);
}

HsRig *
hs_rig_measure (const HsPlaced eyes[HS_N_EYES], GCancellable *cancellable, GError **error)
{
  const HsRigFigure unknown = { NAN, NAN };
  g_auto (Attempt) plain = { 0 };

  if (!attempt (&plain, eyes, FULL_AREA, cancellable, error)
      || (plain.outcome != HS_RIG_NO_TEXTURE && plain.share < SURE_SHARE
          && !try_mirrors (&plain, eyes, cancellable, error)))
    return NULL;

  HsRig *self = g_new (HsRig, 1);
  *self = (HsRig){ .outcome = plain.outcome,
                   .width = plain.model.width,
                   .vertical_offset = unknown,
                   .rotation = unknown,
                   .scale = unknown,
                   .keystone = unknown,
                   .near = NAN,
                   .median = NAN,
                   .far = NAN,
                   .exposure = unknown,
                   .red = unknown,
                   .blue = unknown,
                   .gain = { 1, 1, 1 },
                   .matches = g_array_new (FALSE, FALSE, sizeof (HsRigMatch)) };
  if (self->outcome == HS_RIG_MEASURED)
    {
      self->confidence = confidence (&plain);
      hs_rig_model_report (&plain.model, self);
      report_depth (&plain, self);
      hs_rig_compare_light (plain.eyes, &plain.model, plain.ties, plain.step, self);
    }
  return self;
}

void
hs_rig_free (HsRig *self)
{
  if (self != NULL)
    g_array_unref (self->matches);
  g_free (self);
}

void
hs_rig_histogram (const HsRig *self, double from, double to, uint32_t *bins, size_t n_bins)
{
  memset (bins, 0, n_bins * sizeof *bins);
  for (guint i = 0; i < self->matches->len; i++)
    {
      const double place =
          (g_array_index (self->matches, HsRigMatch, i).parallax - from) / (to - from);
      bins[(size_t) fmin (fmax (place * (double) n_bins, 0), (double) n_bins - 1)]++;
    }
}

static const struct
{
  const char *id;
  const char *reason;
} outcomes[] = {
  [HS_RIG_MEASURED] = { "measured" },
  [HS_RIG_NO_TEXTURE] = { "no-texture", N_ ("the picture has too little texture") },
  [HS_RIG_NO_MATCH] = { "no-match", N_ ("too few details match for certain between the eyes") },
  [HS_RIG_FLOPPED] = { "flopped", N_ ("one eye is mirrored left to right (flopped)") },
  [HS_RIG_FLIPPED] = { "flipped", N_ ("one eye is mirrored top to bottom (flipped)") },
  [HS_RIG_HALF_TURNED] = { "half-turned", N_ ("one eye is turned by 180° (flipped and flopped)") },
};

const char *
hs_rig_outcome_id (HsRigOutcome outcome)
{
  return outcomes[outcome].id;
}

const char *
hs_rig_outcome_reason (HsRigOutcome outcome)
{
  return outcome == HS_RIG_MEASURED ? NULL : _ (outcomes[outcome].reason);
}
