#include "aces/check-private.h"

#include "aces/rules.h"
#include "base/limits.h"
#include "exr/header.h"
#include "meta/format.h"
#include "meta/timecode.h"

#define READER_DIMENSION 8192 /* clause 10 */
#define UUID_VARIANT_BYTE 8   /* RFC 4122, 4.1.1 */

static const char *const type_clauses[HS_N_TYPES] = {
  [HS_TYPE_BOX2I] = "7.2",
  [HS_TYPE_CHLIST] = "7.3",
  [HS_TYPE_CHROMATICITIES] = "7.4",
  [HS_TYPE_COMPRESSION] = "7.5",
  [HS_TYPE_DOUBLE] = "7.6",
  [HS_TYPE_FLOAT] = "7.7",
  [HS_TYPE_HALF] = "7.8",
  [HS_TYPE_INT] = "7.9",
  [HS_TYPE_LINE_ORDER] = "7.10",
  [HS_TYPE_KEYCODE] = "7.11",
  [HS_TYPE_RATIONAL] = "7.12",
  [HS_TYPE_SHORT] = "7.13",
  [HS_TYPE_STRING] = "7.14",
  [HS_TYPE_STRING_VECTOR] = "7.15",
  [HS_TYPE_TIMECODE] = "7.16",
  [HS_TYPE_UNSIGNED_CHAR] = "7.17",
  [HS_TYPE_UNSIGNED_INT] = "7.18",
  [HS_TYPE_UNSIGNED_LONG] = "7.19",
  [HS_TYPE_UNSIGNED_SHORT] = "7.20",
  [HS_TYPE_V2F] = "7.21",
  [HS_TYPE_V3F] = "7.22",
};

typedef enum
{
  TEXT_NORMAL,
  TEXT_NOT_NFC,
  TEXT_NOT_UTF8
} TextForm;

GString *
hs_check_normal_form (const void *data, size_t size)
{
  g_autoptr (GString) normal = g_string_new (NULL);
  const char *text = data;

  for (size_t at = 0; at < size; at++)
    {
      const size_t length = strnlen (text + at, size - at);
      if (!g_utf8_validate_len (text + at, length, NULL))
        return NULL;

      g_autofree char *piece = g_utf8_normalize (text + at, (gssize) length, G_NORMALIZE_NFC);
      at += length;
      g_string_append_len (normal, piece, (gssize) strlen (piece) + (at < size));
    }
  return g_steal_pointer (&normal);
}

static TextForm
text_form (const void *data, size_t size)
{
  uint8_t bits = 0;

  for (size_t i = 0; i < size; i++)
    bits |= ((const uint8_t *) data)[i];
  if (bits < 0x80)
    return TEXT_NORMAL;

  g_autoptr (GString) normal = hs_check_normal_form (data, size);
  if (normal == NULL)
    return TEXT_NOT_UTF8;
  return normal->len == size && memcmp (normal->str, data, size) == 0 ? TEXT_NORMAL : TEXT_NOT_NFC;
}

static gboolean
is_predefined (const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);
  return known != NULL && known->clause != NULL && g_str_has_prefix (known->clause, "8.");
}

gboolean
hs_check_holds_text (const HsAttribute *attribute)
{
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);

  return (attribute->type == HS_TYPE_STRING || attribute->type == HS_TYPE_STRING_VECTOR)
         && (known == NULL || known->unit == HS_UNIT_NONE);
}

static void
check_name (GPtrArray *findings, const HsAttribute *attribute, const char *name, uint32_t version)
{
  const size_t length = strlen (name);
  const TextForm form = text_form (name, length);

  if (length == 0)
    hs_findings_add (findings, hs_rule (HS_RULE_NAME_LENGTH), attribute->name,
                     _ ("an empty type name"));
  if (length > HS_MAX_SHORT_NAME && (version & HS_EXR_LONG_NAMES) == 0)
    hs_findings_add (findings, hs_rule (HS_RULE_LONG_NAME), attribute->name,
                     ngettext ("%zu byte", "%zu bytes", length), length);
  if (form != TEXT_NORMAL)
    hs_findings_add (findings,
                     hs_rule (form == TEXT_NOT_NFC ? HS_RULE_NAME_NFC : HS_RULE_NAME_UTF8),
                     attribute->name, "%s", name);
}

