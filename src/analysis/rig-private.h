#pragma once

#include "analysis/rig.h"

#include <math.h>

#define HS_RIG_LANES 4

typedef float HsRigLanes __attribute__ ((vector_size (4 * HS_RIG_LANES), aligned (4), may_alias));

/* A point of the screen, in the left eye's pixels from the centre of the display window. */
typedef struct
{
  double x;
  double y;
} HsRigPoint;

/* One detail in both eyes. */
typedef struct
{
  HsRigPoint at[HS_N_EYES];
  HsRigPoint error; /* the standard error of their difference */
  double parallax;
} HsRigTie;

/* rig-eye.c */

typedef struct
{
  const HsPlaced *placed;
  HsRigPoint centre; /* of the display window, in pixel space */
  HsRigPoint scale;  /* from the screen to pixel space; negative where flipped */
} HsRigEye;

/* Lays @placed on the screen of the left eye, which has the geometry @screen. */
HsRigEye hs_rig_eye_new (const HsPlaced *placed, const HsGeometry *screen);
HsRigPoint hs_rig_eye_to_pixels (const HsRigEye *self, HsRigPoint point);
HsRigPoint hs_rig_eye_to_screen (const HsRigEye *self, HsRigPoint pixels);

/* The picture's reduced copy whose samples lie about @step apart on the screen. */
uint32_t hs_rig_eye_level (const HsRigEye *self, double step);

typedef struct
{
  int32_t width;
  int32_t height;
} HsRigSize;

HsRigSize hs_rig_eye_size (const HsRigEye *self, uint32_t level);

/* Fills @values with the luminance of a row of a reduced copy; NaN where the file lacks it.
 * @scratch holds three rows. */
void hs_rig_eye_read_row (const HsRigEye *self, uint32_t level, int32_t y, float *scratch,
                          float *values);

/* Adds the ACES2065-1 colour at @point to @sum, and its luminance to the fourth value. */
void hs_rig_eye_add_colour (const HsRigEye *self, uint32_t level, HsRigPoint point, double sum[4]);

/* rig-image.c */

/* Brightness in stops, slightly blurred, on a grid of the screen; NaN where there is none. Reading
 * up to HS_RIG_OVERRUN values past the last is safe. */
typedef struct
{
  float *values;
  int32_t width;
  int32_t height;
  HsRigPoint corner; /* the outer one of the first sample */
  double step;
  HsBuffer *buffer;
} HsRigImage;

enum
{
  HS_RIG_OVERRUN = 32
};

static inline float *
hs_rig_image_row (const HsRigImage *self, int32_t y)
{
  return self->values + (ptrdiff_t) y * self->width;
}

/* Samples lie at whole @x and @y. */
static inline HsRigPoint
hs_rig_image_to_screen (const HsRigImage *self, double x, double y)
{
  return (HsRigPoint){ self->corner.x + (x + 0.5) * self->step,
                       self->corner.y + (y + 0.5) * self->step };
}

static inline HsRigPoint
hs_rig_image_from_screen (const HsRigImage *self, HsRigPoint point)
{
  return (HsRigPoint){ (point.x - self->corner.x) / self->step - 0.5,
                       (point.y - self->corner.y) / self->step - 0.5 };
}

/* Between samples; NaN outside. */
static inline float
hs_rig_image_sample (const HsRigImage *self, float x, float y)
{
  if (!(x >= 0 && y >= 0 && x < (float) (self->width - 1) && y < (float) (self->height - 1)))
    return NAN;

  const float *above = hs_rig_image_row (self, (int32_t) y) + (int32_t) x;
  const float *below = above + self->width;
  const float across = x - (float) (int32_t) x, down = y - (float) (int32_t) y;
  const float top = above[0] + (above[1] - above[0]) * across;
  return top + (below[0] + (below[1] - below[0]) * across - top) * down;
}

/* Gives memory to one whose grid is set. */
gboolean hs_rig_image_allocate (HsRigImage *self, GError **error);
void hs_rig_image_clear (HsRigImage *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsRigImage, hs_rig_image_clear)

