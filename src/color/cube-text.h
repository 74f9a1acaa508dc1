#pragma once

#include <glib.h>

G_BEGIN_DECLS

/* The parts of a .cube that OpenColorIO stumbles over. Both functions take text as
 * hs_look_text_read() gives it, leave that of other formats alone, and keep the lines' numbers. */

typedef struct
{
  gboolean from_resolve; /* rather than of Iridas's kind */
  gboolean video_in;     /* the table expects black at 64 and white at 940, of 1023 */
  gboolean video_out;    /* it gives them there */
} HsCubeHeader;

/* Blanks the title and the comments. */
void hs_cube_drop_remarks (GString *text);

/* Blanks the keywords for video range, which the caller must then honour. */
HsCubeHeader hs_cube_take_header (GString *text);

G_END_DECLS