static void
check_type (GPtrArray *findings, const HsAttribute *attribute)
{
  const HsType named = hs_type_from_name (attribute->type_name);
  const HsTypeInfo *info = hs_type_info (named);
  const gboolean known_name = hs_catalogue_find (attribute->name) != NULL;
  HsFinding *finding = NULL;

  if (known_name && !is_predefined (attribute->name))
    hs_findings_add (findings, hs_rule (HS_RULE_FOREIGN_NAME), attribute->name, "%s",
                     attribute->name);
  if (named != attribute->type)
    {
      finding =
          hs_findings_add (findings, hs_rule (HS_RULE_LAYOUT), attribute->name,
                           ngettext ("%zu byte", "%zu bytes", attribute->size), attribute->size);
      if (info->size > 0)
        hs_finding_want (finding, ngettext ("%u byte, for a %s", "%u bytes, for a %s", info->size),
                         info->size, info->name);
      else
        hs_finding_want (finding, _ ("a whole %s"), info->name);
    }
  else if (info->other_spelling != NULL)
    {
      finding = hs_findings_add (findings, hs_rule (HS_RULE_TYPE_SPELLING), attribute->name, "%s",
                                 attribute->type_name);
      hs_finding_want (finding, _ ("either: the standard has %s, and OpenEXR reads only %s"),
                       info->other_spelling, info->name);
    }
  else if (named != HS_TYPE_UNKNOWN && type_clauses[named] == NULL && !known_name)
    hs_findings_add (findings, hs_rule (HS_RULE_FOREIGN_TYPE), attribute->name, "%s",
                     attribute->type_name);
  if (finding != NULL)
    finding->clause = type_clauses[named] != NULL ? type_clauses[named] : "6.5.2";
}

static void
check_text (GPtrArray *findings, const HsAttribute *attribute)
{
  HsReader reader = hs_attribute_reader (attribute);
  TextForm worst = TEXT_NORMAL;
  const uint8_t *item;
  size_t size;

  if (attribute->type == HS_TYPE_STRING)
    worst = text_form (attribute->data, attribute->size);
  while (attribute->type == HS_TYPE_STRING_VECTOR
         && (item = hs_string_vector_next (&reader, &size)) != NULL)
    {
      const TextForm form = text_form (item, size);
      worst = MAX (worst, form);
    }
  if (worst == TEXT_NOT_NFC)
    hs_check_fault (findings, HS_RULE_TEXT_NFC, attribute);
  else if (worst == TEXT_NOT_UTF8)
    hs_check_fault (findings,
                    is_predefined (attribute->name) ? HS_RULE_TEXT_UTF8 : HS_RULE_VENDOR_BYTES,
                    attribute)
        ->clause = type_clauses[attribute->type];
}

static void
check_uuid (GPtrArray *findings, const HsAttribute *attribute)
{
  g_autofree char *text = hs_uuid_to_text (attribute->data, attribute->size);

  if (text == NULL)
    hs_check_fault (findings, HS_RULE_UUID, attribute);
  else if (attribute->size != HS_CHECK_UUID_SIZE)
    hs_findings_add (findings, hs_rule (HS_RULE_UUID_TEXT), attribute->name,
                     ngettext ("%zu character", "%zu characters", attribute->size),
                     attribute->size);
  else if (attribute->data[UUID_VARIANT_BYTE] >> 6 != 2)
    hs_check_fault (findings, HS_RULE_UUID_VARIANT, attribute);
}

static void
check_bytes (GPtrArray *findings, const HsAttribute *attribute)
{
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);

  if (known->unit == HS_UNIT_UUID)
    check_uuid (findings, attribute);
  else if (known->unit == HS_UNIT_PADDING && !hs_check_all_zero (attribute->data, attribute->size))
    hs_findings_add (findings, hs_rule (HS_RULE_FREE_ZERO), attribute->name, _ ("other bytes"));
  else if (known->unit == HS_UNIT_DIGEST && is_predefined (known->name)
           && attribute->size != HS_CHECK_DIGEST_SIZE)
    hs_findings_add (findings, hs_rule (HS_RULE_DIGEST_SIZE), attribute->name,
                     ngettext ("%zu byte", "%zu bytes", attribute->size), attribute->size)
        ->clause = known->clause;
}

/* The editor's rules hold a timecode to its rate only where the standard names it. */
static void
check_timecode (GPtrArray *findings, const HsAttributes *header, const HsAttribute *attribute)
{
  HsTimecode timecode;

  memcpy (&timecode, attribute->data, sizeof timecode);
  const gboolean predefined = is_predefined (attribute->name);
  const gboolean in_range = hs_time_check (hs_timecode_time (timecode), 0, NULL);
  if (in_range ? !hs_timecode_is_decimal (timecode) : !predefined)
    hs_finding_want (hs_check_fault (findings, HS_RULE_TIMECODE, attribute),
                     _ ("a time of day in decimal digits"));
  if (predefined && (timecode.time_and_flags & HS_TIMECODE_COLOR_FRAME)
      && hs_rules_timecode_rate (header) == 24)
    hs_findings_add (findings, hs_rule (HS_RULE_COLOR_FRAME), attribute->name, "1");
}

static void
check_value (GPtrArray *findings, const HsAttributes *header, const HsAttribute *attribute)
{
  const char *right = hs_name_without_left (attribute->name);

  if (hs_check_holds_text (attribute))
    check_text (findings, attribute);
  else if (attribute->type == HS_TYPE_STRING)
    check_bytes (findings, attribute);
  else if (attribute->type == HS_TYPE_TIMECODE)
    check_timecode (findings, header, attribute);
  if (right != NULL && is_predefined (attribute->name) && hs_rules_is_stereo (header)
      && hs_attribute_same_value (attribute, hs_attributes_find (header, right)))
    hs_check_fault (findings, HS_RULE_LEFT_EQUAL, attribute);
}

