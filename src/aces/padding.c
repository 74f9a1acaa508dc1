#include "aces/padding.h"

static gboolean
is_all_zero (const HsAttribute *attribute)
{
  for (size_t i = 0; i < attribute->size; i++)
    if (attribute->data[i] != 0)
      return FALSE;
  return TRUE;
}

void
hs_padding_absorb (HsAttributes *header, const HsAttributes *stored)
{
  const HsAttribute *padding = hs_attributes_find_typed (header, "free", HS_TYPE_STRING);
  const size_t size = hs_attributes_stored_size (header);
  const size_t wanted = hs_attributes_stored_size (stored);

  if (padding == NULL || size == wanted || size - padding->size > wanted
      || !hs_attribute_same_value (padding, hs_attributes_find (stored, "free")))
    return;
  /* OpenEXR does not reserve the name, so in a plain file it may be somebody's text. */
  if (!hs_attributes_have_aces_flag (header) && !is_all_zero (padding))
    return;

  const size_t new_size = wanted - (size - padding->size);
  g_autofree uint8_t *bytes = g_malloc0 (new_size + 1);
  memcpy (bytes, padding->data, MIN (new_size, padding->size));
  hs_attributes_set (header, hs_attribute_new_typed ("free", HS_TYPE_STRING, bytes, new_size));
}
