#pragma once

#include "app/scene.h"

/* Each is a new string of plain text. */

/* Where the CDL's numbers came from; empty if from the sliders alone. */
char *hs_look_words_cdl (const HsLookLoad *load);

/* The view and the display in force. */
char *hs_look_words_view (const HsViewOptions *options);

/* What of the look is in force on @scene, or why it is not; empty if there is no look. */
char *hs_look_words_badge (const HsScene *scene, const HsViewOptions *options);

/* Whether a LUT stands in for the view. */
gboolean hs_look_words_lut_is_view (const HsViewOptions *options);
