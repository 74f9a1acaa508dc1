#pragma once

#include "app/scene.h"

/* Finds the marks of a canvas's pictures on a thread of its own; while a clip plays, also those of
 * the next few frames, so that they are ready when the frames are shown. */
typedef struct HsMarksFinder HsMarksFinder;

/* @found runs in the main context when marks that a scene went without have come. */
HsMarksFinder *hs_marks_finder_new (void (*found) (void *data), void *data);
void hs_marks_finder_free (HsMarksFinder *self);

/* Gives @scene the marks that @options ask for, which last until the next call, and drops the work
 * for other pictures. It waits a moment for new ones, so that they do not blink between frames. */
void hs_marks_finder_supply (HsMarksFinder *self, HsSession *session, const HsViewOptions *options,
                             HsScene *scene);

/* What @options ask for in a place that has a picture. */
HsMarkRecipe hs_marks_recipe (const HsScene *scene, HsEye eye, const HsViewOptions *options);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMarksFinder, hs_marks_finder_free)
