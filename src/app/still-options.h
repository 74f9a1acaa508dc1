#pragma once

#include "app/scene.h"
#include "drawing/still-job.h"

/* What makes stills look as @scene does, at full size and without burn-ins. It borrows the look
 * from @options and the layer's title from @session. */
HsStillJob hs_still_job_as_seen (HsSession *session, const HsViewOptions *options,
                                 const HsScene *scene);
