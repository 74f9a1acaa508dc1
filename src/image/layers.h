#pragma once

#include "image/part.h"

typedef enum
{
  HS_EYE_LEFT,
  HS_EYE_RIGHT,
  HS_N_EYES,
} HsEye;

typedef enum
{
  HS_SLOT_RED,   /* or Y, or the only channel */
  HS_SLOT_GREEN, /* or RY */
  HS_SLOT_BLUE,  /* or BY */
  HS_SLOT_ALPHA,
  HS_N_SLOTS,
} HsSlot;

typedef enum
{
  HS_LAYER_RGB,
  HS_LAYER_LUMINANCE_CHROMA,
  HS_LAYER_GREY,
  HS_LAYER_VECTOR, /* data in up to three channels, such as normals */
  HS_LAYER_SCALAR, /* data in one channel, such as depth */
} HsLayerKind;

/* The channels that make one eye's picture. The names belong to the part; a slot may be NULL. */
typedef struct
{
  uint32_t part;
  const char *channels[HS_N_SLOTS];
} HsLayerView;

/* Channels that are looked at together. A layer that is not stereo has the same view for both eyes.
 */
typedef struct
{
  char *title; /* printable */
  HsLayerKind kind;
  gboolean stereo;
  HsLayerView views[HS_N_EYES];
  gboolean coded; /* data that is a picture in code values from 0 to 1, such as Log C */
} HsLayer;

static inline gboolean
hs_layer_is_data (const HsLayer *self)
{
  return self->kind >= HS_LAYER_VECTOR;
}

/* Groups the channels of an array of HsPart into an array of HsLayer. The first is the one to show.
 */
GPtrArray *hs_layers_find (const GPtrArray *parts);
