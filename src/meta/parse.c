#include "meta/parse.h"

#include "base/half.h"
#include "base/limits.h"
#include "meta/format.h"
#include "meta/number.h"

#include <math.h>
#include <stdlib.h>

enum
{
  DATE_NUMBERS = 6,
  DATE_ZONE_GROUP = 7
};

typedef struct
{
  HsType type;
  HsUnit unit;
  const HsAttribute *previous; /* NULL unless it has this type */
  int32_t zone_sign;
  GByteArray *bytes;
} Parser;

static void
append (Parser *parser, const void *data, size_t size)
{
  g_byte_array_append (parser->bytes, data, (guint) size);
}

static gboolean
parse_scalar (Parser *parser, HsScalar scalar, const char *text, GError **error)
{
  uint64_t bits;
  double value;

  if (hs_scalar_is_integer (scalar))
    {
      if (!hs_parse_integer (text, parser->unit, scalar, &bits, error))
        return FALSE;
      hs_append_unsigned (parser->bytes, bits, hs_scalar_size (scalar));
      return TRUE;
    }
  if (!hs_parse_quantity (text, parser->unit, parser->zone_sign, &value, error))
    return FALSE;

  const float single = (float) value;
  const uint16_t half = hs_half_from_float (single);
  const double stored = scalar == HS_SCALAR_HALF    ? hs_half_to_float (half)
                        : scalar == HS_SCALAR_FLOAT ? single
                                                    : value;
  if (isfinite (stored) != isfinite (value) || (stored == 0) != (value == 0))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("%s is too large or too small to store"),
                    text);
  if (scalar == HS_SCALAR_HALF)
    append (parser, &half, sizeof half);
  else if (scalar == HS_SCALAR_FLOAT)
    append (parser, &single, sizeof single);
  else
    append (parser, &value, sizeof value);
  return TRUE;
}

