#pragma once

#include "render/mixing.h"
#include "render/span.h"

/* Makes one span of two, as mix.frag does but on the processor. Any number of threads may share it.
 */
typedef struct
{
  HsStereoMode mode;
  float gain;
  float matrices[HS_N_EYES][3][3];
  const struct HsDisplayCurve *curve;
} HsSpanMixer;

HsSpanMixer hs_span_mixer_new (const HsMixing *mixing, HsDisplay display);

/* For HS_MIX_LIGHT. Pixels are 0xAARRGGBB. */
void hs_span_mixer_add (const HsSpanMixer *self, const uint32_t left[HS_SPAN],
                        const uint32_t right[HS_SPAN], uint32_t pixels[HS_SPAN]);

/* For HS_MIX_DIFFERENCE. It overwrites @left. */
void hs_span_mixer_subtract (const HsSpanMixer *self, HsSpan *left, const HsSpan *right,
                             uint32_t pixels[HS_SPAN]);
