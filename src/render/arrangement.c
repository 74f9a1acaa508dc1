#include "render/arrangement.h"

#include <math.h>

HsEye
hs_arrangement_source (const HsArrangement *self, const HsPair *pair, HsEye place)
{
  if (pair->kind == HS_PAIR_NONE || !self->swap)
    return place;
  return place == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT;
}

gboolean
hs_arrangement_place (const HsArrangement *self, const HsPair *pair, HsSpace space,
                      HsPlaced placed[HS_N_EYES])
{
  for (HsEye place = 0; place < HS_N_EYES; place++)
    {
      const HsEye source = hs_arrangement_source (self, pair, place);
      const HsSide *side = &pair->sides[source];
      HsGeometry *geometry = &placed[place].geometry;

      placed[place] = side->picture != NULL ? hs_side_placed (side, space) : (HsPlaced){ 0 };
      if (side->picture != NULL && pair->kind != HS_PAIR_NONE)
        {
          geometry->flip_x = !geometry->flip_x != !self->flop[source];
          geometry->flip_y = !geometry->flip_y != !self->flip[source];
        }
    }
  return placed[HS_EYE_LEFT].picture != NULL && placed[HS_EYE_RIGHT].picture != NULL;
}

/* Data is normalised alike on both sides, so that equal values look equal. */
static void
find_range (const HsPair *pair, const HsSide *own, double range[2])
{
  memcpy (range, own->range, 2 * sizeof *range);
  if (!hs_layer_is_data (own->layer))
    return;
  for (const HsSide *side = pair->sides; side < pair->sides + HS_N_EYES; side++)
    if (side->picture != NULL && hs_layer_is_data (side->layer))
      {
        range[0] = fmin (range[0], side->range[0]);
        range[1] = fmax (range[1], side->range[1]);
      }
}

static void
align (const HsArrangement *self, double pixel_width, HsPane panes[HS_N_EYES])
{
  HsPane *left = &panes[HS_EYE_LEFT], *right = &panes[HS_EYE_RIGHT];
  /* Each eye goes half of the way, in whole pixels where that can be. */
  const double half = trunc (self->convergence / 2);

  left->transform.x0 -= half * pixel_width;
  right->transform.x0 += (self->convergence - half) * pixel_width;
  if (!self->corrected)
    return;
  right->transform = hs_affine_multiply (
      right->transform,
      hs_register_correction (&left->geometry, &right->geometry, &self->correction));
  for (size_t c = 0; c < 3; c++)
    right->balance[c] = -log2 (self->correction.gain[c]);
}

void
hs_arrangement_fill_panes (const HsArrangement *self, const HsPair *pair,
                           const HsPlaced placed[HS_N_EYES], const HsGeometry *frame,
                           const HsViewport *viewport, HsAffine framed, HsPane panes[HS_N_EYES])
{
  for (HsEye place = 0; place < HS_N_EYES; place++)
    {
      HsPane *pane = &panes[place];

      *pane = (HsPane){ placed[place].picture, placed[place].color,
                        .geometry = placed[place].picture != NULL ? placed[place].geometry : *frame,
                        .crop = viewport->crop };
      pane->transform = hs_affine_multiply (framed, hs_register (&pane->geometry, frame, viewport));
      if (pane->picture != NULL)
        find_range (pair, &pair->sides[hs_arrangement_source (self, pair, place)], pane->range);
    }
  if (pair->kind != HS_PAIR_NONE)
    align (self, hypot (framed.xx, framed.yx), panes);
}
