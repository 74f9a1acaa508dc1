#include "aces/check-private.h"

#include "aces/rules.h"
#include "base/limits.h"
#include "exr/header.h"
#include "meta/format.h"
#include "meta/parse.h"

/* A repair keeps every fact that the header held, and adds none that it did not imply. */

/* Year first, with seconds and without a fraction, so that no digit is lost or made up. */
#define WHOLE_DATE "^\\s*\\d{4}\\D\\d\\d?\\D\\d\\d?\\D+\\d\\d?:\\d\\d:\\d\\d(?![.,]\\d*[1-9])"

static HsAttribute *
with_value (const HsAttribute *attribute, const void *data, size_t size)
{
  return hs_attribute_new (attribute->name, attribute->type_name, data, size);
}

static HsAttribute *
normalise_text (const HsAttribute *attribute)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  HsReader reader = hs_attribute_reader (attribute);
  const uint8_t *item;
  size_t size;

  if (attribute->type == HS_TYPE_STRING)
    {
      g_autoptr (GString) normal = hs_check_normal_form (attribute->data, attribute->size);
      return with_value (attribute, normal->str, normal->len);
    }
  while ((item = hs_string_vector_next (&reader, &size)) != NULL)
    {
      g_autoptr (GString) normal = hs_check_normal_form (item, size);
      hs_append_unsigned (bytes, normal->len, sizeof (int32_t));
      g_byte_array_append (bytes, (const uint8_t *) normal->str, (guint) normal->len);
    }
  return with_value (attribute, bytes->data, bytes->len);
}

static HsAttribute *
normalise_names (const HsAttributes *header, const HsAttribute *attribute, GHashTable *taken)
{
  g_autoptr (GString) name = hs_check_normal_form (attribute->name, strlen (attribute->name));
  g_autoptr (GString) type =
      hs_check_normal_form (attribute->type_name, strlen (attribute->type_name));

  if (name == NULL || type == NULL || MAX (name->len, type->len) > HS_MAX_NAME
      || (strcmp (name->str, attribute->name) != 0
          && (hs_attributes_find (header, name->str) != NULL
              || hs_catalogue_find (name->str) != NULL
              || !g_hash_table_add (taken, g_strdup (name->str)))))
    return NULL;
  return hs_attribute_new (name->str, type->str, attribute->data, attribute->size);
}

/* A zone may be dropped only if utcOffset says the same; without one it is 0 (8.58). */
static gboolean
zone_is_known (const HsAttributes *header, const char *date)
{
  g_autofree char *zone = hs_date_zone (date);
  g_autoptr (HsAttribute) offset =
      zone != NULL ? hs_attribute_parse ("utcOffset", "float", zone, NULL, TRUE, NULL) : NULL;
  float stated = 0;

  hs_attributes_get (header, "utcOffset", HS_TYPE_FLOAT, &stated);
  return zone == NULL
         || (offset != NULL && hs_attribute_number (offset, 0) == stated
             && (stated == 0 || hs_attributes_have_aces_flag (header)));
}

static HsAttribute *
respell_date (const HsAttributes *header, const HsAttribute *attribute)
{
  g_autofree char *text = g_strndup ((const char *) attribute->data, attribute->size);
  const size_t length = strlen (text);

  if (!hs_check_all_zero (attribute->data + length, attribute->size - length)
      || !g_str_is_ascii (text) || !g_regex_match_simple (WHOLE_DATE, text, 0, 0)
      || !zone_is_known (header, text))
    return NULL;
  return hs_attribute_parse (attribute->name, attribute->type_name, text, NULL, TRUE, NULL);
}

static HsAttribute *
pack_uuid (const HsAttribute *attribute)
{
  g_autofree char *text = hs_uuid_to_text (attribute->data, attribute->size);
  return hs_attribute_parse (attribute->name, attribute->type_name, text, NULL, TRUE, NULL);
}

static gboolean
has (GHashTable *faults, HsRule rule, const char *name)
{
  g_autofree char *key =
      hs_finding_key (&(HsFinding){ hs_rule (rule), .attribute = (char *) name });
  return g_hash_table_contains (faults, key);
}

static GHashTable *
index_findings (const GPtrArray *findings)
{
  GHashTable *keys = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (guint i = 0; i < findings->len; i++)
    g_hash_table_add (keys, hs_finding_key (findings->pdata[i]));
  return keys;
}

/* NULL if the value stays as it is. */
static HsAttribute *
mend_value (const HsAttributes *header, const HsAttribute *attribute, GHashTable *faults)
{
  if (has (faults, HS_RULE_TEXT_NFC, attribute->name))
    return normalise_text (attribute);
  if (has (faults, HS_RULE_DATE, attribute->name))
    return respell_date (header, attribute);
  if (has (faults, HS_RULE_UUID_TEXT, attribute->name))
    return pack_uuid (attribute);
  if (has (faults, HS_RULE_FREE_ZERO, attribute->name))
    return hs_attribute_new_zeros (attribute->name, attribute->size);
  return NULL;
}

/* Without it the left eye would take on the right eye's value (clause 9). */
static gboolean
hides_right_value (const HsAttributes *header, const char *name)
{
  const char *right_name = hs_name_without_left (name);
  const HsAttribute *right = right_name != NULL ? hs_attributes_find (header, right_name) : NULL;

  return right != NULL && right->size > 0;
}

static gboolean
is_surplus (const HsAttributes *header, const HsAttribute *attribute, GHashTable *faults)
{
  return (attribute->size == 0
          && (has (faults, HS_RULE_EMPTY_TEXT, attribute->name)
              || has (faults, HS_RULE_DATE, attribute->name))
          && !hides_right_value (header, attribute->name))
         || has (faults, HS_RULE_LEFT_EQUAL, attribute->name);
}

