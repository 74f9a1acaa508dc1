#include "aces/rules.h"
#include "jobs/convert-private.h"
#include "meta/parse.h"

/* For a value of the left eye that clause 9 has no name for. */
#define OWN_LEFT_PREFIX "halfstop.left."

HsAttribute *
hs_uuid_attribute_new (const char *name)
{
  return hs_attribute_parse (name, "string", "new", NULL, TRUE, NULL);
}

HsAttribute *
hs_attribute_renamed (const HsAttribute *attribute, const char *prefix, const char *name)
{
  g_autofree char *whole = g_strconcat (prefix, name, NULL);

  return hs_attribute_new (whole, attribute->type_name, attribute->data, attribute->size);
}

void
hs_attributes_set_rate (HsAttributes *header, HsRational rate)
{
  hs_attributes_set (
      header, hs_attribute_new_typed ("framesPerSecond", HS_TYPE_RATIONAL, &rate, sizeof rate));
  hs_attributes_set (header,
                     hs_attribute_new_int ("timecodeRate", (int32_t) hs_rate_rounded (rate)));
}

/* Whether it tells how the old file stored its pixels, so that nothing is lost with it. */
static gboolean
describes_storage (const char *name)
{
  static const char *const names[] = { HS_ACES_FLAG,     "chromaticities",
                                       "deepImageState", "dwaCompressionLevel",
                                       "free",           "multiView",
                                       "view",           NULL };
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return g_strv_contains (names, name) || (known != NULL && (known->flags & HS_KNOWN_LOCKED));
}

static void
drop (HsAttributes *attributes, const char *name, const char *why, GPtrArray *notes)
{
  if (hs_attributes_find (attributes, name) != NULL)
    hs_notes_add (notes, _ ("%s is dropped: %s"), name, why);
  hs_attributes_remove (attributes, name);
}

static void
carry (HsAttributes *into, const HsAttribute *attribute, gboolean aces, GPtrArray *notes)
{
  HsAttribute *repaired = hs_convert_repair (attribute, aces, notes);

  if (repaired != NULL)
    hs_attributes_set (into, repaired);
}

/* A part lacks what its writer put only in the first. Timing may be in any. */
static void
inherit (HsAttributes *attributes, const HsSourceEye *eye, GPtrArray *notes)
{
  static const char *const timing[] = { "captureRate", "framesPerSecond", "timeCode",
                                        "timecodeRate", NULL };
  const HsAttributes *own = hs_document_part (eye->document, eye->view->part)->attributes;

  for (uint32_t part = 0; part < hs_document_n_parts (eye->document); part++)
    {
      const HsAttributes *other = hs_document_part (eye->document, part)->attributes;

      for (size_t i = 0; other != own && i < hs_attributes_length (other); i++)
        {
          const HsAttribute *attribute = hs_attributes_at (other, i);
          if ((part == 0 || g_strv_contains (timing, attribute->name))
              && !describes_storage (attribute->name)
              && hs_attributes_find (own, attribute->name) == NULL
              && hs_attributes_find (attributes, attribute->name) == NULL)
            carry (attributes, attribute, FALSE, notes);
        }
    }
}

/* Leaves the eye's own values under the bare names. */
static void
resolve_left (HsAttributes *attributes, const HsSourceEye *eye, GPtrArray *notes)
{
  g_autoptr (HsAttributes) all = hs_attributes_copy (attributes);
  g_autoptr (GHashTable) prefixed = g_hash_table_new (g_str_hash, g_str_equal);

  for (size_t i = 0; i < hs_attributes_length (all); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (all, i);
      const char *bare = hs_name_without_left (attribute->name);

      if (bare != NULL && !eye->layer->stereo)
        hs_notes_add (notes, _ ("%s is dropped: %s"), attribute->name,
                      _ ("the picture has no left eye"));
      if (bare != NULL)
        g_hash_table_add (prefixed, (char *) attribute->name);
      if (bare != NULL && bare[0] != '\0' && eye->left_of_file && !describes_storage (bare))
        hs_attributes_set (attributes, hs_attribute_renamed (attribute, "", bare));
    }
  hs_convert_remove_all (attributes, prefixed);
}

