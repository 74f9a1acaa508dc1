#pragma once

#include "app/look-choice.h"

#include <gtk/gtk.h>

/* Offers the files of @kind, and starts in the folder of @last, which may be NULL. */
void hs_look_chooser_set_up (GtkFileChooser *chooser, HsLookFileKind kind, const char *last);

/* The file that was chosen, or NULL. */
char *hs_look_chooser_path (GtkFileChooser *chooser, int response);
