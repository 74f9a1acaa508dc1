#include "jobs/thumbnail.h"

#include "analysis/linear.h"
#include "color/ocio.h"
#include "color/space.h"
#include "image/geometry.h"
#include "image/picture.h"

#include <math.h>

#define TAPS 3 /* samples each way in a pixel */
#define N_COLOURS 3

/* As in the viewer's shader: what stands for infinity, and what keeps the glow from dividing by 0.
 */
#define HUGE_VALUE 1e18
#define TINY_VALUE 1e-20

/* The way from a pixel of the thumbnail to the picture. */
typedef struct
{
  const HsPicture *picture;
  HsGeometry geometry;
  double cosine;
  double sine;
  double step; /* the display window's lines in one pixel of the thumbnail */
  uint32_t level;
  int32_t width;
  int32_t height;
} Sampler;

static Sampler
sampler_new (const HsPicture *picture, HsGeometry geometry, int32_t max_width, int32_t max_height)
{
  const double angle = fmod (geometry.rotation, 360) * G_PI / 180;
  Sampler self = { picture, geometry, cos (angle), sin (angle) };
  const double across = (double) hs_box_width (geometry.display_window) * geometry.pixel_aspect;
  const double down = (double) hs_box_height (geometry.display_window);
  const double width = across * fabs (self.cosine) + down * fabs (self.sine);
  const double height = across * fabs (self.sine) + down * fabs (self.cosine);

  self.step = fmax (width / max_width, height / max_height);
  self.width = (int32_t) fmax (round (width / self.step), 1);
  self.height = (int32_t) fmax (round (height / self.step), 1);

  /* The taps then lie no further apart than the level's pixels, which are half as large as ours or
   * less. */
  const double finest = fmin (self.step, self.step / geometry.pixel_aspect);
  self.level = (uint32_t) CLAMP (floor (log2 (finest / 1.5)), 0, picture->n_levels - 1);
  return self;
}

/* Adds the stored values at a point that is measured from the thumbnail's centre. */
static void
add_sample (const Sampler *self, double x, double y, double sums[N_COLOURS])
{
  const HsGeometry *geometry = &self->geometry;
  const HsBox display = geometry->display_window;
  const HsBox data = geometry->data_window;
  const double half_width = (double) hs_box_width (display) / 2;
  const double half_height = (double) hs_box_height (display) / 2;
  const double across = (x * self->cosine + y * self->sine) * self->step / geometry->pixel_aspect;
  const double down = (y * self->cosine - x * self->sine) * self->step;
  int64_t column =
      (int64_t) floor (display.x_min + half_width + (geometry->flip_x ? -across : across));
  int64_t row = (int64_t) floor (display.y_min + half_height + (geometry->flip_y ? -down : down));

  /* Rounding the thumbnail's size must not give it a dark edge. */
  if (self->sine == 0)
    {
      column = CLAMP (column, display.x_min, display.x_max);
      row = CLAMP (row, display.y_min, display.y_max);
    }
  if (!hs_box_contains (display, column, row) || !hs_box_contains (data, column, row))
    return;

  for (HsSlot slot = 0; slot < N_COLOURS; slot++)
    {
      const HsPlane *plane = &self->picture->levels[self->level][slot];
      const double value =
          plane->data == NULL
              ? 0
              : hs_plane_value (plane, (int32_t) ((column - data.x_min) >> self->level),
                                (int32_t) ((row - data.y_min) >> self->level));

      sums[slot] += isnan (value) ? 0 : CLAMP (value, -HUGE_VALUE, HUGE_VALUE) / (TAPS * TAPS);
    }
}

static void
sample_pixel (const Sampler *self, int32_t x, int32_t y, double values[N_COLOURS])
{
  for (int32_t down = 0; down < TAPS; down++)
    for (int32_t across = 0; across < TAPS; across++)
      add_sample (self, x + (across + 0.5) / TAPS - self->width / 2.0,
                  y + (down + 0.5) / TAPS - self->height / 2.0, values);
}

static gboolean
is_one_channel (HsLayerKind kind)
{
  return kind == HS_LAYER_GREY || kind == HS_LAYER_SCALAR;
}

static void
rgb_to_aces (HsLayerKind kind, const HsInputColor *color, double values[N_COLOURS])
{
  const double linear[N_COLOURS] = { values[0], values[1], values[2] };

  for (size_t i = 0; i < N_COLOURS; i++)
    {
      const double *row = color->to_aces[i];
      const double value = is_one_channel (kind)
                               ? linear[i]
                               : row[0] * linear[0] + row[1] * linear[1] + row[2] * linear[2];
      values[i] = CLAMP (value, -HUGE_VALUE, HUGE_VALUE) + TINY_VALUE;
    }
}

