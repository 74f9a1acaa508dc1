#pragma once

#include "color/space.h"
#include "image/picture.h"

/* Which pixels of a picture are sharp, clipped or faulty, found at its full resolution. */

/* Later kinds are drawn over earlier ones. */
typedef enum
{
  HS_MARK_SHARP,
  HS_MARK_CLIPPED,
  HS_MARK_NEGATIVE,
  HS_MARK_INFINITE,
  HS_MARK_NAN,
  HS_N_MARK_KINDS,
} HsMarkKind;

enum
{
  HS_MAX_FAULT_STOPS = 100, /* of each kind */
  HS_NEGATIVE_STOPS = 10,   /* where there are more negative pixels than that */
};

typedef struct
{
  gboolean clipping;
  gboolean peaking;
  gboolean faults;
  double sensitivity; /* of peaking, from 0 to 1 */
  HsEncoding encoding;
  gboolean coded; /* as in HsLayer */
} HsMarkRecipe;

/* A faulty pixel that is worth a visit. */
typedef struct
{
  HsMarkKind kind;
  int32_t x; /* from the data window's corner */
  int32_t y;
  float lowest; /* of a negative pixel's channels */
} HsFaultStop;

typedef struct
{
  HsMask *masks[HS_N_MARK_KINDS]; /* NULL unless it is wanted and has a meaning for the layer */
  uint64_t counts[HS_N_MARK_KINDS];
  uint64_t n_pixels;   /* those of the data window that the file has */
  gboolean by_sensor;  /* the clipping is that of the photosites */
  float clip_level;    /* else the lowest linear value at which a channel clips, or infinity */
  float top;           /* and the highest that any reaches, stray pixels aside */
  GArray *fault_stops; /* NaN, then infinite, then negative from the lowest up. While a kind has few
                          pixels each is a stop; else one stands for a neighbourhood. */
} HsMarks;

HsMarks *hs_marks_new (const HsPicture *picture, const HsMarkRecipe *recipe);
void hs_marks_free (HsMarks *self);

gboolean hs_mark_recipe_equal (const HsMarkRecipe *a, const HsMarkRecipe *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsMarks, hs_marks_free)
