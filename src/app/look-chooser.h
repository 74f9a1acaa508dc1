#pragma once

#include "app/look-choice.h"

#include <gtk/gtk.h>

/* Offers the files of @kind, and starts in the folder of the file @near, which may be NULL.
 * @on_response gets @parent first. */
GtkFileChooserNative *hs_look_chooser_new (GtkWindow *parent, const char *title,
                                           GtkFileChooserAction action, HsLookFileKind kind,
                                           const char *near, GCallback on_response);

/* The file that was chosen, or NULL. */
char *hs_look_chooser_path (GtkFileChooser *chooser, int response);
