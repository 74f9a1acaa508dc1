#pragma once

#include "render/viewport.h"

/* What a rig measurement found, right minus left, about the centre of the display window. */
typedef struct
{
  double vertical_offset; /* pixels lower */
  double rotation;        /* degrees clockwise */
  double scale;
  double gain[3]; /* right over left, in linear ACES RGB */
} HsRigCorrection;

/* From the pixel space of @side to that of @frame, so that their display windows have one centre
 * and one width, and each keeps its own flips, rotation and pixel aspect. */
HsAffine hs_register (const HsGeometry *side, const HsGeometry *frame, const HsViewport *viewport);

/* Within the pixel space of @right: moves each point to where a true rig would have put it. The
 * offset is in the lines of @left. */
HsAffine hs_register_correction (const HsGeometry *left, const HsGeometry *right,
                                 const HsRigCorrection *correction);
