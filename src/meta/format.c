#include "meta/format.h"

#include "meta/timecode.h"

#include <math.h>

#define MAX_LISTED 64 /* items of a list in one line of text */
#define MAX_FIELDS 1024
#define MAX_HEX_SHOWN 32
#define MAX_TYPED_BYTES 16384

const char *
hs_pixel_type_name (int32_t pixel_type)
{
  static const char *const names[] = { "uint", "half", "float" };
  return pixel_type >= 0 && pixel_type < 3 ? names[pixel_type] : "?";
}

gboolean
hs_attribute_is_text (const HsAttribute *self)
{
  return self->type == HS_TYPE_STRING
         && g_utf8_validate_len ((const char *) self->data, self->size, NULL);
}

char *
hs_uuid_to_text (const uint8_t *data, size_t size)
{
  if (size != 16 && size != 32 && size != 36)
    return NULL;

  g_autofree char *digits =
      size == 16 ? hs_text_hex (data, size) : g_ascii_strdown ((const char *) data, (gssize) size);
  g_autofree char *text = size != 36 && strlen (digits) == 32
                              ? g_strdup_printf ("%.8s-%.4s-%.4s-%.4s-%s", digits, digits + 8,
                                                 digits + 12, digits + 16, digits + 20)
                              : g_strdup (digits);
  return g_uuid_string_is_valid (text) ? g_steal_pointer (&text) : NULL;
}

size_t
hs_bytes_payload_offset (const HsAttribute *self)
{
  HsReader reader = hs_attribute_reader (self);
  return sizeof (uint32_t) + hs_reader_u32 (&reader);
}

static HsUnit
unit_of (const HsAttribute *self)
{
  const HsKnownAttribute *known = hs_catalogue_find (self->name);
  return known != NULL && known->type == self->type ? known->unit : HS_UNIT_NONE;
}

static char *
join_numbers (const HsAttribute *self, size_t first, size_t count, const char *separator)
{
  const HsScalar scalar = hs_type_info (self->type)->scalar;
  HsReader reader = hs_reader_at (self->data, self->size, first * hs_scalar_size (scalar));
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < count; i++)
    g_string_append_printf (text, "%s%s", i > 0 ? separator : "",
                            hs_scalar_read_text (scalar, &reader).text);
  return g_string_free (text, FALSE);
}

static char *
utc_offset_text (const char *number, double ahead)
{
  if (!(fabs (ahead) <= 86400) || fmod (ahead, 60) != 0)
    return g_strdup_printf ("%s s", number);
  const int32_t minutes = (int32_t) (fabs (ahead) / 60);
  return g_strdup_printf ("%s s (UTC%c%02d:%02d)", number, ahead < 0 ? '-' : '+', minutes / 60,
                          minutes % 60);
}

static char *
with_unit (const char *number, double value, HsUnit unit, gboolean aces)
{
  static const char *const suffixes[HS_UNIT_PADDING + 1] = {
    [HS_UNIT_METRES] = " m",   [HS_UNIT_MILLIMETRES] = " mm", [HS_UNIT_MICRONS] = " µm",
    [HS_UNIT_SECONDS] = " s",  [HS_UNIT_DEGREES] = "°",       [HS_UNIT_KELVIN] = " K",
    [HS_UNIT_NITS] = " cd/m²", [HS_UNIT_RATE] = " fps",
  };
  const char *magnitude = number + (number[0] == '-' ? 1 : 0);

  if (!isfinite (value))
    return g_strdup (isnan (value) ? "NaN" : value > 0 ? "∞" : "-∞");
  switch (unit)
    {
    case HS_UNIT_LATITUDE:
      return g_strdup_printf ("%s° %c", magnitude, value < 0 ? 'S' : 'N');
    case HS_UNIT_LONGITUDE:
      return g_strdup_printf ("%s° %c", magnitude, value < 0 ? 'W' : 'E');
    case HS_UNIT_EXPOSURE_INDEX:
      return g_strconcat ("EI ", number, NULL);
    case HS_UNIT_UTC_OFFSET:
      return utc_offset_text (number, aces ? value : -value);
    case HS_UNIT_SECONDS:
      if (value > 0 && value <= 0.5 && fabs (1 / value - round (1 / value)) < 1e-4 / value)
        return g_strdup_printf ("1/%s s (%s)", hs_number_rounded (1 / value, 0).text, number);
      G_GNUC_FALLTHROUGH;
    default:
      return g_strconcat (number, suffixes[unit], NULL);
    }
}

