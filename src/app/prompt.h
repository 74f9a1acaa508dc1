#pragma once

#include <gtk/gtk.h>

/* FALSE with an error keeps the prompt open, and shows why. */
typedef gboolean (*HsPromptFunc) (const char *text, void *data, GError **error);

/* Asks for one line of text in a popover above @control. */
void hs_prompt_open (GtkWidget *control, const char *title, const char *hint, HsPromptFunc take,
                     void *data);
