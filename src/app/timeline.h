#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* The strip that shows which frames are cached, missing, damaged and edited, and on which the user
 * scrubs. Above it, an attribute can be plotted. */
#define HS_TYPE_TIMELINE (hs_timeline_get_type ())
G_DECLARE_FINAL_TYPE (HsTimeline, hs_timeline, HS, TIMELINE, GtkWidget)

void hs_timeline_bind (HsTimeline *self, HsSession *session);
