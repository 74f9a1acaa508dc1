#pragma once

#include "app/still-options.h"

#include <gtk/gtk.h>

/* Puts the frame on show on @clipboard as a PNG, with its unsaved edits, and has @session note how
 * that went. It draws on a thread, and reads no file. */
void hs_still_copy (GdkClipboard *clipboard, HsSession *session, const HsStillJob *job);
