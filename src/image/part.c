#include "image/part.h"

#include "meta/format.h"

const HsChannel *
hs_part_find_channel (const HsPart *self, const char *name)
{
  for (uint32_t i = 0; i < self->n_channels; i++)
    if (strcmp (self->channels[i].name, name) == 0)
      return &self->channels[i];
  return NULL;
}

void
hs_part_clear (HsPart *self)
{
  g_clear_pointer (&self->attributes, hs_attributes_free);
  g_clear_pointer (&self->channels, g_free);
}

const char *
hs_sample_type_name (HsSampleType type)
{
  return type == HS_SAMPLE_UINT16 ? "uint16" : hs_pixel_type_name ((int32_t) type);
}