/* The attributes of one eye, as a mono file of it would have them. */
static HsAttributes *
gather (const HsSourceEye *eye, const HsAttribute *new_uuid, GPtrArray *notes)
{
  const HsAttributes *stored = eye->mapped != NULL
                                   ? eye->mapped
                                   : hs_document_part (eye->document, eye->view->part)->attributes;
  const gboolean aces = hs_attributes_have_aces_flag (stored);
  const gboolean main_layer =
      eye->mapped != NULL || eye->layer == hs_document_layers (eye->document)->pdata[0];
  HsAttributes *attributes = hs_attributes_new ();
  float utc_offset = 0;

  for (size_t i = 0; i < hs_attributes_length (stored); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (stored, i);

      if (hs_attributes_find (stored, attribute->name) != attribute)
        hs_notes_add (notes, _ ("%s is there twice, and the earlier one is dropped"),
                      attribute->name);
      else if (!describes_storage (attribute->name))
        carry (attributes, attribute, aces, notes);
    }
  inherit (attributes, eye, notes);
  resolve_left (attributes, eye, notes);
  if (hs_document_n_parts (eye->document) > 1)
    hs_attributes_remove (attributes, "name");

  drop (attributes, "idManifest", _ ("an ACES container has no ID channels"), notes);
  if (!main_layer)
    drop (attributes, "preview", _ ("it shows another layer"), notes);
  if (eye->recolored)
    {
      drop (attributes, "adoptedNeutral", _ ("it is of the old colour space"), notes);
      drop (attributes, "oiio:ColorSpace", _ ("it is of the old colour space"), notes);
    }
  if (eye->color.encoding == HS_ENCODING_DATA)
    drop (attributes, "colorInteropID", _ ("an ACES container is always ACES2065-1"), notes);
  else if (hs_attributes_find (attributes, "colorInteropID") != NULL)
    hs_attributes_set (attributes, hs_attribute_new_string ("colorInteropID", "lin_ap0_scene"));
  if (!aces && hs_attributes_get (attributes, "utcOffset", HS_TYPE_FLOAT, &utc_offset)
      && utc_offset != 0)
    hs_notes_add (notes, _ ("utcOffset keeps its number, but OpenEXR and ST 2065-4, 8.58 give it "
                            "opposite signs: check it"));

  /* 6.5.4. Another layer of a file is another image than the one that its uuid stands for. */
  if (eye->altered)
    hs_attributes_set (attributes, hs_attribute_new_int ("originalImageFlag", 0));
  if (eye->altered || !main_layer || hs_attributes_find (attributes, "uuid") == NULL)
    hs_attributes_set (attributes, hs_attribute_ref (new_uuid));
  return attributes;
}

static gboolean
is_per_eye (const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return known != NULL && (known->flags & HS_KNOWN_PER_EYE) && strcmp (known->name, name) == 0;
}

/* Clause 9 */
static void
add_left (HsAttributes *header, const HsAttributes *left, GPtrArray *notes)
{
  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const char *name = hs_attributes_at (header, i)->name;
      if (is_per_eye (name) && hs_attributes_find (left, name) == NULL)
        hs_notes_add (
            notes, _ ("only the right eye has %s, which now stands for both (ST 2065-4, clause 9)"),
            name);
    }
  for (size_t i = 0; i < hs_attributes_length (left); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (left, i);
      const HsAttribute *right = hs_attributes_find (header, attribute->name);

      if (hs_attribute_same_value (attribute, right))
        continue;
      if (is_per_eye (attribute->name))
        hs_attributes_set (header,
                           hs_attribute_renamed (attribute, HS_LEFT_PREFIX, attribute->name));
      else if (right == NULL)
        hs_attributes_set (header, hs_attribute_ref (attribute));
      else
        {
          hs_attributes_set (header,
                             hs_attribute_renamed (attribute, OWN_LEFT_PREFIX, attribute->name));
          hs_notes_add (notes,
                        _ ("%s may not differ between the eyes (ST 2065-4, Table 18), so the left "
                           "eye’s is kept as %s%s"),
                        attribute->name, OWN_LEFT_PREFIX, attribute->name);
        }
    }
}

HsAttributes *
hs_convert_header (const HsSourceEye *right, const HsSourceEye *left, const HsFrame *frame,
                   HsRational rate, GPtrArray *notes, GError **error)
{
  g_autoptr (HsAttribute) uuid = hs_uuid_attribute_new ("uuid");
  g_autoptr (HsAttributes) header = gather (right, uuid, notes);
  g_autoptr (HsAttributes) of_left = left != NULL ? gather (left, uuid, notes) : NULL;

  if (of_left != NULL)
    add_left (header, of_left, notes);
  if (rate.n > 0)
    hs_attributes_set_rate (header, rate);
  return hs_convert_settle (header, frame, notes, error) ? g_steal_pointer (&header) : NULL;
}
