#pragma once

#include "color/look.h"

#include <gtk/gtk.h>

/* The ten numbers of an ASC CDL, each to drag or to type. Emits "changed" when the user has changed
 * one, and "refused" with a sentence for a text that is no such number. */
#define HS_TYPE_LOOK_SLIDERS (hs_look_sliders_get_type ())
G_DECLARE_FINAL_TYPE (HsLookSliders, hs_look_sliders, HS, LOOK_SLIDERS, GtkGrid)

const HsCdl *hs_look_sliders_cdl (HsLookSliders *self);
void hs_look_sliders_set_cdl (HsLookSliders *self, const HsCdl *cdl);
