#pragma once

#include "color/space.h"
#include "image/geometry.h"
#include "image/picture.h"

/* A picture with all that says where its pixels lie and what they mean. */
typedef struct
{
  const HsPicture *picture;
  HsGeometry geometry;
  HsInputColor color;
} HsPlaced;
