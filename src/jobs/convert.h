#pragma once

#include "jobs/convert-names.h"
#include "jobs/convert-source.h"
#include "jobs/progress.h"
#include "mxf/mxf.h"

/* Converts frames to new files: add the frames, check, then run. */
typedef struct HsConversion HsConversion;

/* For an MXF output, whose rate is that of HsSourceOptions if it has one. */
typedef struct
{
  HsWrapping wrapping;
  const char *timecode; /* of the first frame, as typed; NULL for the source's */
  gboolean verify;      /* each imageDigestMD5 too */
} HsWrapOptions;

/* Reads that timecode as an MXF file counts at @rate, whose n is 0 if it is not yet known. */
gboolean hs_wrap_read_timecode (const char *typed, HsRational rate, HsTime *time, GError **error);

typedef struct
{
  HsSourceOptions source;
  HsWrapOptions wrap;
  gboolean standard_type_names;
  const GArray *changes; /* of HsChange, or NULL; they count from each clip's first output */
} HsConvertOptions;

typedef struct
{
  uint64_t n_frames;
  uint64_t n_existing; /* of the outputs; from the check on */
  char *first_existing;
  uint64_t n_written;
  uint64_t n_skipped;      /* never tried, after a cancel or a failure to write */
  gboolean source_damaged; /* an MXF file has lost frames after those taken; a note says so */
  GPtrArray *failures; /* of GError, in frame order; each names its file. A damaged frame of an MXF
                          file is among them, though it was unwrapped. */
  GPtrArray *notes;    /* what was dropped or altered, each once */
} HsConvertResult;

/* @destination is as convert-names.h describes it. What @options point to must outlive the
 * conversion. */
HsConversion *hs_conversion_new (const char *destination, const HsConvertOptions *options,
                                 GError **error);

/* A frame for a maker. */
typedef struct
{
  const HsDocument *document;
  int64_t number;
  gboolean paired;
  HsEye eye;
  const HsDocument *other; /* NULL unless it is paired, and the other side has a frame here */
  int64_t other_number;    /* `number`, without one */
  GCancellable *cancellable;
} HsMadeFrame;

/* Makes the bytes of a file for each frame, on several threads at once. Errors name a file. */
typedef struct
{
  GBytes *(*make) (void *data, const HsMadeFrame *frame, GPtrArray *notes, GError **error);
  void *data;
  GDestroyNotify free;
} HsMaker;

/* The same for another kind of output, whatever its extension. The other side's clip must be given
 * to hs_conversion_protect(). */
HsConversion *hs_conversion_new_made (const char *destination, HsMaker maker);

void hs_conversion_free (HsConversion *self);

/* Adds a frame, which gives the output its name. */
void hs_conversion_add (HsConversion *self, const HsClip *clip, uint32_t index);

/* The same for one @eye of a pair. @other is the path of the other eye's frame; with NULL the frame
 * fails. */
void hs_conversion_add_pair (HsConversion *self, const HsClip *clip, uint32_t index, HsEye eye,
                             const char *other);

/* Gives the frames of @clip that have been added these @changes in place of the options'. Their
 * positions are frame numbers. It borrows them. */
void hs_conversion_change_clip (HsConversion *self, const HsClip *clip, const GArray *changes);

/* No frame of @clip may be written over. That holds without this call for the clips that name the
 * outputs. */
void hs_conversion_protect (HsConversion *self, const HsClip *clip);

/* Looks at every output, and changes nothing. It does not fail because outputs exist: the result
 * counts them. */
gboolean hs_conversion_check (HsConversion *self, HsProgress *progress, GError **error);

/* Replaces the outputs that the check found, and no other file. A frame that cannot be read does
 * not stop the rest, unless they go into an MXF file. */
void hs_conversion_run (HsConversion *self, HsProgress *progress);

const HsConvertResult *hs_conversion_result (const HsConversion *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsConversion, hs_conversion_free)
