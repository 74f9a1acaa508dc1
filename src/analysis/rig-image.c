#include "analysis/rig-private.h"
#include "base/workers.h"

#define BAND_ROWS 32
#define MIN_SIDE 24
#define SEARCH_AREA 250000
#define COARSE_AREA 62500

/* Shadows are lifted by this share of a bright tone, so that their grain does not pass for detail.
 * Being a share, it leaves the two eyes alike whatever their exposure. */
#define LIFT (1.0f / 32)
#define BRIGHT_QUANTILE 0.75
#define BRIGHT_SAMPLES 4096

typedef int32_t Bits __attribute__ ((vector_size (sizeof (HsRigLanes))));

typedef struct
{
  const HsRigEye *eye;
  const HsRigImage *from;
  const HsRigImage *to;
  float lift; /* if not 0, blurring ends with the logarithm */
  GCancellable *cancellable;
} Pass;

gboolean
hs_rig_image_allocate (HsRigImage *self, GError **error)
{
  const size_t count = (size_t) self->width * (size_t) self->height;

  self->buffer = hs_buffer_new ((count + HS_RIG_OVERRUN) * sizeof (float), error);
  if (self->buffer == NULL)
    return FALSE;
  self->values = (float *) self->buffer->data;
  memset (self->values + count, 0, HS_RIG_OVERRUN * sizeof (float));
  return TRUE;
}

void
hs_rig_image_clear (HsRigImage *self)
{
  g_clear_pointer (&self->buffer, hs_buffer_free);
}

void
hs_rig_pyramid_clear (HsRigPyramid *self)
{
  for (uint32_t level = 0; level < HS_MAX_LEVELS; level++)
    for (HsEye eye = 0; eye < HS_N_EYES; eye++)
      hs_rig_image_clear (&self->levels[level][eye]);
}

static void
run (HsWorkFunc func, Pass pass)
{
  hs_workers_run (((size_t) pass.to->height + BAND_ROWS - 1) / BAND_ROWS, func, &pass);
}

static int32_t
band_end (const Pass *pass, size_t band)
{
  return g_cancellable_is_cancelled (pass->cancellable)
             ? 0
             : MIN (((int32_t) band + 1) * BAND_ROWS, pass->to->height);
}

/* Where a sample of the grid lies among those of the picture's reduced copy. */
static HsRigPoint
locate (const Pass *pass, uint32_t level, int32_t x, int32_t y)
{
  const HsBox data = pass->eye->placed->geometry.data_window;
  const HsRigPoint pixels =
      hs_rig_eye_to_pixels (pass->eye, hs_rig_image_to_screen (pass->to, x, y));

  return (HsRigPoint){ (pixels.x - data.x_min) / (1 << level) - 0.5,
                       (pixels.y - data.y_min) / (1 << level) - 0.5 };
}

static void
read_band (void *data, size_t band, uint32_t worker)
{
  const Pass *pass = data;
  const uint32_t level = hs_rig_eye_level (pass->eye, pass->to->step);
  const int32_t width = hs_rig_eye_size (pass->eye, level).width;
  const int32_t height = hs_rig_eye_size (pass->eye, level).height;

  g_autofree float *above = g_new (float, 5 * (size_t) width);
  float *below = above + width, *scratch = below + width;
  const double across = pass->eye->scale.x * pass->to->step / (1 << level);

  for (int32_t y = (int32_t) band * BAND_ROWS, end = band_end (pass, band); y < end; y++)
    {
      const HsRigPoint start = locate (pass, level, 0, y);
      const gboolean inside = start.y >= 0 && start.y <= height - 1;
      const float down = (float) (start.y - floor (start.y));
      float *row = hs_rig_image_row (pass->to, y);

      if (inside)
        hs_rig_eye_read_row (pass->eye, level, (int32_t) start.y, scratch, above);
      if (inside && down > 0)
        {
          hs_rig_eye_read_row (pass->eye, level, (int32_t) start.y + 1, scratch, below);
          for (int32_t x = 0; x < width; x++)
            above[x] += (below[x] - above[x]) * down;
        }
      for (int32_t x = 0; x < pass->to->width; x++)
        {
          const double at = start.x + x * across;
          float value = NAN;

          if (inside && at >= 0 && at <= width - 1)
            {
              const int32_t left = (int32_t) at;
              value = at > left
                          ? above[left] + (above[left + 1] - above[left]) * (float) (at - left)
                          : above[left];
            }
          row[x] = isfinite (value) ? value : NAN;
        }
    }
}

