#include "arriraw/views.h"

#include "arriraw/develop.h"
#include "arriraw/video.h"
#include "base/half.h"
#include "image/layers.h"

#define N_HALVES 65536

const HsArriViewInfo hs_arri_views[HS_ARRI_N_VIEWS] = {
  [HS_ARRI_VIEW_ACES] = { N_ ("ACES"), { "R", "G", "B" } },
  [HS_ARRI_VIEW_LOG_C] = { N_ ("Log C"), { "logC.R", "logC.G", "logC.B" } },
  [HS_ARRI_VIEW_VIDEO] = { N_ ("Rec. 709"), { "rec709.R", "rec709.G", "rec709.B" } },
  [HS_ARRI_VIEW_SENSOR] = { N_ ("Sensor RGB"), { "sensor.R", "sensor.G", "sensor.B" } },
  [HS_ARRI_VIEW_MOSAIC] = { N_ ("Mosaic"), { "mosaic" } },
};

struct HsArriFinisher
{
  HsArriDeveloper developer;
  uint16_t *log_c; /* for each half, or for each code of the mosaic; NULL for ACES */
  HsArriVideo *video;
};

HsArriView
hs_arri_view_wanted (const HsDecodeRequest *request)
{
  for (HsArriView view = 0; view < HS_ARRI_N_VIEWS; view++)
    for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
      if (hs_arri_views[view].channels[colour] != NULL
          && hs_request_wants (request, hs_arri_views[view].channels[colour]))
        return view;
  return HS_ARRI_N_VIEWS;
}

void
hs_arri_views_add_layers (GPtrArray *layers)
{
  for (HsArriView view = HS_ARRI_VIEW_LOG_C; view < HS_ARRI_N_VIEWS; view++)
    {
      const char *const *names = hs_arri_views[view].channels;
      const HsLayerView channels = { 0, { names[0], names[1], names[2] } };
      const HsLayer layer = { g_strdup (_ (hs_arri_views[view].title)),
                              names[1] != NULL ? HS_LAYER_VECTOR : HS_LAYER_SCALAR,
                              .views = { channels, channels }, .coded = TRUE };

      g_ptr_array_add (layers, g_memdup2 (&layer, sizeof layer));
    }
}

int32_t
hs_arri_view_find_layer (HsArriView view, const GPtrArray *layers)
{
  for (guint i = 0; i < layers->len; i++)
    if (g_strcmp0 (((const HsLayer *) layers->pdata[i])->views[0].channels[0],
                   hs_arri_views[view].channels[0])
        == 0)
      return (int32_t) i;
  return -1;
}

static uint16_t *
tabulate_halves (const HsLogC *log_c)
{
  uint16_t *table = g_new (uint16_t, N_HALVES);

  for (uint32_t half = 0; half < N_HALVES; half++)
    {
      const double code = hs_log_c_encode (log_c, hs_half_to_float ((uint16_t) half));
      table[half] = hs_half_from_float ((float) MAX (code, -HS_HALF_MAX));
    }
  return table;
}

static uint16_t *
tabulate_codes (const HsLogC *log_c, const HsArriRecipe *recipe)
{
  uint16_t *table = g_new (uint16_t, HS_ARRI_N_CODES);

  for (uint32_t code = 0; code < HS_ARRI_N_CODES; code++)
    table[code] = hs_half_from_float ((float) hs_log_c_encode (
        log_c, (hs_arri_linearise (code) - HS_ARRI_BLACK) * hs_arri_recipe_exposure (recipe)));
  return table;
}

HsArriFinisher *
hs_arri_finisher_new (HsArriView view, const HsArriRecipe *recipe)
{
  const HsLogC log_c = hs_log_c_new (recipe->exposure_index);
  HsArriFinisher *self = g_new0 (HsArriFinisher, 1);
  double matrix[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };

  if (view == HS_ARRI_VIEW_ACES)
    memcpy (matrix, recipe->to_aces, sizeof matrix);
  else if (view == HS_ARRI_VIEW_MOSAIC)
    self->log_c = tabulate_codes (&log_c, recipe);
  else
    self->log_c = tabulate_halves (&log_c);
  if (view == HS_ARRI_VIEW_LOG_C || view == HS_ARRI_VIEW_VIDEO)
    hs_arri_recipe_to_wide_gamut (recipe, matrix);
  if (view == HS_ARRI_VIEW_VIDEO)
    self->video = hs_arri_video_new (&log_c, &recipe->look);
  hs_arri_developer_init (&self->developer, recipe, matrix);
  return self;
}

void
hs_arri_finisher_free (HsArriFinisher *self)
{
  g_free (self->log_c);
  g_free (self->video);
  g_free (self);
}

const float (*hs_arri_finisher_values (const HsArriFinisher *self))[HS_ARRI_N_CODES]
{
  return self->developer.roots;
}

static void
look_up (const uint16_t *table, const uint16_t *from, int32_t count, uint16_t *to)
{
  for (int32_t i = 0; i < count; i++)
    to[i] = table[from[i]];
}

void
hs_arri_finish_colours (const HsArriFinisher *self, float *const rgb[HS_ARRI_N_COLOURS],
                        int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS])
{
  hs_arri_developer_finish (&self->developer, rgb, width, halves);
  for (HsArriColour colour = 0; self->log_c != NULL && colour < HS_ARRI_N_COLOURS; colour++)
    look_up (self->log_c, halves[colour], width, halves[colour]);
  if (self->video != NULL)
    hs_arri_video_convert (self->video, halves, width, rgb);
}

void
hs_arri_finish_mosaic (const HsArriFinisher *self, const uint16_t *codes, int32_t width,
                       uint16_t *halves)
{
  look_up (self->log_c, codes, width, halves);
}