static GMatchInfo *
match (const char *pattern, const char *text)
{
  g_autoptr (GRegex) regex =
      g_regex_new (pattern, G_REGEX_CASELESS | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
  g_autoptr (GMatchInfo) info = NULL;
  return g_regex_match (regex, text, 0, &info) ? g_steal_pointer (&info) : NULL;
}

static int32_t
group_number (const GMatchInfo *info, int32_t group)
{
  g_autofree char *digits = g_match_info_fetch (info, group);
  return digits != NULL ? (int32_t) strtol (digits, NULL, 10) : 0;
}

/* "1920x1080", or "1920x1080+64+36". */
static gboolean
parse_geometry (Parser *parser, const char *text)
{
  g_autoptr (GMatchInfo) info =
      match ("^([0-9]{1,9}) *[x×] *([0-9]{1,9})(?: *([-+][0-9]{1,9}) *([-+][0-9]{1,9}))?$", text);
  if (info == NULL)
    return FALSE;

  const int32_t x = group_number (info, 3), y = group_number (info, 4);
  const HsBox box = { x, y, x + group_number (info, 1) - 1, y + group_number (info, 2) - 1 };
  append (parser, &box, sizeof box);
  return TRUE;
}

static gboolean
parse_numbers (Parser *parser, const char *text, GError **error)
{
  const HsTypeInfo *info = hs_type_info (parser->type);
  const size_t count = info->size / hs_scalar_size (info->scalar);

  if (count == 1)
    return parse_scalar (parser, info->scalar, text, error);
  if (parser->type == HS_TYPE_BOX2I && parse_geometry (parser, text))
    return TRUE;

  /* In "1 2 3 cm" the one unit is for all. */
  g_autoptr (GMatchInfo) one_unit =
      parser->unit != HS_UNIT_NONE
          ? match ("^((?:[^\\pL'\"]|e[-+]?[0-9])*+)(?<=[0-9.)\\] ])((?!inf|nan)\\pL+|['\"])$", text)
          : NULL;
  g_autofree char *list = one_unit != NULL ? g_match_info_fetch (one_unit, 1) : g_strdup (text);
  g_autofree char *unit = one_unit != NULL ? g_match_info_fetch (one_unit, 2) : NULL;
  g_auto (GStrv) numbers =
      hs_split_numbers (g_strchomp (list), count, hs_scalar_is_integer (info->scalar), error);
  for (char **number = numbers; number != NULL && *number != NULL; number++)
    {
      g_autofree char *quantity = g_strconcat (*number, unit, NULL);
      if (!parse_scalar (parser, info->scalar, quantity, error))
        return FALSE;
    }
  return numbers != NULL;
}

static gboolean
parse_choice (Parser *parser, const char *text, GError **error)
{
  const char *const *choices = hs_type_info (parser->type)->choices;

  for (uint8_t i = 0; choices[i] != NULL; i++)
    if (g_ascii_strcasecmp (text, choices[i]) == 0
        || (text[0] == '0' + i && text[1] == '\0' && i < 10))
      {
        append (parser, &i, 1);
        return TRUE;
      }
  g_autofree char *list = g_strjoinv (", ", (char **) choices);
  return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not one of: %s"), text, list);
}

static gboolean
parse_hex (Parser *parser, const char *text, const char *separators, GError **error)
{
  const char *at = g_ascii_strncasecmp (text, "0x", 2) == 0 ? text + 2 : text;

  for (at += strspn (at, separators); *at != '\0'; at += 2 + strspn (at + 2, separators))
    {
      if (!g_ascii_isxdigit (at[0]) || !g_ascii_isxdigit (at[1]))
        return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not pairs of hex digits"), text);
      const uint8_t byte =
          (uint8_t) (g_ascii_xdigit_value (at[0]) * 16 + g_ascii_xdigit_value (at[1]));
      append (parser, &byte, 1);
    }
  return TRUE;
}

static gboolean
parse_uuid (Parser *parser, const char *text, GError **error)
{
  g_autofree char *fresh = g_ascii_strcasecmp (text, "new") == 0 ? g_uuid_string_random () : NULL;
  const char *digits = fresh != NULL                                     ? fresh
                       : g_ascii_strncasecmp (text, "urn:uuid:", 9) == 0 ? text + 9
                                                                         : text;

  return (parse_hex (parser, digits, " -{}", NULL) && parser->bytes->len == 16)
         || hs_fail (error, HS_ERROR_INVALID_VALUE,
                     _ ("“%s” is not a UUID; type its 32 hex digits, or “new” for a random one"),
                     text);
}

static GMatchInfo *
match_date (const char *text)
{
  return match ("^([0-9]{4})[-:/.]([0-9]{1,2})[-:/.]([0-9]{1,2})(?:T|,? +)([0-9]{1,2}):([0-9]{2})"
                "(?::([0-9]{2})(?:[.,][0-9]+)?)? *"
                "(Z|UTC|GMT|(?:UTC|GMT)?[-+][0-9]{1,2}(?::?[0-5][0-9])?)?$",
                text);
}

char *
hs_date_zone (const char *text)
{
  g_autofree char *tidy = hs_number_tidy (text);
  g_autoptr (GMatchInfo) info = match_date (tidy);
  g_autofree char *zone = info != NULL ? g_match_info_fetch (info, DATE_ZONE_GROUP) : NULL;

  if (zone == NULL || zone[0] == '\0')
    return NULL;
  return g_strconcat (g_ascii_isalpha (zone[0]) ? "" : "UTC", zone, NULL);
}

static char *
standard_date (const char *text, GError **error)
{
  g_autoptr (GMatchInfo) info = match_date (text);
  int32_t numbers[DATE_NUMBERS];

  if (info == NULL)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE,
                    _ ("“%s” is not a date and time with the year first"), text);
      return NULL;
    }
  for (int32_t i = 0; i < DATE_NUMBERS; i++)
    numbers[i] = group_number (info, i + 1);

  g_autoptr (GDateTime) real =
      g_date_time_new_utc (numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5]);
  if (real == NULL)
    {
      hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("there is no such day or time as “%s”"),
                    text);
      return NULL;
    }
  return g_strdup_printf ("%04d:%02d:%02d %02d:%02d:%02d", numbers[0], numbers[1], numbers[2],
                          numbers[3], numbers[4], numbers[5]);
}

gboolean
hs_date_is_valid (const uint8_t *data, size_t size)
{
  if (!g_utf8_validate_len ((const char *) data, size, NULL))
    return FALSE;
  g_autofree char *text = g_strndup ((const char *) data, size);
  g_autofree char *standard = standard_date (text, NULL);
  return g_strcmp0 (text, standard) == 0;
}

static gboolean
parse_padding (Parser *parser, const char *text, GError **error)
{
  uint64_t size;

  if (!hs_parse_integer (text, HS_UNIT_PADDING, HS_SCALAR_U32, &size, error))
    return FALSE;
  if (size > HS_MAX_ACES_HEADER)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("at most %d bytes can be reserved"),
                    HS_MAX_ACES_HEADER);
  g_autofree uint8_t *zeros = g_malloc0 (size + 1);
  append (parser, zeros, size);
  return TRUE;
}

