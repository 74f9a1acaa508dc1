#pragma once

#include "analysis/placed.h"
#include "clip/side.h"

/* For a side that has a picture. @space overrides the file's colour space. */
HsPlaced hs_side_placed (const HsSide *self, HsSpace space);
