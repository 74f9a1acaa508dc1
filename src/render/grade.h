#pragma once

#include "color/look.h"
#include "render/span.h"

/* A look's gamut compression and CDL as plain numbers, for the shader and the stand-in. Both work
 * them out for each pixel, so that moving a slider bakes and compiles nothing. */
typedef struct
{
  gboolean compresses;
  gboolean has_cdl;
  float to_acescg[3][3];
  float from_acescg[3][3];
  float slope[3];
  float offset[3];
  float power[3];
  float saturation;
  float gamut_scales[3];
} HsGrade;

/* @look may be NULL. */
HsGrade hs_grade_new (const HsLook *look);

/* From ACES2065-1 to the same. */
void hs_grade_apply (const HsGrade *self, HsSpan *scene);

/* The last step, on 0xAARRGGBB: see `to_grey` of HsShading. */
void hs_grade_mix_to_grey (const float weights[3], uint32_t pixels[HS_SPAN]);
