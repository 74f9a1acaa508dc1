#pragma once

#include "base/buffer.h"
#include "image/development.h"
#include "image/mask.h"
#include "image/part.h"

/* The samples of one channel. Row 0 is the top; the stride may be negative. */
typedef struct
{
  uint8_t *data;
  ptrdiff_t stride;
  int32_t width;
  int32_t height;
  HsSampleType type;
} HsPlane;

static inline void *
hs_plane_row (const HsPlane *self, int64_t y)
{
  return self->data + y * self->stride;
}

double hs_plane_value (const HsPlane *self, int32_t x, int32_t y);

/* The shortest text that identifies the stored sample. */
HsNumberText hs_plane_value_text (const HsPlane *self, int32_t x, int32_t y);

/* Converts a row to floats. */
void hs_plane_read_row (const HsPlane *self, int32_t y, float *values);

/* Lays out planes whose type and size are set, one after another, in one new buffer. */
HsBuffer *hs_planes_allocate (HsPlane *planes, size_t count, GError **error);

/* Decoded channels of one part. Counted, and never changed once decoded. */
typedef struct
{
  HsBox data_window;
  uint32_t n_planes;
  HsChannel *channels; /* each owns its name */
  HsPlane *planes;
  HsBuffer *buffer;
  GArray *missing; /* of HsBox: where the file had no good pixels, and the planes hold zeros */
  char *damage;    /* why, or NULL */
  HsMosaic mosaic; /* of a raw frame's channel `photosites`; else 0 */
  HsDevelopment development; /* what a raw frame was asked for with */
  HsMask *saturated;         /* a raw frame's photosites that clipped; else NULL */
} HsFrame;

/* Which pixels to decode. */
typedef struct
{
  uint32_t part;
  const char *const *channels; /* ended by NULL; NULL for all. A frame may come back with more. */
  uint32_t level;              /* of a mipmap or ripmap, in stored order */
  const HsDevelopment *development; /* NULL as shot */
} HsDecodeRequest;

gboolean hs_request_wants (const HsDecodeRequest *self, const char *channel);

HsFrame *hs_frame_new (HsBox data_window);
HsFrame *hs_frame_ref (const HsFrame *self);
void hs_frame_unref (HsFrame *self);

/* Adds a plane of the right size for @channel, without memory yet. Returns its index. */
uint32_t hs_frame_add_plane (HsFrame *self, const HsChannel *channel);

/* The plane's index, or -1. */
int32_t hs_frame_find (const HsFrame *self, const char *channel);

/* Zeroes @area in every plane and notes it. */
void hs_frame_mark_missing (HsFrame *self, HsBox area);
gboolean hs_frame_is_missing (const HsFrame *self, int64_t x, int64_t y);

/* Fails if @bytes of planes are more than a cut file of @file_size bytes can justify. */
gboolean hs_frame_check_allocation (uint64_t bytes, uint64_t file_size, uint64_t best_ratio,
                                    GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsFrame, hs_frame_unref)
