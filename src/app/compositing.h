#pragma once

#include <gdk/gdk.h>

gboolean hs_has_emulated_gl (GdkDisplay *display);

/* Where OpenGL is emulated on the CPU, has GTK draw its widgets with cairo, which starts and paints
 * much faster there. Pictures still go through OpenGL. Call it before the first window. */
void hs_choose_widget_renderer (GdkDisplay *display);
