#pragma once

#include "aces/check.h"
#include "clip/counting.h"
#include "jobs/wrap-frame.h"
#include "mxf/write.h"

/* One MXF file to be written, from the items @first to just before @end. */
typedef struct
{
  guint first;
  guint end;
  uint64_t frame_size;
  HsMxfEnvelope envelope;
  GPtrArray *notes; /* for when it is written */
} HsWrap;

/* wrap-check.c. Fails with the frame, the finding and the remedy. */
gboolean hs_wrap_refuse (const char *path, const HsFinding *finding, GError **error);

/* A frame as it will be stored. */
typedef struct
{
  const HsConvertItem *item;
  const HsDocument *document;
  const HsAttributes *header; /* with the item's changes */
} HsWrapFrame;

/* wrap-timing.c. The first sets the rate and the timecode of @plan from the options and the first
 * frame. If that leaves the start in doubt, the frames that are given to the second correct it, and
 * the third notes any doubt that remains. @counting starts as zeros. */
gboolean hs_wrap_choose_timing (HsMxfPlan *plan, HsCounting *counting,
                                const HsConvertOptions *options, const HsWrapFrame *frame,
                                GPtrArray *notes, GError **error);
gboolean hs_wrap_follow_timing (HsMxfPlan *plan, HsCounting *counting, const HsWrapFrame *frame,
                                GError **error);
void hs_wrap_note_timing (const HsMxfPlan *plan, const HsCounting *counting, GPtrArray *notes);
