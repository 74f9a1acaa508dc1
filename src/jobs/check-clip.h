#pragma once

#include "clip/clip.h"
#include "jobs/check-file.h"
#include "jobs/check-sequence.h"

/* One fault, with all the frames that have it. */
typedef struct
{
  HsFinding *finding; /* as frame `frame` has it, but fixable if any is */
  int64_t frame;
  GArray *ranges;  /* of HsFrameRange; for a gap, of the frames that are missing */
  gboolean varies; /* other frames have other values */
} HsFolded;

/* The verdicts on frames of one clip, summed up. */
typedef struct
{
  HsClip *clip;
  GPtrArray *faults;        /* of HsFolded */
  GPtrArray *file_findings; /* of HsFinding, for an MXF file; else NULL */
  gboolean whole_file;      /* all of that file's frames were checked, whatever its index lists */
  uint64_t n_omitted;       /* findings left out, once there are very many kinds */
  uint32_t n_frames;
  uint32_t n_readable;
  uint32_t n_conforming;
  uint32_t n_fixable;
  uint32_t n_damaged;
  gboolean broken; /* there is a gap, a break or a change */
  int64_t first;
  int64_t last;
  HsColorAnswer color;
  char *color_reason;
  const char *advice;
  gboolean reports_leading_gap; /* set it to hear of a gap before the first frame added */
  GHashTable *faults_by_key;
  HsSequenceCheck *sequence; /* NULL once finished */
} HsClipCheck;

HsClipCheck *hs_clip_check_new (const HsClip *clip);
void hs_clip_check_free (HsClipCheck *self);

/* Adds to @verdict what comes of comparing it with the frames before. @number must rise. */
void hs_clip_check_add (HsClipCheck *self, int64_t number, HsVerdict *verdict);

/* After the last frame. Puts the gravest faults first. */
void hs_clip_check_finish (HsClipCheck *self);

/* Whether no frame has an error, nor an MXF file around them. */
static inline gboolean
hs_clip_check_conforms (const HsClipCheck *self)
{
  return self->n_conforming == self->n_frames && hs_file_conforms (self->file_findings);
}

/* Whether frames are damaged, or lost from an MXF file. */
gboolean hs_clip_check_is_damaged (const HsClipCheck *self);

/* Whether it took in every frame that this listing has. */
gboolean hs_clip_check_covers (const HsClipCheck *self, const HsClip *clip);

/* The second answer, such as "3 of 24 frames do not conform"; and a third, about the clip as a run.
 */
char *hs_clip_check_container_answer (const HsClipCheck *self);
const char *hs_clip_check_run_answer (const HsClipCheck *self);

/* "Frame 7" or "Frames 1–5, 9", abridged if there are many. */
char *hs_folded_frames_text (const HsFolded *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsClipCheck, hs_clip_check_free)
