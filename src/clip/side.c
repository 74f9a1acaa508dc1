#include "clip/side.h"

HsSide
hs_side_new (const HsDocument *document, uint32_t layer, const HsPictures *pictures, HsEye eye)
{
  if (document == NULL)
    return (HsSide){ 0 };

  const HsLayer *chosen = hs_document_layers (document)->pdata[layer];
  const uint32_t part = chosen->views[eye].part;
  return (HsSide){ document,
                   chosen,
                   part,
                   hs_document_part (document, part)->attributes,
                   chosen->stereo && eye == HS_EYE_LEFT,
                   pictures != NULL ? pictures->eyes[eye] : NULL,
                   pictures != NULL ? pictures->range : NULL };
}

HsPlaced
hs_side_placed (const HsSide *self, HsSpace space)
{
  HsPlaced placed = { self->picture,
                      hs_geometry_new (hs_document_part (self->document, self->part),
                                       self->attributes, self->left_of_file),
                      hs_input_color_new (self->attributes, space) };

  hs_geometry_reduce (&placed.geometry, self->picture->frame->data_window);
  if (space == HS_SPACE_FROM_FILE && hs_document_format (self->document) == HS_FORMAT_ARRIRAW)
    placed.color.origin = _ ("developed as shot");
  return placed;
}
