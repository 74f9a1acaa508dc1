#pragma once

#include "arriraw/recipe.h"
#include "image/frame.h"

/* What the decoder can make of the photosites. All but the first are code values, and are not among
 * the part's channels: only a request that names one of their channels gets them. */
typedef enum
{
  HS_ARRI_VIEW_ACES,
  HS_ARRI_VIEW_LOG_C,
  HS_ARRI_VIEW_VIDEO,
  HS_ARRI_VIEW_SENSOR,
  HS_ARRI_VIEW_MOSAIC,
  HS_ARRI_N_VIEWS,
} HsArriView;

typedef struct
{
  const char *title;                       /* to be translated */
  const char *channels[HS_ARRI_N_COLOURS]; /* red, green and blue; the mosaic has one */
} HsArriViewInfo;

extern const HsArriViewInfo hs_arri_views[HS_ARRI_N_VIEWS];

/* The first that @request wants a channel of, or HS_ARRI_N_VIEWS. */
HsArriView hs_arri_view_wanted (const HsDecodeRequest *request);

/* Appends an HsLayer for each view of code values. */
void hs_arri_views_add_layers (GPtrArray *layers);

/* The place of the view's layer in @layers, or -1. */
int32_t hs_arri_view_find_layer (HsArriView view, const GPtrArray *layers);

/* Turns lines from the demosaic, or of codes, into a view's halves. */
typedef struct HsArriFinisher HsArriFinisher;

HsArriFinisher *hs_arri_finisher_new (HsArriView view, const HsArriRecipe *recipe);
void hs_arri_finisher_free (HsArriFinisher *self);

/* For each colour, what the demosaic is to take a code for. */
const float (*hs_arri_finisher_values (const HsArriFinisher *self))[HS_ARRI_N_CODES];

/* It overwrites @rgb. */
void hs_arri_finish_colours (const HsArriFinisher *self, float *const rgb[HS_ARRI_N_COLOURS],
                             int32_t width, uint16_t *const halves[HS_ARRI_N_COLOURS]);
void hs_arri_finish_mosaic (const HsArriFinisher *self, const uint16_t *codes, int32_t width,
                            uint16_t *halves);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsArriFinisher, hs_arri_finisher_free)
