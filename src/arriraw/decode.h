#pragma once

#include "arriraw/recipe.h"
#include "image/frame.h"

enum
{
  HS_ARRI_N_CHANNELS = HS_ARRI_N_COLOURS + 1
};

/* B, G, R and photosites. */
extern const HsChannel hs_arri_channels[HS_ARRI_N_CHANNELS];

HsFrame *hs_arri_decode (const HsArriLayout *layout, const HsArriRecipe *recipe,
                         const HsSource *source, const HsDecodeRequest *request,
                         GCancellable *cancellable, GError **error);
