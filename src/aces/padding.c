#include "aces/padding.h"

#include "base/limits.h"

static gboolean
is_all_zero (const HsAttribute *attribute)
{
  for (size_t i = 0; i < attribute->size; i++)
    if (attribute->data[i] != 0)
      return FALSE;
  return TRUE;
}

/* OpenEXR does not reserve the name, so in a plain file it may be somebody's text. */
static gboolean
is_padding (const HsAttributes *header, const HsAttribute *attribute)
{
  return attribute->type == HS_TYPE_STRING
         && (hs_attributes_have_aces_flag (header) || is_all_zero (attribute));
}

void
hs_padding_reserve (HsAttributes *header, const HsAttributes *stored, size_t size)
{
  const HsAttribute *padding = hs_attributes_find (header, "free");
  g_autoptr (HsAttribute) empty = hs_attribute_new_zeros ("free", 0);
  const size_t held = padding != NULL ? padding->size : 0;
  const size_t rest = hs_attributes_stored_size (header) - held
                      + (padding == NULL ? hs_attribute_stored_size (empty) : 0);
  const size_t room = MIN (size, HS_MAX_ACES_HEADER - MIN (rest, HS_MAX_ACES_HEADER));

  if (room > held && hs_attribute_same_value (padding, hs_attributes_find (stored, "free"))
      && (padding == NULL || is_padding (header, padding)))
    hs_attributes_set (header, hs_attribute_new_zeros ("free", room));
}

void
hs_padding_absorb (HsAttributes *header, const HsAttributes *stored)
{
  const HsAttribute *padding = hs_attributes_find_typed (header, "free", HS_TYPE_STRING);
  const size_t size = hs_attributes_stored_size (header);
  const size_t wanted = hs_attributes_stored_size (stored);

  if (padding == NULL || size == wanted || size - padding->size > wanted
      || !hs_attribute_same_value (padding, hs_attributes_find (stored, "free"))
      || !is_padding (header, padding))
    return;

  const size_t new_size = wanted - (size - padding->size);
  g_autofree uint8_t *bytes = g_malloc0 (new_size + 1);
  memcpy (bytes, padding->data, MIN (new_size, padding->size));
  hs_attributes_set (header, hs_attribute_new_typed ("free", HS_TYPE_STRING, bytes, new_size));
}
