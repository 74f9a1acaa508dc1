#include "render/shading.h"

#include "analysis/stops.h"

#include <math.h>

/* Keeps the shader's products within a float. */
#define MAX_STOPS 48.0

static const struct
{
  HsCurve curve;
  double gamma;
} decodings[HS_ENCODING_DATA + 1] = {
  [HS_ENCODING_ACESCCT] = { HS_CURVE_ACESCCT },
  [HS_ENCODING_SRGB] = { HS_CURVE_SRGB },
  [HS_ENCODING_GAMMA_18] = { HS_CURVE_POWER, 1.8 },
  [HS_ENCODING_GAMMA_22] = { HS_CURVE_POWER, 2.2 },
  [HS_ENCODING_GAMMA_24] = { HS_CURVE_POWER, 2.4 },
};

static HsMatrix
grey_from (double red, double green, double blue)
{
  return (HsMatrix){ { { red, green, blue }, { red, green, blue }, { red, green, blue } } };
}

static gboolean
has_slot (const HsPicture *picture, HsSlot slot)
{
  return picture->levels[0][slot].data != NULL;
}

static gboolean
is_one_channel (const HsPicture *picture)
{
  return picture->kind == HS_LAYER_GREY || picture->kind == HS_LAYER_SCALAR;
}

static HsMatrix
planes_to_rgb (const HsPane *pane)
{
  const HsPicture *picture = pane->picture;
  const double *weights = pane->color.chroma_weights;

  if (is_one_channel (picture))
    return grey_from (1, 0, 0);
  if (picture->kind != HS_LAYER_LUMINANCE_CHROMA)
    return hs_matrix_diagonal (has_slot (picture, HS_SLOT_RED), has_slot (picture, HS_SLOT_GREEN),
                               has_slot (picture, HS_SLOT_BLUE));

  /* The planes are Y, R − Y and B − Y, and the weights add up to 1. */
  const double per_green = fabs (weights[1]) > 1e-6 ? -1 / weights[1] : 0;
  return (HsMatrix){
    { { 1, 1, 0 }, { 1, weights[0] * per_green, weights[2] * per_green }, { 1, 0, 1 } }
  };
}

static HsMatrix
rgb_to_scene (const HsPane *pane, HsChannels channels, HsView view)
{
  const double *luminance = pane->color.luminance;
  HsMatrix result = hs_matrix_diagonal (1, 1, 1);

  if (is_one_channel (pane->picture))
    return result;
  if (channels == HS_CHANNELS_LUMINANCE)
    return grey_from (luminance[0], luminance[1], luminance[2]);
  if (channels != HS_CHANNELS_COLOR)
    return grey_from (channels == HS_CHANNELS_RED, channels == HS_CHANNELS_GREEN,
                      channels == HS_CHANNELS_BLUE);
  if (view != HS_VIEW_RAW)
    memcpy (result.m, pane->color.to_aces, sizeof result.m);
  return result;
}

/* The pane's balance, for its own linear RGB. */
static HsMatrix
balance_rgb (const HsPane *pane)
{
  const double *stops = pane->balance;
  const HsMatrix gains = hs_matrix_diagonal (exp2 (stops[0]), exp2 (stops[1]), exp2 (stops[2]));
  HsMatrix to_aces;

  if (is_one_channel (pane->picture) || (stops[0] == stops[1] && stops[1] == stops[2]))
    return gains;
  memcpy (to_aces.m, pane->color.to_aces, sizeof to_aces.m);
  return hs_matrix_multiply (hs_matrix_invert (&to_aces), hs_matrix_multiply (gains, to_aces));
}

HsShading
hs_shading_new_flat (double value)
{
  return (HsShading){ .slots = { -1, -1, -1, -1 },
                      .black = -value,
                      .white = 1 - value,
                      .to_rgb = grey_from (1, 0, 0),
                      .to_scene = hs_matrix_diagonal (1, 1, 1),
                      .view = HS_VIEW_RAW };
}

/* A look may tint a grey, but one channel is not shown in colour. */
static void
keep_grey (HsShading *self, HsChannels channels)
{
  static const float luma[3] = { 0.2126f, 0.7152f, 0.0722f };

  if (self->look != NULL && channels == HS_CHANNELS_LUMINANCE)
    memcpy (self->to_grey, luma, sizeof luma);
  else if (self->look != NULL && channels != HS_CHANNELS_COLOR)
    self->to_grey[channels - HS_CHANNELS_RED] = 1;
}

