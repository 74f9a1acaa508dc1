#pragma once

#include "color/view.h"

G_BEGIN_DECLS

/* A look file as OpenColorIO wants it. Text becomes UTF-8 with line feeds and no byte-order mark,
 * however it was saved; anything else stays as it is. Errors do not name the file. */
GString *hs_look_text_read (const char *path, GError **error);

G_END_DECLS
