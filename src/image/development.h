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

/* Whether the scene-linear picture is the camera's own. */
static inline gboolean
hs_development_is_as_shot (const HsDevelopment *self)
{
  return self->exposure_index == 0 && self->kelvin == 0 && !self->has_tint
         && self->packing == HS_PACKING_BY_CAMERA && self->mosaic == HS_MOSAIC_BY_CAMERA;
}

/* 0, 1 or 2 for a red, green or blue photosite. */
static inline uint32_t
hs_mosaic_colour (HsMosaic self, int64_t x, int64_t y)
{
  const int64_t red = self - HS_MOSAIC_RGGB;
  return (uint32_t) (((x ^ red) & 1) + ((y ^ red >> 1) & 1));
}

static inline gboolean
hs_development_equal (const HsDevelopment *a, const HsDevelopment *b)
{
  return a->exposure_index == b->exposure_index && a->kelvin == b->kelvin
         && a->has_tint == b->has_tint && (!a->has_tint || a->tint == b->tint)
         && a->packing == b->packing && a->mosaic == b->mosaic && a->look == b->look;
}
