#include "aces/rules.h"

gboolean
hs_rules_is_stereo (const HsAttributes *header)
{
  const HsAttribute *channels = hs_attributes_find_typed (header, "channels", HS_TYPE_CHLIST);
  HsChannelEntry entry;

  if (channels == NULL)
    return FALSE;
  for (HsReader reader = hs_attribute_reader (channels); hs_chlist_next (&reader, &entry);)
    if (hs_name_without_left (entry.name) != NULL)
      return TRUE;
  return FALSE;
}

const HsKnownAttribute *
hs_rules_definition (const HsAttributes *header, const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return known != NULL
                 && ((known->flags & HS_KNOWN_ACES_ONLY) == 0
                     || hs_attributes_have_aces_flag (header))
             ? known
             : NULL;
}

const char *
hs_rules_why_locked (const HsAttributes *header, const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  if (known != NULL && (known->flags & HS_KNOWN_LOCKED))
    return known->unit == HS_UNIT_DIGEST
               ? _ ("a digest is calculated from the stored bytes, so it cannot be edited")
               : _ ("it describes how the pixels are stored, so it cannot be edited");
  if (strcmp (name, HS_ACES_FLAG) == 0 && !hs_attributes_have_aces_flag (header))
    return _ ("the flag alone would not make a plain OpenEXR file an ACES container");
  return NULL;
}

const char *
hs_rules_why_required (const GPtrArray *headers, uint32_t part, const char *name)
{
  const HsAttributes *header = headers->pdata[part];
  const HsKnownAttribute *known = hs_catalogue_find (name);
  const gboolean aces = hs_attributes_have_aces_flag (header);
  g_autofree char *storage = hs_attributes_dup_string (header, "type");

  if (known == NULL || hs_name_without_left (name) != NULL)
    return NULL;
  if (known->flags & HS_KNOWN_REQUIRED)
    return _ ("every OpenEXR and ACES file must have it, so it cannot be removed");
  if (known->flags & HS_KNOWN_LOCKED)
    return hs_rules_why_locked (header, name);
  if (aces && (known->flags & HS_KNOWN_ACES_REQUIRED))
    return _ ("an ACES container must have it (ST 2065-4, 6.5.3), so it cannot be removed");
  if (aces && strcmp (name, "multiView") == 0 && hs_rules_is_stereo (header))
    return _ ("a stereo ACES container must have it (ST 2065-4, 6.5.3), so it cannot be removed");
  if (strcmp (name, "name") == 0
      && (headers->len > 1 || (storage != NULL && g_str_has_prefix (storage, "deep"))))
    return _ ("each part of this file must have a name, so it cannot be removed");
  return NULL;
}
