#pragma once

#include <glib.h>
#include <stdint.h>

typedef enum
{
  HS_PACKING_BY_CAMERA,
  HS_PACKING_RDD_30,
  HS_PACKING_LSB_FIRST,
} HsPacking;

/* The colours of the first 2 × 2 photosites, in reading order. */
typedef enum
{
  HS_MOSAIC_BY_CAMERA,
  HS_MOSAIC_RGGB,
  HS_MOSAIC_GRBG,
  HS_MOSAIC_GBRG,
  HS_MOSAIC_BGGR,
} HsMosaic;

/* How a raw frame is to be developed. All zeros means as shot. Other formats ignore it. */
typedef struct
{
  uint32_t exposure_index; /* 0 as shot */
  uint32_t kelvin;         /* 0 as shot */
  gboolean has_tint;       /* FALSE as shot */
  float tint;              /* in the camera's steps */
  HsPacking packing;
  HsMosaic mosaic;
  gboolean look; /* the header's; it never changes the scene-linear channels R, G and B */
} HsDevelopment;