/* Bytes that are not text are offered for editing as escapes, which must not take their place. */
static gboolean
is_unchanged_escape (const Parser *parser, const char *text)
{
  if (parser->previous == NULL
      || (parser->unit != HS_UNIT_DIGEST && hs_attribute_is_text (parser->previous)))
    return FALSE;

  g_autofree char *escaped = hs_attribute_to_edit_text (parser->previous);
  return g_strcmp0 (escaped, text) == 0;
}

static gboolean
parse_string (Parser *parser, const char *text, const char *tidy, GError **error)
{
  if (parser->unit == HS_UNIT_UUID)
    return parse_uuid (parser, tidy, error);
  if (parser->unit == HS_UNIT_PADDING)
    return parse_padding (parser, tidy, error);
  if (is_unchanged_escape (parser, text))
    {
      append (parser, parser->previous->data, parser->previous->size);
      return TRUE;
    }

  g_autofree char *value =
      parser->unit == HS_UNIT_DATE ? standard_date (tidy, error) : hs_text_normalise (text);
  if (value != NULL)
    append (parser, value, strlen (value));
  return value != NULL;
}

/* Items have commas between them. Double quotes keep commas and spaces; two in a row stand for one.
 */
static gboolean
parse_string_vector (Parser *parser, const char *text, GError **error)
{
  g_autofree char *list = hs_text_normalise (text);
  g_autoptr (GRegex) regex = g_regex_new ("\\s*(?:\"((?:[^\"]++|\"\")*+)\"|([^,\"]*?))\\s*(,|\\z)",
                                          G_REGEX_ANCHORED, 0, NULL);

  if (list[0] == '[' && g_str_has_suffix (list, "]"))
    list[0] = list[strlen (list) - 1] = ' ';
  g_strchomp (list);
  for (int32_t at = 0; list[at] != '\0';)
    {
      g_autoptr (GMatchInfo) info = NULL;
      if (!g_regex_match_full (regex, list, -1, at, 0, &info, NULL))
        return hs_fail (error, HS_ERROR_INVALID_VALUE,
                        _ ("the quotes in “%s” do not enclose whole items"), text);

      g_auto (GStrv) groups = g_match_info_fetch_all (info);
      g_autoptr (GString) item = g_string_new (groups[1][0] != '\0' ? groups[1] : groups[2]);
      g_string_replace (item, "\"\"", "\"", 0);
      hs_append_unsigned (parser->bytes, item->len, sizeof (int32_t));
      append (parser, item->str, item->len);
      if (groups[3][0] != ',')
        break;
      g_match_info_fetch_pos (info, 0, NULL, &at);
    }
  return TRUE;
}

static gboolean
parse_timecode (Parser *parser, const char *text, GError **error)
{
  HsTimecode timecode = { 0 };
  HsTime time;

  if (!hs_time_parse (text, &time, error))
    return FALSE;
  if (parser->previous != NULL)
    memcpy (&timecode, parser->previous->data, sizeof timecode);
  hs_timecode_set_time (&timecode, time);
  append (parser, &timecode, sizeof timecode);
  return TRUE;
}

static gboolean
parse_value (Parser *parser, const char *text, GError **error)
{
  const HsTypeInfo *info = hs_type_info (parser->type);
  g_autofree char *tidy = hs_number_tidy (text);
  HsRational rational;

  if (info->example == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("a value of type %s cannot be typed"),
                    info->name);
  if (info->scalar != HS_SCALAR_NONE)
    return parse_numbers (parser, tidy, error);
  if (info->choices != NULL)
    return parse_choice (parser, tidy, error);

  switch (parser->type)
    {
    case HS_TYPE_STRING:
      return parse_string (parser, text, tidy, error);
    case HS_TYPE_STRING_VECTOR:
      return parse_string_vector (parser, text, error);
    case HS_TYPE_TIMECODE:
      return parse_timecode (parser, tidy, error);
    case HS_TYPE_RATIONAL:
      if (!hs_parse_rational (tidy, parser->unit, &rational, error))
        return FALSE;
      append (parser, &rational, sizeof rational);
      return TRUE;
    case HS_TYPE_BYTES:
      if (parser->previous != NULL)
        append (parser, parser->previous->data, hs_bytes_payload_offset (parser->previous));
      else
        hs_append_unsigned (parser->bytes, 0, sizeof (uint32_t));
      return parse_hex (parser, tidy, " :", error);
    default:
      return parse_hex (parser, tidy, " :", error);
    }
}

static gboolean
check_utf8 (const char *text, GError **error)
{
  return g_utf8_validate (text, -1, NULL)
         || hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not UTF-8 text"), text);
}

/* Some values are shown twice over, as in "23.976 fps (24000/1001)". A copy of that is read by its
 * exact half, and only if the other half still agrees. */