/* Both eyes on the same grids, each half the size of the one before. */
typedef struct
{
  HsRigImage levels[HS_MAX_LEVELS][HS_N_EYES];
  uint32_t n_levels; /* 0 if the eyes have too little of the screen */
  uint32_t search;   /* the level at which details are looked for: the last, or the one before */
} HsRigPyramid;

/* The first level has at most @max_area samples. */
gboolean hs_rig_pyramid_build (HsRigPyramid *self, const HsRigEye eyes[HS_N_EYES], double max_area,
                               GCancellable *cancellable, GError **error);
void hs_rig_pyramid_clear (HsRigPyramid *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsRigPyramid, hs_rig_pyramid_clear)

/* rig-fit.c */

typedef enum
{
  HS_RIG_TERM_OFFSET,
  HS_RIG_TERM_ROLL,
  HS_RIG_TERM_ZOOM,
  HS_RIG_TERM_KEYSTONE,
  HS_RIG_TERM_TILT,
  HS_RIG_TERM_DEPTH,
  HS_RIG_N_TERMS,
} HsRigTerm;

/* How much lower a detail is in the right eye. Depth moves it only sideways, so this tells of the
 * rig alone. */
typedef struct
{
  double width; /* of the screen */
  double height;
  double aspect;   /* of its pixels */
  double parallax; /* at which the depth term is zero */
  double terms[HS_RIG_N_TERMS];
  double errors[HS_RIG_N_TERMS];
} HsRigModel;

/* Finds the model on which most of @ties agree, to @tolerance, and removes the others. */
void hs_rig_model_find (HsRigModel *self, GArray *ties, double tolerance);

/* Improves the model, sets each tie's parallax, and removes those that disagree. */
void hs_rig_model_fit (HsRigModel *self, GArray *ties);

/* Sets the ties' parallax again, without undoing a rotation or a scale that may be only noise. */
void hs_rig_model_settle_parallax (const HsRigModel *self, GArray *ties);

/* Where the right eye has what would be at @point if the rig were true; and the reverse. */
HsRigPoint hs_rig_model_apply (const HsRigModel *self, HsRigPoint point);
HsRigPoint hs_rig_model_undo (const HsRigModel *self, HsRigPoint point);

/* The rotation and scale alone, applied to a step. */
HsRigPoint hs_rig_model_turn (const HsRigModel *self, HsRigPoint step);

/* Which of @count × @count parts of the screen has @point. */
size_t hs_rig_model_region (const HsRigModel *self, HsRigPoint point, size_t count);

/* Sets the vertical offset, rotation, scale and keystone that the ties supported. */
void hs_rig_model_report (const HsRigModel *self, HsRig *rig);

/* Sorts @values, of which there is at least one. */
double hs_rig_quantile (double *values, size_t count, double share);

/* rig-search.c */

typedef struct
{
  int32_t cell;    /* one detail is taken from each square of this side */
  int32_t reach_x; /* how far each is looked for, in samples */
  int32_t reach_y;
} HsRigSearch;

/* Fills @ties with the details of the left image that have one clear match in the right. Returns
 * how many it tried. */
size_t hs_rig_search (const HsRigImage images[HS_N_EYES], HsRigSearch search, GArray *ties,
                      GCancellable *cancellable);

/* rig-refine.c */

/* Follows each tie from the search level to the finest that bears it out, and removes those that
 * none does. */
void hs_rig_refine (const HsRigPyramid *pyramid, const HsRigModel *model, GArray *ties,
                    GCancellable *cancellable);

/* rig-light.c */

/* Sets the exposure, colour and gain from the surroundings of the ties, @step apart. */
void hs_rig_compare_light (const HsRigEye eyes[HS_N_EYES], const HsRigModel *model,
                           const GArray *ties, double step, HsRig *rig);

/* Removes the ties whose parallax is NaN. */
static inline void
hs_rig_ties_sweep (GArray *ties)
{
  guint kept = 0;

  for (guint i = 0; i < ties->len; i++)
    if (!isnan (g_array_index (ties, HsRigTie, i).parallax))
      g_array_index (ties, HsRigTie, kept++) = g_array_index (ties, HsRigTie, i);
  g_array_set_size (ties, kept);
}
