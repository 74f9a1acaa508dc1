#pragma once

#include "color/look.h"

#include <epoxy/gl.h>

/* A finish (see color/ocio.h) in one context: OpenColorIO's code, its tables as textures, and the
 * programs that were compiled with it. */
typedef struct
{
  uint64_t id;
  HsView view;
  HsDisplay display;
  char *code;
  GArray *textures;
  GHashTable *programs; /* from the text of their #defines */
} HsFinish;

/* Has OpenColorIO write the code of a plain view, once for the process. For any thread. */
void hs_finish_prepare (HsView view, HsDisplay display);

/* The finish in @recent, or a new one that joins it. Of those with looks, only the last few used
 * stay. @look may be NULL. */
HsFinish *hs_finish_get (GQueue *recent, const HsLook *look, HsView view, HsDisplay display,
                         GDestroyNotify free_program, GError **error);
void hs_finish_free (void *finish);

/* Gives the tables to @program, which is current, on the texture units after the planes'. */
void hs_finish_bind (const HsFinish *self, GLuint program);

/* Static. */
const char *hs_finish_gamut_code (GError **error);
