#pragma once

#include "color/space.h"
#include "image/layers.h"

/* Turns the values of a picture's first three planes into linear RGB in the file's primaries. */
void hs_linear_from_planes (HsLayerKind kind, const HsInputColor *color, double values[3]);
