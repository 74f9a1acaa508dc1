#pragma once

#include "meta/attribute.h"

/* The camera's two directions (ST 2065-4, 8.12 and 8.13). */

#define HS_UP_DIRECTION "cameraUpDirection"
#define HS_VIEWING_DIRECTION "cameraViewingDirection"

/* Each is a v3f, or NULL. */
typedef struct
{
  const HsAttribute *up;
  const HsAttribute *view;
} HsDirections;

/* The left eye has the right eye's values where it has none of its own (clause 9). */
HsDirections hs_directions_find (const HsAttributes *header, gboolean left);

gboolean hs_direction_is_zero (const HsAttribute *direction);

/* To about a tenth of a degree, which three typed decimals reach. */
gboolean hs_directions_at_right_angle (HsDirections directions);

/* The unit vector at a right angle to @fixed that is nearest to @near. Without @near, or if that is
 * parallel, an up direction is nearest to z and a viewing direction to x. */
HsAttribute *hs_direction_across (const char *name, const HsAttribute *fixed,
                                  const HsAttribute *near);