static char *
byte_count_text (size_t size)
{
  return g_strdup_printf (ngettext ("%zu byte", "%zu bytes", size), size);
}

static char *
bytes_text (const uint8_t *data, size_t size)
{
  g_autofree char *count = byte_count_text (size);
  g_autofree char *hex = hs_text_hex (data, MIN (size, MAX_HEX_SHOWN));
  return g_strconcat (count, size > 0 ? ": " : "", hex, size > MAX_HEX_SHOWN ? "…" : "", NULL);
}

static char *
string_text (const HsAttribute *self)
{
  const HsUnit unit = unit_of (self);
  char *uuid = unit == HS_UNIT_UUID ? hs_uuid_to_text (self->data, self->size) : NULL;

  if (uuid != NULL)
    return uuid;
  if (unit == HS_UNIT_PADDING)
    return byte_count_text (self->size);
  if (unit == HS_UNIT_DIGEST && self->size == 16)
    return hs_text_hex (self->data, self->size);
  return hs_text_printable_bytes (self->data, self->size);
}

static char *
channel_text (const HsChannelEntry *channel)
{
  const char *type = hs_pixel_type_name (channel->pixel_type);
  if (channel->x_sampling == 1 && channel->y_sampling == 1)
    return g_strdup (type);
  return g_strdup_printf (_ ("%s, sampled %d × %d"), type, channel->x_sampling,
                          channel->y_sampling);
}

static void
field_free (void *data)
{
  HsField *field = data;
  g_free (field->name);
  g_free (field->text);
  g_free (field->edit_text);
  g_free (field);
}

/* Takes @name and @text. */
static void
add_field (GPtrArray *fields, char *name, char *text, gboolean editable)
{
  HsField *field = g_new (HsField, 1);
  *field = (HsField){ name, text, editable ? g_strdup (text) : NULL };
  g_ptr_array_add (fields, field);
}

static void
add_timecode_fields (GPtrArray *fields, const HsAttribute *self)
{
  HsTimecode timecode;

  memcpy (&timecode, self->data, sizeof timecode);
  add_field (fields, g_strdup (_ ("user bits")), g_strdup_printf ("%08X", timecode.user_data),
             TRUE);
  add_field (fields, g_strdup (_ ("drop frame")),
             g_strdup (hs_timecode_time (timecode).drop_frame ? _ ("yes") : _ ("no")), FALSE);
  add_field (fields, g_strdup (_ ("colour frame")),
             g_strdup (timecode.time_and_flags & HS_TIMECODE_COLOR_FRAME ? _ ("yes") : _ ("no")),
             FALSE);
  /* By number, since their meaning moves at 50 fields a second (Table 13). */
  const uint32_t bits = timecode.time_and_flags;
  add_field (fields, g_strdup (_ ("bits 15, 23, 30, 31")),
             g_strdup_printf ("%u, %u, %u, %u", bits >> 15 & 1, bits >> 23 & 1, bits >> 30 & 1,
                              bits >> 31),
             FALSE);
}

