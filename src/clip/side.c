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

const char *
hs_side_name (HsPairKind kind, HsEye source)
{
  if (kind == HS_PAIR_CLIPS)
    return source == HS_EYE_LEFT ? _ ("A:") : _ ("B:");
  return source == HS_EYE_LEFT ? _ ("Left") : _ ("Right");
}
