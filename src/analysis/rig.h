#pragma once

#include "analysis/placed.h"

/* What differs between the two cameras of a stereo rig, measured from their pictures.
 *
 * The right eye is taken to be the left with each point moved sideways by its parallax, then turned
 * and scaled about the centre of the display window, then moved down. All is right minus left, as
 * shown: after flips, and in the left eye's pixels. */

typedef enum
{
  HS_RIG_MEASURED,
  HS_RIG_NO_TEXTURE,
  HS_RIG_NO_MATCH,
  HS_RIG_FLOPPED, /* the eyes match only if one is mirrored left to right */
  HS_RIG_FLIPPED, /* or top to bottom */
  HS_RIG_HALF_TURNED,
} HsRigOutcome;

/* Both are NaN where the matches cannot support the quantity. */
typedef struct
{
  double value;
  double error; /* the standard error */
} HsRigFigure;

/* One detail, found in both eyes. */
typedef struct
{
  double x[HS_N_EYES]; /* in each eye's pixel space, where pixel 0 covers 0 to 1 */
  double y[HS_N_EYES];
  double parallax; /* pixels further right, once rotation and scale are undone */
} HsRigMatch;

/* Every number is NaN, and there is no match and no confidence, unless it was measured. */
typedef struct
{
  HsRigOutcome outcome;
  double width;      /* of the left eye's display window */
  double confidence; /* 0 to 1 */

  HsRigFigure vertical_offset; /* pixels lower */
  HsRigFigure rotation;        /* degrees clockwise */
  HsRigFigure scale;           /* a ratio */
  HsRigFigure keystone;        /* pixels lower at the bottom right corner, as from toe-in */

  double near; /* parallax in pixels; negative is in front of the screen */
  double median;
  double far;

  HsRigFigure exposure; /* stops brighter, in luminance */
  HsRigFigure red;      /* stops more, against green, in ACES2065-1 */
  HsRigFigure blue;
  double gain[3]; /* right over left in ACES2065-1; 1 where it is unknown */

  GArray *matches; /* of HsRigMatch, from near to far */
} HsRig;

/* The result does not depend on the number of workers. Fails if cancelled or out of memory. */
HsRig *hs_rig_measure (const HsPlaced eyes[HS_N_EYES], GCancellable *cancellable, GError **error);
void hs_rig_free (HsRig *self);

/* Counts the matches in @n_bins equal steps of parallax. Those beyond count in the end bins. */
void hs_rig_histogram (const HsRig *self, double from, double to, uint32_t *bins, size_t n_bins);

static inline double
hs_rig_percent (const HsRig *self, double pixels)
{
  return 100 * pixels / self->width;
}

/* "measured", "no-texture", "no-match", "flopped", "flipped" or "half-turned". */
const char *hs_rig_outcome_id (HsRigOutcome outcome);

/* Why it cannot be measured, translated, as a clause; NULL if it can. */
const char *hs_rig_outcome_reason (HsRigOutcome outcome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsRig, hs_rig_free)
