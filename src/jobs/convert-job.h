#pragma once

#include "clip/reel.h"
#include "jobs/convert.h"
#include "jobs/outputs.h"
#include "jobs/tally.h"

/* The inside of a conversion, for the routes that make each kind of output. */

typedef struct
{
  const HsClip *clip;
  uint32_t index;
  gboolean paired;
  HsEye eye;
  gboolean exists;
  gboolean bad_counter; /* imageCounter does not rise along its clip */
  gboolean salvaged;    /* written, though its error says that it is damaged */
  const GArray *changes;
  int64_t first; /* the number from which their positions count */
  char *other;
  const char *output; /* where a file holds a clip, only its first frame has one */
  HsStamp stamp;      /* of a frame that is copied, as the check found it */
  GError *error;
} HsConvertItem;

struct HsConversion
{
  char *destination;
  HsOutputKind kind;
  HsConvertOptions options;
  GArray *items;
  GHashTable *clips; /* a set, of all inputs */
  HsOutputs *outputs;
  HsTally *tally;
  HsProgress *progress;
  atomic_bool stopped;
  HsConvertResult result;
  HsMaker maker; /* in place of the kind, if it has a function */
  GArray *wraps; /* of HsWrap, from the check on; or NULL */

  GMutex lock; /* for the rest, and the result's counts */
  GCond memory_freed;
  uint64_t memory_in_use;
  GHashTable *uuids; /* those that have been written */
};

static inline HsConvertItem *
hs_conversion_item (const HsConversion *self, size_t index)
{
  return &g_array_index (self->items, HsConvertItem, index);
}

/* The index after the last item that has the clip of item @first. */
guint hs_conversion_clip_end (const HsConversion *self, guint first);

/* convert-frames.c */
void hs_convert_frames_run (HsConversion *self);

/* unwrap.c, for the frames of MXF files among those. A failure goes in the item. */
gboolean hs_unwrap_check (HsConversion *self, GError **error);
gboolean hs_unwrap_frame (HsConversion *self, HsConvertItem *item, GPtrArray *notes);

static inline gboolean
hs_item_is_unwrapped (const HsConvertItem *self)
{
  return !self->paired && hs_clip_mxf_path (self->clip) != NULL;
}

/* wrap-check.c and wrap.c */
gboolean hs_wrap_check (HsConversion *self, GError **error);
void hs_wrap_run (HsConversion *self);
