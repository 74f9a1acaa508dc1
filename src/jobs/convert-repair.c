#include "aces/rules.h"
#include "aces/writer.h"
#include "base/limits.h"
#include "jobs/convert-private.h"
#include "meta/format.h"
#include "meta/parse.h"

/* Leaves space for `free` and the digests. */
#define MAX_CARRIED (HS_MAX_ACES_HEADER - 3 * HS_ACES_ALIGNMENT)

/* For bytes that were stored as a string, which holds only text (7.14). */
#define BYTES_TYPE "halfstop.bytes"

static HsAttribute *
dropped (const char *name, const char *why, GPtrArray *notes)
{
  hs_notes_add (notes, _ ("%s is dropped: %s"), name, why);
  return NULL;
}

/* In NFC (5.5), without the zeros that C programs leave at its end. NULL if it is not text. */
static char *
to_text (const char *name, const uint8_t *data, size_t size, GPtrArray *notes)
{
  while (size > 0 && data[size - 1] == 0)
    size--;
  if (g_utf8_validate_len ((const char *) data, size, NULL))
    return g_utf8_normalize ((const char *) data, (gssize) size, G_NORMALIZE_NFC);

  g_autoptr (GString) text = g_string_new (NULL);
  for (size_t i = 0; i < size; i++)
    {
      if (g_unichar_iscntrl (data[i]) && !g_ascii_isspace (data[i]))
        return NULL;
      g_string_append_unichar (text, data[i]);
    }
  hs_notes_add (notes, _ ("%s is not UTF-8, and was read as Latin-1"), name);
  return g_strdup (text->str);
}

static HsAttribute *
repair_strings (const HsAttribute *attribute, GPtrArray *notes)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  HsReader reader = hs_attribute_reader (attribute);
  const uint8_t *item;
  size_t size;

  while ((item = hs_string_vector_next (&reader, &size)) != NULL)
    {
      g_autofree char *text = to_text (attribute->name, item, size, notes);
      if (text == NULL)
        return dropped (attribute->name, _ ("it is not text"), notes);
      hs_append_unsigned (bytes, strlen (text), sizeof (int32_t));
      g_byte_array_append (bytes, (const uint8_t *) text, (guint) strlen (text));
    }
  return bytes->len > 0
             ? hs_attribute_new (attribute->name, attribute->type_name, bytes->data, bytes->len)
             : hs_attribute_ref (attribute);
}

static HsAttribute *
repair_string (const HsAttribute *attribute, const HsKnownAttribute *known, GPtrArray *notes)
{
  const char *name = attribute->name;

  if (known != NULL && known->unit == HS_UNIT_UUID)
    {
      g_autofree char *uuid = hs_uuid_to_text (attribute->data, attribute->size);
      return uuid != NULL ? hs_attribute_parse (name, "string", uuid, NULL, TRUE, NULL)
                          : dropped (name, _ ("it is not a UUID"), notes);
    }

  g_autofree char *text = to_text (name, attribute->data, attribute->size, notes);
  if (text == NULL && known != NULL)
    return dropped (name, _ ("it is not text"), notes);
  if (text == NULL)
    {
      hs_notes_add (notes, _ ("%s is not text, so its bytes are kept under the type %s"), name,
                    BYTES_TYPE);
      return hs_attribute_new (name, BYTES_TYPE, attribute->data, attribute->size);
    }
  if (known != NULL && known->clause != NULL && text[0] == '\0')
    return dropped (name, _ ("it is empty"), notes);
  if (known == NULL || known->unit != HS_UNIT_DATE
      || hs_date_is_valid ((const uint8_t *) text, strlen (text)))
    return hs_attribute_new_string (name, text);

  g_autofree char *zone = hs_date_zone (text);
  HsAttribute *date = hs_attribute_parse (name, "string", text, NULL, TRUE, NULL);
  if (date == NULL)
    return dropped (name, _ ("it is not a date and time"), notes);
  hs_notes_add (notes,
                zone != NULL
                    ? _ ("%s is respelt as ST 2065-4, 8.14 wants, which drops its time zone")
                    : _ ("%s is respelt as ST 2065-4, 8.14 wants"),
                name);
  return date;
}

static HsAttribute *
retype (const HsAttribute *attribute, const HsKnownAttribute *known, gboolean aces,
        GPtrArray *notes)
{
  const char *wanted = hs_type_info (known->type)->name;
  g_autofree char *text =
      attribute->type != HS_TYPE_UNKNOWN
              && (attribute->type != HS_TYPE_STRING || hs_attribute_is_text (attribute))
          ? hs_attribute_to_edit_text (attribute)
          : NULL;
  HsAttribute *retyped =
      text != NULL ? hs_attribute_parse (attribute->name, wanted, text, NULL, aces, NULL) : NULL;

  hs_notes_add (notes,
                retyped != NULL ? _ ("%s is changed from the type %s to %s")
                                : _ ("%s is dropped: its type is %s, and the value makes no %s"),
                attribute->name, attribute->type_name, wanted);
  return retyped;
}

