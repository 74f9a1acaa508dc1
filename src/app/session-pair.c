#include "app/session-private.h"

static HsSide
shown_side (HsSession *self, HsEye eye)
{
  const HsShown *shown = &self->shown;
  HsSide side = hs_side_new (shown->document, shown->layer, shown->pictures, eye);

  if (side.document != NULL)
    side.attributes = hs_session_attributes (self, side.part);
  return side;
}

HsPair
hs_session_pair (HsSession *self, HsEye eye)
{
  const HsLayer *layer = hs_session_layer (self);
  const gboolean stereo = layer != NULL && layer->stereo;

  return (HsPair){ stereo ? HS_PAIR_EYES : HS_PAIR_NONE,
                   { shown_side (self, HS_EYE_LEFT), shown_side (self, HS_EYE_RIGHT) },
                   TRUE,
                   stereo && layer->views[HS_EYE_RIGHT].part == self->shown.part ? HS_EYE_RIGHT
                                                                                 : HS_EYE_LEFT };
}
