#pragma once

#include "jobs/batch.h"

typedef struct
{
  gboolean repair;      /* the findings that are fixable */
  gboolean add_digests; /* those that are missing; one that is there is never replaced */
  gboolean add_uuid;    /* if there is none */
} HsFixOptions;

/* hs_batch_run(), for a @request with its frames, progress and preview set. A frame that cannot be
 * changed does not stop the rest. @notes gains what was done and what was not, each once. */
gboolean hs_fix_run (HsFixOptions options, HsBatchRequest request, HsBatchResult *result,
                     GPtrArray *notes, GError **error);