HsAttribute *
hs_convert_repair (const HsAttribute *attribute, gboolean aces, GPtrArray *notes)
{
  if (!g_utf8_validate (attribute->name, -1, NULL)
      || !g_utf8_validate (attribute->type_name, -1, NULL))
    return dropped (attribute->name, _ ("its name or its type’s is not UTF-8"), notes);

  g_autofree char *name = g_utf8_normalize (attribute->name, -1, G_NORMALIZE_NFC);
  g_autofree char *type_name = g_utf8_normalize (attribute->type_name, -1, G_NORMALIZE_NFC);
  g_autoptr (HsAttribute) named =
      hs_attribute_new (name, type_name, attribute->data, attribute->size);
  const HsKnownAttribute *known = hs_catalogue_find (name);

  if (named->type == HS_TYPE_UNKNOWN && hs_type_from_name (type_name) != HS_TYPE_UNKNOWN)
    return dropped (name, _ ("its value does not fit its type"), notes);
  if (known != NULL && known->type != named->type)
    return retype (named, known, aces, notes);
  if (named->type == HS_TYPE_STRING)
    return repair_string (named, known, notes);
  return named->type == HS_TYPE_STRING_VECTOR ? repair_strings (named, notes)
                                              : g_steal_pointer (&named);
}

void
hs_convert_remove_all (HsAttributes *header, GHashTable *names)
{
  g_autoptr (HsAttributes) all = hs_attributes_new ();
  const HsAttributes empty = *all;

  *all = *header;
  *header = empty;
  for (size_t i = 0; i < hs_attributes_length (all); i++)
    if (!g_hash_table_contains (names, hs_attributes_at (all, i)->name))
      hs_attributes_append (header, hs_attribute_ref (hs_attributes_at (all, i)));
}

/* If the attribute must go, adds its name to @unwanted. */
static void
mend (HsAttributes *header, const HsViolation *violation, GHashTable *unwanted, GPtrArray *notes)
{
  const char *name = violation->name;
  const HsKnownAttribute *known = hs_catalogue_find (name);
  HsRational rate;
  HsTimecode timecode;

  if (violation->rule == HS_RULE_TIMECODE_RATE
      && hs_attributes_get (header, "framesPerSecond", HS_TYPE_RATIONAL, &rate))
    {
      hs_attributes_set (header, hs_attribute_new_int (name, (int32_t) hs_rate_rounded (rate)));
      hs_notes_add (notes,
                    _ ("timecodeRate is changed to follow framesPerSecond (ST 2065-4, 8.57)"));
    }
  else if (violation->rule == HS_RULE_DROP_FRAME
           && hs_attributes_get (header, name, HS_TYPE_TIMECODE, &timecode))
    {
      HsTime time = hs_timecode_time (timecode);
      time.drop_frame = FALSE;
      hs_timecode_set_time (&timecode, time);
      hs_attributes_set (
          header, hs_attribute_new_typed (name, HS_TYPE_TIMECODE, &timecode, sizeof timecode));
      hs_notes_add (notes, _ ("%s loses its drop-frame flag, which has no meaning at this rate"),
                    name);
    }
  else
    {
      /* These messages quote the value, which would make a note for each frame. */
      const char *why =
          violation->rule == HS_RULE_RIGHT_ANGLE
              ? _ ("the camera’s two directions are not at a right angle (ST 2065-4, 8.12)")
          : known != NULL && known->type == HS_TYPE_TIMECODE
              ? _ ("there is no such timecode at the frame’s rate")
              : violation->message;
      const gboolean required = known != NULL && (known->flags & HS_KNOWN_ACES_REQUIRED)
                                && hs_name_without_left (name) == NULL;

      hs_notes_add (notes, required ? _ ("%s is reset: %s") : _ ("%s is dropped: %s"), name, why);
      g_hash_table_add (unwanted, (char *) name);
    }
}

static gboolean
is_required (const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return known != NULL && (known->flags & HS_KNOWN_ACES_REQUIRED);
}

/* The standard allows an unlikely value, such as a focus of 0. OpenEXR refuses a file over a
 * required one. */
static gboolean
is_only_doubtful (const HsViolation *violation)
{
  return violation->rule == HS_RULE_THIN_WINDOW || violation->rule == HS_RULE_PERF_OFFSET
         || (violation->rule == HS_RULE_IMPLAUSIBLE && !is_required (violation->name));
}

static gboolean
is_fault (const HsViolation *violation)
{
  return !violation->warning && !is_only_doubtful (violation);
}

/* The first that must be mended. A wrong rate comes before the timecodes that are judged by it. */
static const HsViolation *
first_fault (const GPtrArray *violations)
{
  const HsViolation *first = NULL;

  for (guint i = 0; i < violations->len; i++)
    {
      const HsViolation *violation = violations->pdata[i];
      if (violation->rule == HS_RULE_TIMECODE_RATE)
        return violation;
      if (first == NULL && is_fault (violation))
        first = violation;
    }
  return first;
}

/* Dropping a standard attribute can wrong its partner or right another, so those are mended one at
 * a time. The rest, of which there may be thousands, depend on none and are mended together. */
