#pragma once

#include "image/picture.h"

/* The value of a slot at a sample counted from the data window's corner. */
typedef float (*PlanesFunc) (int32_t x, int32_t y, HsSlot slot, const void *data);

/* A picture to make up. Zeros give RGB. */
typedef struct
{
  HsBox window;
  PlanesFunc value;
  const void *data;
  HsLayerKind kind;
  uint32_t n_slots;
  gboolean floats;         /* rather than halves */
  gboolean bottom_up;      /* as decreasing line order leaves planes */
  int32_t chroma_sampling; /* of the second and third slot */
} Planes;

HsPicture *planes_make_picture (Planes planes);
