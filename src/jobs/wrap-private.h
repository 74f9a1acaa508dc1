#pragma once

#include "aces/check.h"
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

/* wrap-timing.c. Sets the rate and the timecode of @plan from the options and the first frame,
 * whose
 * @header has any changes. */
gboolean hs_wrap_choose_timing (HsMxfPlan *plan, const HsConvertOptions *options,
                                const HsDocument *document, const HsAttributes *header,
                                GPtrArray *notes, GError **error);