GPtrArray *
hs_attribute_fields (const HsAttribute *self)
{
  const HsTypeInfo *info = hs_type_info (self->type);
  const size_t count = hs_attribute_count (self);
  GPtrArray *fields = g_ptr_array_new_with_free_func (field_free);
  HsReader reader = hs_attribute_reader (self);
  HsChannelEntry channel;
  const uint8_t *item;
  size_t size;

  if (info->columns > 0)
    for (size_t row = 0; row < info->columns; row++)
      add_field (fields, g_strdup_printf (_ ("row %zu"), row + 1),
                 join_numbers (self, row * info->columns, info->columns, "  "), TRUE);
  else if (info->fields != NULL || self->type == HS_TYPE_FLOAT_VECTOR)
    for (size_t i = 0; i < MIN (count, MAX_FIELDS); i++)
      add_field (fields,
                 info->fields != NULL ? g_strdup (info->fields[i]) : g_strdup_printf ("%zu", i),
                 join_numbers (self, i, 1, ""), TRUE);
  else if (self->type == HS_TYPE_CHLIST)
    while (fields->len < MAX_FIELDS && hs_chlist_next (&reader, &channel))
      add_field (fields, hs_text_printable (channel.name), channel_text (&channel), FALSE);
  else if (self->type == HS_TYPE_STRING_VECTOR)
    while (fields->len < MAX_FIELDS && (item = hs_string_vector_next (&reader, &size)) != NULL)
      add_field (fields, g_strdup_printf ("%u", fields->len), hs_text_printable_bytes (item, size),
                 FALSE);
  else if (self->type == HS_TYPE_TIMECODE)
    add_timecode_fields (fields, self);
  return fields;
}

static char *
list_text (const HsAttribute *self)
{
  g_autoptr (GPtrArray) fields = hs_attribute_fields (self);
  GString *text = g_string_new (NULL);

  for (guint i = 0; i < MIN (fields->len, MAX_LISTED); i++)
    {
      const HsField *field = fields->pdata[i];
      g_string_append_printf (text, "%s%s", i > 0 ? ", " : "",
                              self->type == HS_TYPE_CHLIST ? field->name : field->text);
    }
  g_string_append (text, fields->len > MAX_LISTED ? ", …" : "");
  return g_string_free (text, FALSE);
}

static char *
rational_text (const HsAttribute *self)
{
  HsRational value;
  const char *unit = unit_of (self) == HS_UNIT_RATE ? " fps" : "";

  memcpy (&value, self->data, sizeof value);
  if (value.d == 0)
    return g_strdup_printf ("%d/0", value.n);
  if (value.d == 1)
    return g_strdup_printf ("%d%s", value.n, unit);
  return g_strdup_printf ("%s%s (%d/%u)",
                          hs_number_significant ((double) value.n / value.d, 5).text, unit, value.n,
                          value.d);
}

static char *
box_text (const HsAttribute *self)
{
  HsBox box;

  memcpy (&box, self->data, sizeof box);
  return g_strdup_printf ("%" G_GINT64_FORMAT " × %" G_GINT64_FORMAT ", (%d, %d) – (%d, %d)",
                          hs_box_width (box), hs_box_height (box), box.x_min, box.y_min, box.x_max,
                          box.y_max);
}

static char *
tiles_text (HsReader *reader)
{
  const char *const levels[] = { _ ("one level"), _ ("mipmap"), _ ("ripmap"), "?" };
  const uint32_t width = hs_reader_u32 (reader);
  const uint32_t height = hs_reader_u32 (reader);
  const uint32_t mode = hs_reader_u8 (reader);

  return g_strdup_printf (mode >> 4 != 0 ? _ ("%u × %u, %s, rounded up") : "%u × %u, %s", width,
                          height, levels[MIN (mode & 15, 3)]);
}

static char *
timecode_text (const HsAttribute *self)
{
  HsTimecode timecode;
  memcpy (&timecode, self->data, sizeof timecode);
  return hs_timecode_to_text (timecode);
}

static char *
choice_text (const HsAttribute *self)
{
  const char *choice = hs_type_choice (self->type, self->data[0]);
  return choice != NULL ? g_strdup (choice) : g_strdup_printf (_ ("unknown (%u)"), self->data[0]);
}

