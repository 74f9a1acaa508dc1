#include "mxf/essence.h"

/* Frame wrapping: each image is the value of one element (ST 2065-5, 5.2.1). */

enum
{
  MAX_UNITS_BACK = 16
};

/* Counts the picture elements that start in @span, and gives the value of that which has @skip
 * before it. -1 if the span is not a run of packets. */
static int64_t
count_pictures (const HsMxf *mxf, const HsSource *source, HsExtent span, uint32_t skip,
                HsExtent *image, GError **error)
{
  const uint64_t end = hs_extent_end (span);
  int64_t count = 0;
  HsKlv klv;

  for (uint64_t at = span.offset; at < end; at = hs_klv_end (&klv))
    {
      if (hs_klv_read (source, at, &klv, error) != HS_KLV_FOUND || klv.value_offset > end)
        return -1;
      if (hs_essence_is_picture (mxf, &klv) && count++ == skip)
        *image = (HsExtent){ klv.value_offset, MIN (klv.length, end - klv.value_offset) };
    }
  return count;
}

/* Whether the packets in @place end with it. */
static gboolean
ends_with_packet (const HsSource *source, HsExtent place)
{
  uint64_t at = place.offset;
  HsKlv klv;

  while (at < hs_extent_end (place) && hs_klv_read (source, at, &klv, NULL) == HS_KLV_FOUND)
    at = hs_klv_end (&klv);
  return at == hs_extent_end (place);
}

static gboolean
is_edit_unit (const HsEssenceSearch *search, HsExtent place)
{
  HsExtent image;
  return count_pictures (search->mxf, search->source, place, 0, &image, NULL) == 1
         && ends_with_packet (search->source, place);
}

static gboolean
take_element (HsEssenceSearch *search, const HsKlv *klv, uint64_t missing, void *data,
              GError **error)
{
  return search->cut
         || hs_essence_add_place (
             search, (HsExtent){ klv->offset, hs_klv_end (klv) - missing - klv->offset }, error);
}

gboolean
hs_essence_find_elements (HsEssenceSearch *search, GError **error)
{
  return hs_essence_walk (search, hs_essence_follow_index (search, search->runs, is_edit_unit),
                          take_element, NULL, error);
}

gboolean
hs_essence_locate_element (const HsMxf *mxf, const HsSource *source, uint32_t frame,
                           HsExtent *image, GError **error)
{
  const gboolean indexed = frame + 1 < mxf->n_indexed;
  GError *failure = NULL;

  /* Around a wrong entry of the index, the elements are counted from the entries beside it. */
  for (uint32_t reach = 0; failure == NULL && reach <= (indexed ? MAX_UNITS_BACK : 0); reach++)
    {
      const uint32_t first = frame - MIN (frame, reach),
                     last = MIN (frame + reach, mxf->n_frames - 1);
      const uint64_t start = hs_essence_place (mxf, first).offset;
      const HsExtent span = { start, hs_extent_end (hs_essence_place (mxf, last)) - start };
      if (count_pictures (mxf, source, span, frame - first, image, &failure) == last - first + 1
          && (!indexed || ends_with_packet (source, span)))
        return TRUE;
    }
  if (failure == NULL)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("no picture element lies where this frame should be"));
  g_propagate_error (error, failure);
  return FALSE;
}
