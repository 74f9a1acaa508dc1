#pragma once

#include "app/previews.h"
#include "jobs/check-clip.h"

/* What the clip list says of a clip's conformance. All is translated and static. */
typedef struct
{
  const char *text; /* NULL for no badge */
  const char *css_class;
  const char *explanation;
} HsCheckBadge;

/* From @result if the whole clip has been checked, else from its first header. Both may be NULL. */
HsCheckBadge hs_check_badge (const HsPreview *preview, const HsClipCheck *result);
