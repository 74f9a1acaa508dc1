#pragma once

#include "app/job-bar.h"
#include "app/session.h"

/* The verdict on the frame on show, and on its clip once that has been asked for.
 *
 * Signals: "attribute-chosen" (with the name) and "checked" (the results or the job have changed).
 */
#define HS_TYPE_CHECK_PAGE (hs_check_page_get_type ())
G_DECLARE_FINAL_TYPE (HsCheckPage, hs_check_page, HS, CHECK_PAGE, GtkBox)

void hs_check_page_bind (HsCheckPage *self, HsSession *session);

/* Checks every frame of @clips, which is of HsClip. No job may be running. */
void hs_check_page_check_clips (HsCheckPage *self, const GPtrArray *clips);

/* Of HsClipCheck: those of clips in which no frame has been rewritten since. The array stays the
 * same object. */
GPtrArray *hs_check_page_results (HsCheckPage *self);

/* Call it when files have been changed, which the session may not hear of at once. */
void hs_check_page_forget (HsCheckPage *self, const HsClip *clip);

HsJobBar *hs_check_page_job_bar (HsCheckPage *self);
