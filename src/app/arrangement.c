#include "app/arrangement.h"

HsEye
hs_arrangement_source (const HsPair *pair, const HsViewOptions *options, HsEye eye)
{
  if (pair->kind == HS_PAIR_NONE || !options->swap_eyes)
    return eye;
  return eye == HS_EYE_LEFT ? HS_EYE_RIGHT : HS_EYE_LEFT;
}

gboolean
hs_arrangement_place (const HsPair *pair, const HsViewOptions *options, HsPlaced placed[HS_N_EYES])
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      const HsEye source = hs_arrangement_source (pair, options, eye);
      const HsSide *side = &pair->sides[source];
      HsGeometry *geometry = &placed[eye].geometry;

      placed[eye] =
          side->picture != NULL ? hs_side_placed (side, options->input_space) : (HsPlaced){ 0 };
      if (side->picture != NULL && pair->kind != HS_PAIR_NONE)
        {
          geometry->flip_x = !geometry->flip_x != !options->flop[source];
          geometry->flip_y = !geometry->flip_y != !options->flip[source];
        }
    }
  return placed[HS_EYE_LEFT].picture != NULL && placed[HS_EYE_RIGHT].picture != NULL;
}

const char *
hs_arrangement_name (HsPairKind kind, HsEye source)
{
  if (kind == HS_PAIR_CLIPS)
    return source == HS_EYE_LEFT ? _ ("A:") : _ ("B:");
  return source == HS_EYE_LEFT ? _ ("Left") : _ ("Right");
}
