#pragma once

#include "jobs/progress.h"

#include <gtk/gtk.h>

/* Runs one job at a time on a thread, and meanwhile shows its progress and a button that cancels
 * it. The program does not end before the job has. */
#define HS_TYPE_JOB_BAR (hs_job_bar_get_type ())
G_DECLARE_FINAL_TYPE (HsJobBar, hs_job_bar, HS, JOB_BAR, GtkBox)

typedef void (*HsJobFunc) (void *data, HsProgress *progress);

/* Runs on the main thread, also after a cancel, and also if the bar has been destroyed, which
 * cancels. */
typedef void (*HsJobDone) (void *data, gboolean cancelled);

void hs_job_bar_run (HsJobBar *self, HsJobFunc run, HsJobDone done, void *data);
void hs_job_bar_cancel (HsJobBar *self);
gboolean hs_job_bar_is_running (HsJobBar *self);