/* It measures the scene as shot, so exposure, balance, look, view and alpha play no part. */
static HsShading
new_false_color (const HsPane *pane, HsChannels channels)
{
  HsShading self = hs_shading_new_flat (0);

  for (HsSlot slot = 0; slot < HS_SLOT_ALPHA; slot++)
    if (has_slot (pane->picture, slot))
      self.slots[slot] = (int32_t) slot;
  self.to_rgb = planes_to_rgb (pane);
  self.curve = decodings[pane->color.encoding].curve;
  self.gamma = decodings[pane->color.encoding].gamma;
  self.to_scene = hs_matrix_multiply (
      hs_matrix_diagonal (HS_BAND_SCALE, HS_BAND_SCALE, HS_BAND_SCALE),
      rgb_to_scene (pane, channels == HS_CHANNELS_COLOR ? HS_CHANNELS_LUMINANCE : channels,
                    HS_VIEW_RAW));
  self.false_color = TRUE;
  return self;
}

HsShading
hs_shading_new (const HsPane *pane, const HsAppearance *appearance)
{
  const HsPicture *picture = pane->picture;
  const gboolean is_data = !hs_picture_is_light (picture, &pane->color);
  const double gain = exp2 (fmin (fmax (appearance->exposure, -MAX_STOPS), MAX_STOPS));
  HsShading self = hs_shading_new_flat (0);

  if (appearance->channels == HS_CHANNELS_ALPHA)
    {
      /* Without alpha, every pixel is opaque (ST 2065-4, 4.3). */
      if (!has_slot (picture, HS_SLOT_ALPHA))
        return hs_shading_new_flat (1);
      self.slots[0] = HS_SLOT_ALPHA;
      return self;
    }

  /* A mixture of two bands' colours would stand for a third. */
  if (appearance->false_color && !is_data && hs_mix_kind (appearance->mixing.mode) < HS_MIX_LIGHT)
    return new_false_color (pane, appearance->channels);

  /* Colours are premultiplied, so over black they are as stored and alpha is not needed. */
  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    if (has_slot (picture, slot)
        && (slot != HS_SLOT_ALPHA || appearance->alpha == HS_ALPHA_CHECKERBOARD))
      self.slots[slot] = (int32_t) slot;

  if (is_data && appearance->normalize && isfinite (pane->range[1] - pane->range[0])
      && pane->range[1] != pane->range[0])
    {
      self.black = pane->range[0];
      self.white = pane->range[1];
    }
  if (!is_data && appearance->view != HS_VIEW_RAW)
    {
      self.curve = decodings[pane->color.encoding].curve;
      self.gamma = decodings[pane->color.encoding].gamma;
      self.view = appearance->view;
      self.display = appearance->display;
      self.look = appearance->look;
      keep_grey (&self, appearance->channels);
    }
  self.to_rgb = planes_to_rgb (pane);
  self.to_scene = hs_matrix_multiply (hs_matrix_diagonal (gain, gain, gain),
                                      rgb_to_scene (pane, appearance->channels, self.view));
  if (!is_data && (appearance->view != HS_VIEW_RAW || pane->color.encoding == HS_ENCODING_LINEAR))
    self.to_scene = hs_matrix_multiply (self.to_scene, balance_rgb (pane));
  return self;
}

void
hs_shading_range (const HsShading *self, float range[3])
{
  /* Scaling first by a power of two lets a range be as wide or as narrow as floats go. */
  const double span = self->white - self->black;
  const double scale = ldexp (1, -ilogb (span) / 2);

  range[0] = (float) scale;
  range[1] = (float) (self->black * scale);
  range[2] = (float) (1 / (span * scale));
}

gboolean
hs_shading_show (const HsShading *self, float *rgb, size_t count, GError **error)
{
  const float *weights = self->to_grey;

  if (!hs_look_apply (self->look, self->view, self->display, rgb, count, error))
    return FALSE;
  for (size_t i = 0; i < 3 * count; i++)
    rgb[i] = rgb[i] > 0 ? MIN (rgb[i], 1) : 0;
  if (weights[0] + weights[1] + weights[2] > 0)
    for (float *color = rgb; color < rgb + 3 * count; color += 3)
      color[0] = color[1] = color[2] =
          weights[0] * color[0] + weights[1] * color[1] + weights[2] * color[2];
  return TRUE;
}

uint32_t
hs_shading_planes (const HsShading *self)
{
  uint32_t planes = 0;

  for (HsSlot slot = 0; slot < HS_N_SLOTS; slot++)
    planes |= (self->slots[slot] >= 0 ? 1u : 0u) << slot;
  return planes;
}
