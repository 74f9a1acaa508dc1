#pragma once

#include "app/scene.h"

/* The words that say what a canvas shows. Each is a new string, and empty if there is nothing to
 * say. */

/* Which side is in a place, its part in the mode, and how it is altered. */
char *hs_legend_side (const HsScene *scene, HsEye eye, const HsViewOptions *options);
gboolean hs_legend_side_is_altered (const HsScene *scene, HsEye eye, const HsViewOptions *options);

/* The colour space of the sides on show, and where it came from; NULL if they have none. */
char *hs_legend_space (const HsScene *scene);
gboolean hs_legend_space_is_altered (const HsScene *scene);

/* What holds for the whole picture: the level, the channel, the range, the difference. */
char *hs_legend_picture (const HsScene *scene, const HsViewOptions *options);

/* Why a place has no picture. */
char *hs_legend_absence (const HsScene *scene, HsEye eye);

/* The shift in pixels and as a share of the width. */
char *hs_legend_convergence (const HsScene *scene, const HsViewOptions *options);

/* The shift as a share of the width alone. */
char *hs_legend_convergence_share (const HsScene *scene, const HsViewOptions *options);