char *
hs_attribute_to_text (const HsAttribute *self, gboolean aces)
{
  HsReader reader = hs_attribute_reader (self);
  const size_t count = hs_attribute_count (self);

  switch (self->type)
    {
    case HS_TYPE_STRING:
      return string_text (self);
    case HS_TYPE_CHLIST:
    case HS_TYPE_STRING_VECTOR:
    case HS_TYPE_FLOAT_VECTOR:
      return list_text (self);
    case HS_TYPE_RATIONAL:
      return rational_text (self);
    case HS_TYPE_BOX2I:
      return box_text (self);
    case HS_TYPE_TILEDESC:
      return tiles_text (&reader);
    case HS_TYPE_TIMECODE:
      return timecode_text (self);
    case HS_TYPE_PREVIEW:
      {
        const uint32_t width = hs_reader_u32 (&reader);
        return g_strdup_printf ("%u × %u", width, hs_reader_u32 (&reader));
      }
    case HS_TYPE_BYTES:
      return bytes_text (self->data + hs_bytes_payload_offset (self),
                         self->size - hs_bytes_payload_offset (self));
    default:
      break;
    }
  if (hs_type_info (self->type)->choices != NULL)
    return choice_text (self);
  if (count == 0)
    return bytes_text (self->data, self->size);

  g_autofree char *numbers = join_numbers (self, 0, count, ", ");
  return with_unit (numbers, count == 1 ? hs_attribute_number (self, 0) : 0, unit_of (self), aces);
}

static char *
string_vector_edit_text (const HsAttribute *self)
{
  g_autoptr (GString) text = g_string_new (NULL);
  HsReader reader = hs_attribute_reader (self);
  const uint8_t *item;
  size_t size;

  while ((item = hs_string_vector_next (&reader, &size)) != NULL)
    {
      g_autoptr (GString) quoted = g_string_new_len ((const char *) item, (gssize) size);
      if (!g_utf8_validate_len (quoted->str, size, NULL))
        return NULL;
      const char *quote =
          g_regex_match_simple ("^$|[][,\"\\s\\x{feff}]", quoted->str, 0, 0) ? "\"" : "";
      g_string_replace (quoted, "\"", "\"\"", 0);
      g_string_append_printf (text, "%s%s%s%s", text->len > 0 ? ", " : "", quote, quoted->str,
                              quote);
    }
  return g_strdup (text->str);
}

char *
hs_attribute_to_edit_text (const HsAttribute *self)
{
  const HsTypeInfo *info = hs_type_info (self->type);
  HsReader reader = hs_attribute_reader (self);
  const HsUnit unit = unit_of (self);

  if (unit == HS_UNIT_PADDING)
    return g_strdup_printf ("%zu", self->size);
  if (info->example == NULL || self->size > MAX_TYPED_BYTES)
    return NULL;
  /* A bare 2 could be hours, and a bare -1000 is a zone. */
  const double seconds = unit == HS_UNIT_UTC_OFFSET ? hs_attribute_number (self, 0) : 0;
  if (seconds != 0 && fabs (seconds) < 1500)
    return g_strconcat (hs_number_float ((float) seconds).text, " s", NULL);
  if (info->scalar != HS_SCALAR_NONE)
    return join_numbers (self, 0, hs_attribute_count (self), " ");

  switch (self->type)
    {
    case HS_TYPE_STRING:
      return hs_attribute_is_text (self) && unit == HS_UNIT_NONE
                 ? g_strndup ((const char *) self->data, self->size)
                 : string_text (self);
    case HS_TYPE_STRING_VECTOR:
      return string_vector_edit_text (self);
    case HS_TYPE_RATIONAL:
      {
        const int32_t n = hs_reader_i32 (&reader);
        return g_strdup_printf ("%d/%u", n, hs_reader_u32 (&reader));
      }
    case HS_TYPE_BYTES:
      return hs_text_hex (self->data + hs_bytes_payload_offset (self),
                          self->size - hs_bytes_payload_offset (self));
    case HS_TYPE_UNKNOWN:
      /* Bytes that do not fit their type must be typed afresh, as that type. */
      return hs_type_from_name (self->type_name) == HS_TYPE_UNKNOWN
                 ? hs_text_hex (self->data, self->size)
                 : g_strdup ("");
    default:
      return hs_attribute_to_text (self, FALSE);
    }
}
