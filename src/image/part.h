#pragma once

#include "meta/attribute.h"

/* The values are OpenEXR's pixelType, but for the last. */
typedef enum
{
  HS_SAMPLE_UINT,
  HS_SAMPLE_HALF,
  HS_SAMPLE_FLOAT,
  HS_SAMPLE_UINT16,
} HsSampleType;

static inline size_t
hs_sample_size (HsSampleType type)
{
  return type == HS_SAMPLE_HALF || type == HS_SAMPLE_UINT16 ? 2 : 4;
}

typedef struct
{
  const char *name;
  HsSampleType type;
  int32_t x_sampling;
  int32_t y_sampling;
  gboolean perceptually_linear;
} HsChannel;

/* One image in a file, as its header describes it. */
typedef struct
{
  HsAttributes *attributes;
  HsBox data_window;
  HsChannel *channels; /* in stored order; the names belong to the attributes */
  uint32_t n_channels;
  gboolean flip_x; /* the picture is to be shown mirrored */
  gboolean flip_y;
} HsPart;

const HsChannel *hs_part_find_channel (const HsPart *self, const char *name);
void hs_part_clear (HsPart *self);

const char *hs_sample_type_name (HsSampleType type);
