#include "analysis/placed-side.h"

#include "arriraw/views.h"

static const char *
describe_development (const HsSide *side)
{
  const HsDevelopment *development = &side->picture->frame->development;

  if (development->look
      && strcmp (side->layer->views[0].channels[0], hs_arri_views[HS_ARRI_VIEW_VIDEO].channels[0])
             == 0)
    return hs_development_is_as_shot (development) ? _ ("as shot, with the look")
                                                   : _ ("your settings, with the look");
  return hs_development_is_as_shot (development) ? _ ("developed as shot")
                                                 : _ ("developed with your settings");
}

HsPlaced
hs_side_placed (const HsSide *self, HsSpace space)
{
  HsPlaced placed = { self->picture,
                      hs_geometry_new (hs_document_part (self->document, self->part),
                                       self->attributes, self->left_of_file),
                      hs_input_color_new (self->attributes, space) };

  hs_geometry_reduce (&placed.geometry, self->picture->frame->data_window);
  if (hs_document_format (self->document) != HS_FORMAT_ARRIRAW)
    return placed;
  if (space == HS_SPACE_FROM_FILE || self->layer->coded)
    {
      placed.color.origin = describe_development (self);
      placed.color.altered = !hs_development_is_as_shot (&self->picture->frame->development);
    }
  if (self->layer->coded)
    g_strlcpy (placed.color.name, self->layer->title, sizeof placed.color.name);
  return placed;
}
