#pragma once

#include "app/session.h"
#include "jobs/check-file.h"

/* Keeps a verdict on the frame that a session shows. It works on a thread of low priority, and only
 * while it is active and playback is paused. */
typedef struct HsFrameChecker HsFrameChecker;

/* Runs when hs_frame_checker_verdict() may have changed. */
typedef void (*HsFrameCheckerFunc) (void *data);

HsFrameChecker *hs_frame_checker_new (HsSession *session, HsFrameCheckerFunc changed, void *data);

/* Does not wait for the thread. `changed` is not called again. */
void hs_frame_checker_free (HsFrameChecker *self);

void hs_frame_checker_set_active (HsFrameChecker *self, gboolean active);

/* NULL unless it is of the file on show, as that is stored. Borrowed until `changed`. */
const HsVerdict *hs_frame_checker_verdict (const HsFrameChecker *self);