static void
check_singles (GPtrArray *findings, const HsAttributes *header)
{
  const HsAttribute *order = hs_attributes_find_typed (header, "lineOrder", HS_TYPE_LINE_ORDER);
  g_autofree char *color = hs_attributes_dup_string (header, "colorInteropID");
  HsBox box;

  if (order != NULL && order->data[0] != 0)
    hs_check_fault (findings, order->data[0] == 1 ? HS_RULE_DECREASING_Y : HS_RULE_LINE_ORDER_VALUE,
                    order);
  if (hs_attributes_get (header, "dataWindow", HS_TYPE_BOX2I, &box)
      && MAX (hs_box_width (box), hs_box_height (box)) > READER_DIMENSION)
    hs_findings_add (findings, hs_rule (HS_RULE_LARGE_WINDOW), "dataWindow",
                     "%" G_GINT64_FORMAT " × %" G_GINT64_FORMAT, hs_box_width (box),
                     hs_box_height (box));
  if (hs_rules_is_stereo (header) && hs_attributes_find (header, "multiView") == NULL)
    hs_findings_add (findings, hs_rule (HS_RULE_VIEWS_MISSING), "multiView", _ ("nothing"));
  if (color != NULL && color[0] != '\0' && strcmp (color, "unknown") != 0
      && !g_str_has_suffix (color, "lin_ap0_scene"))
    hs_findings_add (findings, hs_rule (HS_RULE_COLOR_NAME), "colorInteropID", "%s", color);
}

/* The editor refuses more than the standard forbids. Returns HS_N_RULES for what is said elsewhere.
 */
static HsRule
rule_for_violation (HsRule rule, const HsAttribute *attribute)
{
  const HsKnownAttribute *known = hs_catalogue_find (attribute->name);

  if (rule == HS_RULE_CHROMATICITIES
      || (rule == HS_RULE_VENDOR_TYPE && attribute->type_name[0] == '\0')
      || (rule == HS_RULE_TYPE && hs_type_from_name (attribute->type_name) == known->type))
    return HS_N_RULES;
  if (rule == HS_RULE_LEFT_NAME || rule == HS_RULE_LEFT_MONO)
    return is_predefined (hs_name_without_left (attribute->name)) ? rule : HS_RULE_LEFT_OTHER;
  if (rule == HS_RULE_THIN_WINDOW && !is_predefined (attribute->name))
    return HS_N_RULES;
  if ((rule == HS_RULE_TYPE || rule == HS_RULE_WINDOW) && !is_predefined (attribute->name))
    return HS_RULE_IMPLAUSIBLE;
  return rule;
}

static void
add_violations (GPtrArray *findings, const HsAttributes *header)
{
  g_autoptr (GPtrArray) violations = hs_rules_check_container (header);

  for (guint i = 0; i < violations->len; i++)
    {
      const HsViolation *violation = violations->pdata[i];
      const HsAttribute *attribute = hs_attributes_find (header, violation->name);
      const HsRule rule = rule_for_violation (violation->rule, attribute);
      HsFinding *finding;

      if (rule == HS_N_RULES)
        continue;
      finding = hs_check_fault (findings, rule, attribute);
      if (violation->rule == HS_RULE_TYPE || rule == HS_RULE_VENDOR_TYPE
          || rule == HS_RULE_VENDOR_NAME)
        {
          g_free (finding->found);
          finding->found = hs_text_printable (rule == HS_RULE_VENDOR_NAME ? attribute->name
                                                                          : attribute->type_name);
        }
      if (hs_rule (rule)->wanted == NULL)
        hs_finding_want (finding, "%s",
                         violation->wanted != NULL ? violation->wanted : violation->message);
    }
}

/* Returns the attributes that count: of several with one name, the last. */
static HsAttributes *
check_duplicates (GPtrArray *findings, const HsAttributes *header)
{
  g_autoptr (GHashTable) earlier = g_hash_table_new (g_str_hash, g_str_equal);
  HsAttributes *unique = hs_attributes_new ();

  for (size_t i = 0; i < hs_attributes_length (header); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (header, i);
      const guint count = GPOINTER_TO_UINT (g_hash_table_lookup (earlier, attribute->name)) + 1;

      if (hs_attributes_find (header, attribute->name) != attribute)
        {
          g_hash_table_insert (earlier, (char *) attribute->name, GUINT_TO_POINTER (count));
          continue;
        }
      hs_attributes_append (unique, hs_attribute_ref (attribute));
      if (count > 1)
        hs_findings_add (findings, hs_rule (HS_RULE_DUPLICATE), attribute->name,
                         ngettext ("%u time", "%u times", count), count);
    }
  return unique;
}

void
hs_check_attributes (GPtrArray *findings, const HsAttributes *header, uint32_t version)
{
  g_autoptr (HsAttributes) unique = check_duplicates (findings, header);

  for (size_t i = 0; i < hs_attributes_length (unique); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (unique, i);

      check_name (findings, attribute, attribute->name, version);
      check_name (findings, attribute, attribute->type_name, version);
      check_type (findings, attribute);
      check_value (findings, unique, attribute);
    }
  check_singles (findings, unique);
  add_violations (findings, unique);
}
