#pragma once

#include "app/session.h"
#include "jobs/span.h"

#include <gtk/gtk.h>

/* The frames that a job may be given, as they were when its dialog opened: this frame, the in-out
 * range, the clip, the selected clips or all. Only those that differ are offered. */
typedef struct HsFrameChoices HsFrameChoices;

/* @selected is of HsClip. The session must have a frame on show. */
HsFrameChoices *hs_frame_choices_new (HsSession *session, const GPtrArray *selected);
void hs_frame_choices_free (HsFrameChoices *self);

/* For a job about clips: unless several are selected, the widest is the likeliest. */
void hs_frame_choices_prefer_clips (HsFrameChoices *self);
/* Makes this frame the likeliest. */
void hs_frame_choices_prefer_frame (HsFrameChoices *self);

/* Gives @chooser a title for each, and selects the likeliest. */
void hs_frame_choices_fill_chooser (const HsFrameChoices *self, GtkDropDown *chooser);

/* An array of HsSpan that is never changed, so a job's thread may hold a reference to it. */
GArray *hs_frame_choices_chosen (const HsFrameChoices *self, GtkDropDown *chooser);
