#pragma once

#include "mxf/index.h"
#include "mxf/labels.h"
#include "mxf/metadata.h"

enum
{
  HS_MXF_MAX_FRAMES = 1000000,
  HS_MXF_MAX_METADATA = 64 << 20,
};

typedef enum
{
  HS_WRAPPING_FRAME,
  HS_WRAPPING_CLIP,
} HsWrapping;

/* The label of stored frame 0, from a timecode track. */
typedef struct
{
  int64_t start; /* labels since midnight, below a day's */
  int32_t base;  /* labels in a second, which may be above 30; 0 if there is no timecode */
  gboolean drop_frame;
} HsMxfTimecode;

/* The structure of an MXF file of ACES frames (ST 2065-5), as it was when read. Counted and
 * immutable; it holds no file open. Reading is lenient: the rules are the check's business. Frames
 * count from 0. Errors do not name the file. */
typedef struct
{
  HsStamp stamp;
  HsPartitions partitions;
  GArray *index; /* of HsIndexSegment */

  /* The best copy, never NULL. Each of the sets is NULL if it is missing. */
  HsMxfMetadata *metadata;
  uint32_t metadata_partition;
  const HsMxfSet *preface;
  const HsMxfSet *package;    /* the file package, */
  const HsMxfSet *track;      /* its picture track, */
  const HsMxfSet *descriptor; /* and that track's descriptor */

  HsRational rate; /* the track's edit rate, else the descriptor's or the index's; n is 0 if none */
  HsMxfTimecode timecode;
  int64_t stated_frames; /* as the metadata says; -1 if it does not */

  HsUl element_key; /* of the first picture element */
  gboolean one_picture_track;
  HsWrapping wrapping;
  uint32_t body_sid;
  uint32_t n_frames;   /* the whole ones; at least 1 */
  uint32_t n_indexed;  /* how many of them were found through the index */
  uint64_t garbled_at; /* where the search for frames had to stop, or 0 */
  char *damage;   /* why frames are or may be missing: it is cut, unfinished or garbled; or NULL */
  GArray *places; /* for hs_mxf_locate() */
} HsMxf;

/* Whether a partition key starts the file or follows a run-in. FALSE also if reading fails. */
gboolean hs_mxf_sniff (const HsSource *source);

typedef enum
{
  HS_MXF_USE_INDEX,
  HS_MXF_IGNORE_INDEX, /* finds every frame by reading the essence, as a check must */
} HsMxfFinding;

/* Fails with HS_ERROR_UNKNOWN_FORMAT if this is no MXF file, and with HS_ERROR_UNSUPPORTED, naming
 * the essence, if it holds no ACES frames. */
HsMxf *hs_mxf_read (const HsSource *source, HsMxfFinding finding, GCancellable *cancellable,
                    GError **error);

HsMxf *hs_mxf_ref (const HsMxf *self);
void hs_mxf_unref (HsMxf *self);

/* Where one frame's ACES image lies, filler included. @source has the same stamp. It reads a few
 * bytes, and may be called from several threads. */
gboolean hs_mxf_locate (const HsMxf *self, const HsSource *source, uint32_t frame, HsExtent *image,
                        GError **error);

/* About how much memory it holds. */
size_t hs_mxf_bytes (const HsMxf *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMxf, hs_mxf_unref)