static HsAttribute *
parse_shown_text (Parser *parser, const char *name, const char *type_name, const char *text)
{
  g_autofree char *shown = hs_text_normalise (text);
  g_autoptr (GMatchInfo) info = match ("^(?|[^(]+ \\(([^()]+)\\)|[^(]+, (\\(.+\\)))$", shown);
  g_autofree char *exact = info != NULL ? g_match_info_fetch (info, 1) : NULL;

  g_byte_array_set_size (parser->bytes, 0);
  if (exact == NULL || !parse_value (parser, exact, NULL))
    return NULL;

  g_autoptr (HsAttribute) attribute =
      hs_attribute_new (name, type_name, parser->bytes->data, parser->bytes->len);
  g_autofree char *expected = hs_attribute_to_text (attribute, parser->zone_sign > 0);
  return strcmp (expected, shown) == 0 ? g_steal_pointer (&attribute) : NULL;
}

HsAttribute *
hs_attribute_parse (const char *name, const char *type_name, const char *text,
                    const HsAttribute *previous, gboolean aces, GError **error)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);
  const HsType type = hs_type_from_name (type_name);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GError) cause = NULL;
  Parser parser = {
    .type = type,
    .unit = known != NULL && known->type == type ? known->unit : HS_UNIT_NONE,
    .previous = previous != NULL && previous->type == type ? previous : NULL,
    .zone_sign = aces ? 1 : -1,
    .bytes = bytes,
  };

  if (!check_utf8 (text, error))
    return NULL;
  if (parse_value (&parser, text, &cause))
    return hs_attribute_new (name, type_name, bytes->data, bytes->len);

  HsAttribute *pasted = parse_shown_text (&parser, name, type_name, text);
  if (pasted != NULL)
    return pasted;

  /* A message with a semicolon already says what to type. */
  g_assert (cause != NULL);
  const char *example = hs_known_example (known, type);
  if (example != NULL && example[0] != '\0' && strstr (cause->message, "; ") == NULL)
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("%s; type a value such as %s"), cause->message,
                  example);
  else
    g_propagate_error (error, g_steal_pointer (&cause));
  return NULL;
}

static gboolean
parse_user_bits (Parser *parser, const char *text, GError **error)
{
  if (!parse_hex (parser, text, " :", NULL) || parser->bytes->len != sizeof (uint32_t))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("“%s” is not eight hex digits"), text);

  uint32_t bits;
  memcpy (&bits, parser->bytes->data, sizeof bits);
  g_byte_array_set_size (parser->bytes, 0);
  hs_append_unsigned (parser->bytes, GUINT32_FROM_BE (bits), sizeof bits);
  return TRUE;
}

HsAttribute *
hs_attribute_parse_field (const HsAttribute *previous, size_t field, const char *text,
                          GError **error)
{
  const HsTypeInfo *info = hs_type_info (previous->type);
  const HsKnownAttribute *known = hs_catalogue_find (previous->name);
  g_autoptr (GPtrArray) fields = hs_attribute_fields (previous);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  Parser parser = { .unit =
                        known != NULL && known->type == previous->type ? known->unit : HS_UNIT_NONE,
                    .bytes = bytes };
  size_t offset = field * MAX (info->columns, 1) * hs_scalar_size (info->scalar);
  gboolean parsed = FALSE;

  if (field >= fields->len || ((const HsField *) fields->pdata[field])->edit_text == NULL)
    {
      hs_error_set (error, HS_ERROR_LOCKED, _ ("this part of the value cannot be typed by itself"));
      return NULL;
    }
  if (!check_utf8 (text, error))
    return NULL;

  g_autofree char *tidy = hs_number_tidy (text);
  if (previous->type == HS_TYPE_TIMECODE)
    {
      offset = offsetof (HsTimecode, user_data);
      parsed = parse_user_bits (&parser, tidy, error);
    }
  else if (info->columns > 0)
    {
      g_auto (GStrv) numbers = hs_split_numbers (tidy, info->columns, FALSE, error);
      parsed = numbers != NULL;
      for (uint32_t i = 0; parsed && i < info->columns; i++)
        parsed = parse_scalar (&parser, info->scalar, numbers[i], error);
    }
  else
    parsed = parse_scalar (&parser, info->scalar, tidy, error);
  if (!parsed)
    return NULL;

  g_autofree uint8_t *value = g_memdup2 (previous->data, previous->size);
  memcpy (value + offset, bytes->data, bytes->len);
  return hs_attribute_new (previous->name, previous->type_name, value, previous->size);
}
