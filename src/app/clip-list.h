#pragma once

#include "clip/clip.h"

#include <gtk/gtk.h>

/* The side pane of clips, each with its thumbnail, range, size, rate and start timecode. Choosing
 * one activates "win.clip" with its position. The selection moves only by hs_clip_list_update(). */
#define HS_TYPE_CLIP_LIST (hs_clip_list_get_type ())
G_DECLARE_FINAL_TYPE (HsClipList, hs_clip_list, HS, CLIP_LIST, GtkBox)

/* @clips is of HsClip, and is never changed afterwards. Both may be NULL. It is cheap to call with
 * the same again. */
void hs_clip_list_update (HsClipList *self, GPtrArray *clips, const HsClip *current,
                          gboolean searching);

/* A new array of the current clip and those added to it by Ctrl or Shift and a click, in order. */
GPtrArray *hs_clip_list_get_selected (HsClipList *self);

/* Makes the thumbnail and facts again if they came from this frame. */
void hs_clip_list_forget (HsClipList *self, const char *path);

/* Sets the badges from @results, of HsClipCheck. Call it again whenever the array changes. */
void hs_clip_list_show_checks (HsClipList *self, GPtrArray *results);

/* While held it starts no thumbnail, and leaves the processors to playback. */
void hs_clip_list_hold (HsClipList *self, gboolean held);
