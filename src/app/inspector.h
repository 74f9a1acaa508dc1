#pragma once

#include "app/session.h"

#include <gtk/gtk.h>

/* The searchable tree of attributes, in which they are edited. */
#define HS_TYPE_INSPECTOR (hs_inspector_get_type ())
G_DECLARE_FINAL_TYPE (HsInspector, hs_inspector, HS, INSPECTOR, GtkBox)

void hs_inspector_bind (HsInspector *self, HsSession *session, GSettings *settings);

void hs_inspector_focus_search (HsInspector *self);

/* Commits what is being typed. FALSE if it was refused: the field then stays open and says why. */
gboolean hs_inspector_finish_edit (HsInspector *self);

/* The same, but text whose refusal the user has already seen is dropped. */
gboolean hs_inspector_leave_edit (HsInspector *self);

/* Clears the search, and selects the attribute. */
void hs_inspector_reveal (HsInspector *self, const char *name);

/* Opens the dialog that adds an attribute. */
void hs_inspector_add (HsInspector *self);