static void
mend_next (HsAttributes *header, const GPtrArray *violations, const HsViolation *fault,
           GPtrArray *notes)
{
  g_autoptr (GHashTable) unwanted = g_hash_table_new (g_str_hash, g_str_equal);

  if (hs_catalogue_find (fault->name) != NULL)
    mend (header, fault, unwanted, notes);
  else
    for (guint i = 0; i < violations->len; i++)
      {
        const HsViolation *violation = violations->pdata[i];
        if (is_fault (violation) && hs_catalogue_find (violation->name) == NULL
            && !g_hash_table_contains (unwanted, violation->name))
          mend (header, violation, unwanted, notes);
      }
  hs_convert_remove_all (header, unwanted);
}

static int
compare_sizes (const void *first, const void *second)
{
  const size_t a = hs_attribute_stored_size (*(HsAttribute *const *) first),
               b = hs_attribute_stored_size (*(HsAttribute *const *) second);

  return (a < b) - (a > b);
}

/* Drops the largest until the rest fit, and any whose name is too long. */
static void
fit (HsAttributes *header, GPtrArray *notes)
{
  g_autoptr (GPtrArray) by_size =
      g_ptr_array_new_with_free_func ((GDestroyNotify) hs_attribute_unref);
  g_autoptr (GHashTable) unwanted = g_hash_table_new (g_str_hash, g_str_equal);
  size_t size = hs_attributes_stored_size (header);

  for (size_t i = 0; i < hs_attributes_length (header); i++)
    g_ptr_array_add (by_size, hs_attribute_ref (hs_attributes_at (header, i)));
  g_ptr_array_sort (by_size, compare_sizes);
  for (guint i = 0; i < by_size->len; i++)
    {
      const HsAttribute *attribute = by_size->pdata[i];
      const HsKnownAttribute *known = hs_catalogue_find (attribute->name);
      const gboolean long_name =
          MAX (strlen (attribute->name), strlen (attribute->type_name)) > HS_MAX_NAME;

      if (!long_name && (size <= MAX_CARRIED || (known != NULL && attribute->size <= HS_MAX_NAME)))
        continue;
      size -= hs_attribute_stored_size (attribute);
      dropped (attribute->name,
               long_name ? _ ("its name is too long (ST 2065-4, 6.5.2)")
                         : _ ("the header would be too large (ST 2065-4, 6.5.1)"),
               notes);
      g_hash_table_add (unwanted, (char *) attribute->name);
    }
  hs_convert_remove_all (header, unwanted);
}

/* Mending can make the eyes agree, and then only one value may stay (clause 9). */
static void
drop_needless_left (HsAttributes *header)
{
  for (size_t i = hs_attributes_length (header); i-- > 0;)
    {
      g_autoptr (HsAttribute) attribute = hs_attribute_ref (hs_attributes_at (header, i));
      const char *bare = hs_name_without_left (attribute->name);

      if (bare != NULL && hs_attribute_same_value (attribute, hs_attributes_find (header, bare)))
        hs_attributes_remove (header, attribute->name);
    }
}

static void
note_doubts (const GPtrArray *violations, GPtrArray *notes)
{
  for (guint i = 0; i < violations->len; i++)
    {
      const HsViolation *violation = violations->pdata[i];
      if (is_only_doubtful (violation))
        hs_notes_add (notes, _ ("%s is kept as it is, but %s"), violation->name,
                      violation->message);
    }
}

gboolean
hs_convert_settle (HsAttributes *header, const HsFrame *frame, GPtrArray *notes, GError **error)
{
  if (!hs_aces_describe (header, frame, error))
    return FALSE;
  fit (header, notes);
  for (size_t rounds = 2 * hs_attributes_length (header);; rounds--)
    {
      g_autoptr (GPtrArray) violations = hs_rules_check_container (header);
      const HsViolation *fault = first_fault (violations);

      if (fault == NULL)
        {
          note_doubts (violations, notes);
          drop_needless_left (header);
          return TRUE;
        }
      if (rounds == 0)
        return hs_fail (error, HS_ERROR_UNSUPPORTED, "%s: %s", fault->name, fault->message);
      mend_next (header, violations, fault, notes);
      hs_aces_describe (header, frame, NULL);
    }
}

static const HsViolation *
first_timecode_fault (const HsAttributes *header, const GPtrArray *violations)
{
  for (guint i = 0; i < violations->len; i++)
    {
      const HsViolation *violation = violations->pdata[i];
      if (is_fault (violation) && hs_catalogue_find (violation->name) != NULL
          && hs_attributes_find_typed (header, violation->name, HS_TYPE_TIMECODE) != NULL)
        return violation;
    }
  return NULL;
}

void
hs_convert_settle_timecodes (HsAttributes *header, GPtrArray *notes)
{
  /* Each round takes a flag or an attribute away. */
  for (size_t rounds = 2 * hs_attributes_length (header); rounds > 0; rounds--)
    {
      g_autoptr (GPtrArray) violations = hs_rules_check_container (header);
      const HsViolation *fault = first_timecode_fault (header, violations);

      if (fault == NULL)
        return;
      mend_next (header, violations, fault, notes);
    }
}
