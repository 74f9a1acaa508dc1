#pragma once

#include "render/renderer.h"

/* A picture's own reduced copies halve both ways at once, and mix overscan into the edge. So where
 * @pane shrinks its picture, this gives it one that is averaged for it alone, each way by its own
 * scale. That one comes in @reduced, which must outlive @pane; otherwise NULL does. */
gboolean hs_still_reduce (HsPane *pane, HsPicture **reduced, GError **error);
