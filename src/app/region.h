#pragma once

#include "analysis/region.h"
#include "app/scene.h"

/* A rectangle that the user has put on the picture, and the statistics of what lies under it on
 * each side. Points and distances are in the canvas's device pixels. */
typedef struct HsRegion HsRegion;

/* @refined is called when exact statistics have taken the place of sampled ones. */
HsRegion *hs_region_new (void (*refined) (void *data), void *data);
void hs_region_free (HsRegion *self);

gboolean hs_region_is_set (const HsRegion *self);
void hs_region_clear (HsRegion *self);

/* A drag. Its distance is from where it began. */
void hs_region_begin (HsRegion *self, const HsScene *scene, HsPoint point);
void hs_region_drag (HsRegion *self, const HsScene *scene, HsPoint distance);
void hs_region_end (HsRegion *self);

/* Makes it a square of @size around @point. */
void hs_region_place (HsRegion *self, const HsScene *scene, HsPoint point, double size);

/* Each changes it by at least a pixel of the picture, as far as there is room. */
void hs_region_move (HsRegion *self, const HsScene *scene, HsPoint distance);
void hs_region_resize (HsRegion *self, const HsScene *scene, HsPoint growth);

/* In the first pane that is drawn. */
HsPoint hs_region_center (const HsRegion *self, const HsScene *scene);

/* What it covers of a side's pixel space, whether or not there is data. */
HsBox hs_region_box (const HsRegion *self, const HsScene *scene, HsEye eye);

/* Makes the statistics those of @scene, at once. A large region is sampled for that, and then
 * measured in full by a thread, unless it is dragged or @playing. */
void hs_region_update (HsRegion *self, const HsScene *scene, gboolean playing);

/* As of the last update. NULL for a side without a picture. */
const HsRegionStatistics *hs_region_statistics (const HsRegion *self, HsEye eye);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsRegion, hs_region_free)