static inline HsRigLanes
choose (Bits mask, HsRigLanes if_set, HsRigLanes otherwise)
{
  return (HsRigLanes) (((Bits) if_set & mask) | ((Bits) otherwise & ~mask));
}

static inline Bits
is_number (HsRigLanes values)
{
  return values > -INFINITY;
}

/* To 0.00002, and smooth, which is all that matching needs. Each value is positive and normal. */
static inline HsRigLanes
quick_log2 (HsRigLanes values)
{
  const HsRigLanes mantissa = (HsRigLanes) (((Bits) values & 0x7fffff) | 0x3f800000);
  const HsRigLanes t = (mantissa - (float) G_SQRT2) / (mantissa + (float) G_SQRT2);

  return __builtin_convertvector((Bits) values >> 23, HsRigLanes) - 126.5f
         + t * (float) (2 / G_LN2) * (1 + t * t * (1.0f / 3 + t * t * 0.2f));
}

/* Weights of 1, 2, 1. A lone NaN is bridged, and a hole does not grow. */
static inline HsRigLanes
blur (const float *before, const float *at, const float *after)
{
  const HsRigLanes here = *(const HsRigLanes *) at;
  const HsRigLanes around =
      *(const HsRigLanes *) before * 0.5f + *(const HsRigLanes *) after * 0.5f;

  return choose (is_number (here), choose (is_number (around), around * 0.5f + here * 0.5f, here),
                 around);
}

static void
blur_band (void *data, size_t band, uint32_t worker)
{
  const Pass *pass = data;
  const int32_t width = pass->to->width;
  const HsRigLanes least = (HsRigLanes){ 0 } + pass->lift / 2;
  g_autofree float *column = g_new0 (float, (size_t) width + 2 + HS_RIG_LANES);

  for (int32_t y = (int32_t) band * BAND_ROWS, end = band_end (pass, band); y < end; y++)
    {
      const float *above = hs_rig_image_row (pass->from, MAX (y - 1, 0));
      const float *here = hs_rig_image_row (pass->from, y);
      const float *below = hs_rig_image_row (pass->from, MIN (y + 1, pass->to->height - 1));

      for (int32_t x = 0; x < width; x += HS_RIG_LANES)
        *(HsRigLanes *) (column + x + 1) = blur (above + x, here + x, below + x);
      column[0] = column[width + 1] = NAN;
      for (int32_t x = 0; x < width; x += HS_RIG_LANES)
        {
          HsRigLanes values = blur (column + x, column + x + 1, column + x + 2);
          const HsRigLanes lifted = values + pass->lift;

          if (pass->lift > 0)
            values = choose (is_number (values),
                             quick_log2 (choose (lifted > least, lifted, least)), values);
          *(HsRigLanes *) (column + x) = values;
        }
      memcpy (hs_rig_image_row (pass->to, y), column, (size_t) width * sizeof (float));
    }
}

static void
halve_band (void *data, size_t band, uint32_t worker)
{
  const Pass *pass = data;

  for (int32_t y = (int32_t) band * BAND_ROWS, end = band_end (pass, band); y < end; y++)
    {
      const float *above = hs_rig_image_row (pass->from, 2 * y), *below = above + pass->from->width;
      float *row = hs_rig_image_row (pass->to, y);

      for (int32_t x = 0; x < pass->to->width; x++, above += 2, below += 2)
        {
          const float top = above[0] + above[1], bottom = below[0] + below[1];
          row[x] = isnan (top) ? bottom / 2 : isnan (bottom) ? top / 2 : (top + bottom) / 4;
        }
    }
}

static float
choose_lift (const HsRigImage *linear)
{
  const size_t area = (size_t) linear->width * (size_t) linear->height;
  g_autofree double *tones = g_new (double, BRIGHT_SAMPLES);
  size_t count = 0;

  /* A prime stride falls in with no width. */
  for (size_t i = 0; i < BRIGHT_SAMPLES; i++)
    if (linear->values[i * 1000003 % area] > 0)
      tones[count++] = linear->values[i * 1000003 % area];
  return MAX (count > 0 ? (float) hs_rig_quantile (tones, count, BRIGHT_QUANTILE) * LIFT : LIFT,
              1e-30f);
}

