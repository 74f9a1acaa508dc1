#pragma once

#include "jobs/demo-vector.h"

/* The demo's set: balls, a colour chart and an exposure wedge on a wet salt flat. Shadows and
 * occlusion have closed forms, so one ray gives a colour without noise. */

typedef struct HsDemoScene HsDemoScene;

/* The motion repeats when @phase has run from 0 to 2π. Free it with g_free(). */
HsDemoScene *hs_demo_scene_new (float phase);

/* The light that arrives at @origin from a unit @direction. */
HsVector hs_demo_scene_trace (const HsDemoScene *self, HsVector origin, HsVector direction);
