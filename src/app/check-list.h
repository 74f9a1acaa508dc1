#pragma once

#include "jobs/check-clip.h"

#include <gtk/gtk.h>

/* The two answers and the findings, for one frame or for a clip.
 *
 * Signals: "attribute-chosen" (with the name) and "frame-chosen" (with an int64_t number). */
#define HS_TYPE_CHECK_LIST (hs_check_list_get_type ())
G_DECLARE_FINAL_TYPE (HsCheckList, hs_check_list, HS, CHECK_LIST, GtkBox)

/* Empties it but for these two, which are printable. @remark may be NULL. */
void hs_check_list_show_text (HsCheckList *self, const char *title, const char *remark);

/* Each keeps nothing of its argument. */
void hs_check_list_show_frame (HsCheckList *self, const char *title, const HsVerdict *verdict);
void hs_check_list_show_clip (HsCheckList *self, const HsClipCheck *clip);

/* What the reader must bear in mind about what is shown, or NULL. */
void hs_check_list_set_caveat (HsCheckList *self, const char *caveat);