/* The names that stand for several different values. Which is meant would be a guess. */
static GHashTable *
find_disputed (const HsAttributes *header)
{
  GHashTable *names = g_hash_table_new (g_str_hash, g_str_equal);

  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (header, i);
      if (!hs_attribute_same_value (attribute, hs_attributes_find (header, attribute->name)))
        g_hash_table_add (names, (char *) attribute->name);
    }
  return names;
}

static HsAttributes *
mend_header (const HsAttributes *header, const GPtrArray *findings)
{
  g_autoptr (GHashTable) faults = index_findings (findings);
  g_autoptr (GHashTable) disputed = find_disputed (header);
  g_autoptr (GHashTable) taken = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  HsAttributes *mended = hs_attributes_new ();

  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const HsAttribute *stored = hs_attributes_at (header, i);

      if (g_hash_table_contains (disputed, stored->name))
        hs_attributes_append (mended, hs_attribute_ref (stored));
      else if (hs_attributes_find (header, stored->name) == stored
               && !is_surplus (header, stored, faults))
        {
          g_autoptr (HsAttribute) value = mend_value (header, stored, faults);
          const HsAttribute *kept = value != NULL ? value : stored;
          HsAttribute *renamed = has (faults, HS_RULE_NAME_NFC, stored->name)
                                     ? normalise_names (header, kept, taken)
                                     : NULL;

          hs_attributes_append (mended, renamed != NULL ? renamed : hs_attribute_ref (kept));
        }
    }
  /* Only the flag says that the channels without a prefix are the right eye's. */
  if (has (faults, HS_RULE_VIEWS_MISSING, "multiView") && hs_attributes_have_aces_flag (header)
      && !has (faults, HS_RULE_CHANNEL_SET, "channels"))
    hs_attributes_append (mended, hs_attribute_new_typed ("multiView", HS_TYPE_STRING_VECTOR,
                                                          HS_ACES_VIEWS, sizeof HS_ACES_VIEWS - 1));
  return mended;
}

static GPtrArray *
check_header (const HsAttributes *header, uint32_t version)
{
  GPtrArray *findings = hs_findings_new ();

  hs_check_layout (findings, header, version);
  hs_check_attributes (findings, header, version);
  return findings;
}

/* Marks the findings that @left, those of the mended header, no longer has. */
static gboolean
mark_mended (GPtrArray *findings, const GPtrArray *left)
{
  g_autoptr (GHashTable) keys = index_findings (left);
  gboolean any = FALSE;

  for (guint i = 0; i < findings->len; i++)
    {
      HsFinding *finding = findings->pdata[i];
      g_autofree char *key = hs_finding_key (finding);

      finding->fixable = finding->rule->fix != NULL && !g_hash_table_contains (keys, key);
      any = any || finding->fixable;
    }
  return any;
}

/* Returns the finding that the flag is missing, if adding it would say only what is so. */
static HsFinding *
find_lone_missing_flag (const HsCheck *self, const GPtrArray *left)
{
  HsFinding *missing = NULL;
  float utc_offset = 0;

  for (guint i = 0; i < self->findings->len; i++)
    {
      HsFinding *finding = self->findings->pdata[i];

      if (finding->rule == hs_rule (HS_RULE_REQUIRED)
          && strcmp (finding->attribute, HS_ACES_FLAG) == 0)
        missing = finding;
      else if ((finding->rule->severity == HS_SEVERITY_ERROR && !finding->fixable)
               || finding->rule == hs_rule (HS_RULE_COLOR_NAME))
        return NULL;
    }
  /* With the flag, utcOffset would have the opposite sign to OpenEXR's (8.58). */
  hs_attributes_get (self->header, "utcOffset", HS_TYPE_FLOAT, &utc_offset);
  return utc_offset == 0 && hs_findings_count (left, HS_SEVERITY_ERROR) == 1 ? missing : NULL;
}

static gboolean
may_be_repaired (const HsCheck *self)
{
  /* Writing would hide a wrong digest, or move lines that are not where they belong. */
  static const HsRule obstacles[] = { HS_RULE_METADATA_DIGEST, HS_RULE_VERSION,
                                      HS_RULE_HEADER_SIZE,     HS_RULE_NAME_LENGTH,
                                      HS_RULE_TABLE_END,       HS_RULE_OFFSET,
                                      HS_RULE_CUT_SHORT,       HS_RULE_LINE_Y,
                                      HS_RULE_LINE_SIZE };
  gboolean any = FALSE;

  for (size_t i = 0; i < G_N_ELEMENTS (obstacles); i++)
    if (hs_findings_find (self->findings, hs_rule (obstacles[i])) != NULL)
      return FALSE;
  for (guint i = 0; i < self->findings->len; i++)
    any = any || ((const HsFinding *) self->findings->pdata[i])->rule->fix != NULL;
  return any && self->lines_known;
}

void
hs_check_plan_repairs (HsCheck *self, uint32_t version)
{
  if (!may_be_repaired (self))
    return;

  g_autoptr (HsAttributes) mended = mend_header (self->header, self->findings);
  g_autoptr (GPtrArray) left = check_header (mended, version);
  const gboolean any = mark_mended (self->findings, left);
  HsFinding *missing_flag = find_lone_missing_flag (self, left);

  if (missing_flag != NULL)
    {
      missing_flag->fixable = TRUE;
      hs_attributes_append (mended, hs_attribute_new_int (HS_ACES_FLAG, 1));
    }
  if (any || missing_flag != NULL)
    self->repaired = g_steal_pointer (&mended);
}
