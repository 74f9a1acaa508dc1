#pragma once

#include "mxf/mxf.h"

/* Finds the frames in the essence, for hs_mxf_read(). */

/* The essence of one partition. */
typedef struct
{
  HsExtent extent;
  uint64_t stream_offset;
} HsEssenceRun;

typedef struct
{
  HsMxf *mxf;
  const HsSource *source;
  const GArray *runs; /* of HsEssenceRun: those of the pictures' stream, none empty */
  gboolean use_index;
  GCancellable *cancellable;

  gboolean cut;        /* the file ends inside a packet */
  uint64_t garbled_at; /* where the search had to stop, or 0 */
} HsEssenceSearch;

/* Both add an HsExtent to the `places` for each frame, and set `n_indexed`. For frame wrapping it
 * is a run of packets with one picture element among them; for clip wrapping, the image. */
gboolean hs_essence_find_elements (HsEssenceSearch *search, GError **error);
gboolean hs_essence_find_images (HsEssenceSearch *search, GError **error);

gboolean hs_essence_locate_image (const HsMxf *mxf, const HsSource *source, uint32_t frame,
                                  HsExtent *image, GError **error);
gboolean hs_essence_locate_element (const HsMxf *mxf, const HsSource *source, uint32_t frame,
                                    HsExtent *image, GError **error);

/* Fails past the limit of frames, and when cancelled. */
gboolean hs_essence_add_place (HsEssenceSearch *search, HsExtent place, GError **error);

/* Whether it is an element of the track that is read. */
gboolean hs_essence_is_picture (const HsMxf *mxf, const HsKlv *klv);

/* Takes a picture element. @missing is how many bytes of its value lie beyond its partition. */
typedef gboolean (*HsElementFunc) (HsEssenceSearch *search, const HsKlv *klv, uint64_t missing,
                                   void *data, GError **error);

/* Goes through the packets from the file offset @from on. */
gboolean hs_essence_walk (HsEssenceSearch *search, uint64_t from, HsElementFunc func, void *data,
                          GError **error);

typedef gboolean (*HsPlaceTest) (const HsEssenceSearch *search, HsExtent place);

/* Fills the `places` from the index, for a stream that lies in @runs, and returns the file offset
 * from which the rest must be searched: that of the last indexed frame, whose end no index gives.
 * With no index, or one that fails @test, that is 0. */
uint64_t hs_essence_follow_index (HsEssenceSearch *search, const GArray *runs, HsPlaceTest test);

static inline HsExtent
hs_essence_place (const HsMxf *mxf, uint32_t frame)
{
  return g_array_index (mxf->places, HsExtent, frame);
}