static GBytes *
draw (const Sampler *sampler, const HsInputColor *color, GError **error)
{
  const HsLayerKind kind = sampler->picture->kind;
  const gboolean is_data = kind >= HS_LAYER_VECTOR || color->encoding == HS_ENCODING_DATA;
  const size_t count = (size_t) sampler->width * (size_t) sampler->height;
  g_autofree float *rgb = g_new0 (float, count *N_COLOURS);
  const HsInputColor as_data = { HS_ENCODING_DATA, .chroma_weights = { color->chroma_weights[0],
                                                                       color->chroma_weights[1],
                                                                       color->chroma_weights[2] } };
  float *next = rgb;

  for (int32_t y = 0; y < sampler->height; y++)
    for (int32_t x = 0; x < sampler->width; x++)
      {
        double values[N_COLOURS] = { 0 };

        sample_pixel (sampler, x, y, values);
        hs_linear_from_planes (kind, is_data ? &as_data : color, values);
        if (!is_data)
          rgb_to_aces (kind, color, values);
        for (size_t i = 0; i < N_COLOURS; i++)
          *next++ = (float) values[i];
      }
  if (!is_data && !hs_ocio_apply (HS_VIEW_ACES_SDR, HS_DISPLAY_SRGB, rgb, count, error))
    return NULL;

  uint8_t *bytes = g_malloc (count * N_COLOURS);
  for (size_t i = 0; i < count * N_COLOURS; i++)
    bytes[i] = (uint8_t) lroundf (fminf (fmaxf (rgb[i], 0), 1) * 255); /* fmaxf() drops NaN */
  return g_bytes_new_take (bytes, count * N_COLOURS);
}

static HsThumbnail *
from_frame (const HsFrame *frame, const HsPart *part, const HsLayer *layer, const HsLayerView *view,
            int32_t width, int32_t height, GError **error)
{
  g_autoptr (HsPicture) picture = hs_picture_new (frame, layer->kind, view, error);
  if (picture == NULL)
    return NULL;

  const HsInputColor color = hs_input_color_new (part->attributes, HS_SPACE_FROM_FILE);
  const Sampler sampler =
      sampler_new (picture, hs_geometry_new (part, part->attributes, layer->stereo), width, height);
  GBytes *pixels = draw (&sampler, &color, error);
  if (pixels == NULL)
    return NULL;

  HsThumbnail *self = g_new (HsThumbnail, 1);
  *self = (HsThumbnail){ sampler.width, sampler.height, pixels, g_strdup (frame->damage) };
  return self;
}

HsThumbnail *
hs_thumbnail_new (const HsDocument *document, int32_t width, int32_t height,
                  GCancellable *cancellable, GError **error)
{
  const GPtrArray *layers = hs_document_layers (document);
  const char *channels[HS_N_SLOTS + 1] = { 0 };
  size_t n_channels = 0;

  if (layers->len == 0)
    {
      hs_error_set (error, HS_ERROR_UNSUPPORTED, _ ("it has no channels to show"));
      hs_error_name_file (error, hs_document_path (document));
      return NULL;
    }

  /* Colours are premultiplied, so over black they need no alpha. */
  const HsLayer *layer = layers->pdata[0];
  HsLayerView view = layer->views[HS_EYE_LEFT];
  view.channels[HS_SLOT_ALPHA] = NULL;
  for (HsSlot slot = 0; slot < N_COLOURS; slot++)
    if (view.channels[slot] != NULL)
      channels[n_channels++] = view.channels[slot];

  g_autoptr (HsFrame) frame =
      hs_document_decode (document, &(HsDecodeRequest){ view.part, channels }, cancellable, error);
  if (frame == NULL)
    return NULL;

  HsThumbnail *self = from_frame (frame, hs_document_part (document, view.part), layer, &view,
                                  width, height, error);
  if (self == NULL)
    hs_error_name_file (error, hs_document_path (document));
  return self;
}

void
hs_thumbnail_free (HsThumbnail *self)
{
  if (self == NULL)
    return;
  g_bytes_unref (self->pixels);
  g_free (self->damage);
  g_free (self);
}

char *
hs_thumbnail_cause (const GError *error, const char *path)
{
  g_autofree char *name = hs_text_from_path (path);
  g_autofree char *prefix = g_strconcat (name, ": ", NULL);

  return g_strdup (error->message
                   + (g_str_has_prefix (error->message, prefix) ? strlen (prefix) : 0));
}