/* The part of the display window in which either eye has data, on the left eye's own samples. */
static HsRigImage
choose_grid (const HsRigEye eyes[HS_N_EYES], double max_area)
{
  const HsGeometry *screen = &eyes[HS_EYE_LEFT].placed->geometry;
  const HsRigPoint half = { (double) hs_box_width (screen->display_window) / 2,
                            (double) hs_box_height (screen->display_window) / 2 };
  HsRigPoint low = { INFINITY, INFINITY }, high = { -INFINITY, -INFINITY }, origin = { 0 };
  HsRigImage grid = { .step = 1 };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsBox data = eyes[eye].placed->geometry.data_window;
      const HsRigPoint a =
          hs_rig_eye_to_screen (&eyes[eye], (HsRigPoint){ data.x_min, data.y_min });
      const HsRigPoint b =
          hs_rig_eye_to_screen (&eyes[eye], (HsRigPoint){ data.x_max + 1.0, data.y_max + 1.0 });

      low = (HsRigPoint){ fmin (low.x, fmin (a.x, b.x)), fmin (low.y, fmin (a.y, b.y)) };
      high = (HsRigPoint){ fmax (high.x, fmax (a.x, b.x)), fmax (high.y, fmax (a.y, b.y)) };
      if (eye == HS_EYE_LEFT)
        origin = a;
    }
  low = (HsRigPoint){ fmax (low.x, -half.x), fmax (low.y, -half.y) };
  high = (HsRigPoint){ fmin (high.x, half.x), fmin (high.y, half.y) };
  if (high.x <= low.x || high.y <= low.y)
    return grid;

  while ((high.x - low.x) * (high.y - low.y) > max_area * grid.step * grid.step)
    grid.step *= 2;
  grid.corner = (HsRigPoint){ origin.x + ceil ((low.x - origin.x) / grid.step) * grid.step,
                              origin.y + ceil ((low.y - origin.y) / grid.step) * grid.step };
  grid.width = (int32_t) fmin ((high.x - grid.corner.x) / grid.step, max_area);
  grid.height = (int32_t) fmin ((high.y - grid.corner.y) / grid.step, max_area);
  return grid;
}

gboolean
hs_rig_pyramid_build (HsRigPyramid *self, const HsRigEye eyes[HS_N_EYES], double max_area,
                      GCancellable *cancellable, GError **error)
{
  HsRigImage grid = choose_grid (eyes, max_area);

  for (uint32_t level = 0; level < HS_MAX_LEVELS && MIN (grid.width, grid.height) >= MIN_SIDE;
       level++)
    {
      g_auto (HsRigImage) sharp = grid;
      const int64_t area = (int64_t) grid.width * grid.height;

      if (!hs_rig_image_allocate (&sharp, error))
        return FALSE;
      for (HsEye eye = 0; eye < HS_N_EYES; eye++)
        {
          HsRigImage *image = &self->levels[level][eye];

          *image = grid;
          if (!hs_rig_image_allocate (image, error))
            return FALSE;
          if (level == 0)
            run (read_band, (Pass){ &eyes[eye], NULL, &sharp, 0, cancellable });
          else
            run (halve_band, (Pass){ NULL, &self->levels[level - 1][eye], &sharp, 0, cancellable });
          if (g_cancellable_set_error_if_cancelled (cancellable, error))
            return FALSE;
          run (blur_band,
               (Pass){ NULL, &sharp, image, level == 0 ? choose_lift (&sharp) : 0, cancellable });
        }
      self->n_levels = level + 1;
      if (level == 0 || 4 * area > SEARCH_AREA)
        self->search = level;
      if (area <= COARSE_AREA)
        break;
      grid = (HsRigImage){ .width = grid.width / 2,
                           .height = grid.height / 2,
                           .corner = grid.corner,
                           .step = 2 * grid.step };
    }
  return !g_cancellable_set_error_if_cancelled (cancellable, error);
}
