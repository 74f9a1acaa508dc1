#include "arriraw/values.h"

#include "meta/format.h"
#include "meta/timecode.h"

#include <math.h>

#define METRES_PER_INCH 0.0254
#define NO_SENSOR_TILT 0x0fff
#define NO_SENSOR_ROLL 0xffff

/* A field in a header. */
typedef struct
{
  const HsArriField *field;
  const HsArriHeader *header;
  const uint8_t *bytes;
  HsReader reader;
  uint64_t raw; /* its first eight bytes or fewer, as a number */
} Input;

/* Takes @text. */
static HsArriValue
typed_value (const Input *in, HsType type, const void *data, size_t size, char *text)
{
  return (HsArriValue){ hs_attribute_new_typed (in->field->name, type, data, size), text };
}

static HsArriValue
double_value (const Input *in, double value, char *text)
{
  return typed_value (in, HS_TYPE_DOUBLE, &value, sizeof value, text);
}

/* Takes @bytes. */
static HsArriValue
string_value (const Input *in, char *bytes)
{
  g_autofree char *owned = bytes;
  return typed_value (in, HS_TYPE_STRING, owned, strlen (owned), hs_text_printable (owned));
}

/* A number that the header lacks, and why. */
static HsArriValue
no_number (const Input *in, const char *why)
{
  HsArriValue value = double_value (in, 0, g_strdup (why));
  value.unset = TRUE;
  return value;
}

static char *
with_unit (const Input *in, const char *number)
{
  return g_strconcat (in->field->prefix != NULL ? in->field->prefix : "", number, in->field->unit,
                      NULL);
}

static HsArriValue
read_integer (Input *in)
{
  const gboolean wide = in->field->size == 8;
  g_autofree char *digits = g_strdup_printf ("%" G_GUINT64_FORMAT, in->raw);

  return typed_value (in, wide ? HS_TYPE_UNSIGNED_LONG : HS_TYPE_UNSIGNED_INT, &in->raw,
                      wide ? 8 : 4, with_unit (in, digits));
}

static HsArriValue
read_choice (Input *in)
{
  const uint32_t value = (uint32_t) in->raw;
  const HsArriChoice *choice = in->field->choices;

  while (choice->title != NULL && choice->value != value)
    choice++;
  return typed_value (in, HS_TYPE_UNSIGNED_INT, &value, sizeof value,
                      choice->title != NULL ? g_strdup (_ (choice->title))
                                            : g_strdup_printf (_ ("unknown (%u)"), value));
}

static HsArriValue
read_fraction (Input *in)
{
  const double whole = (in->field->flags & HS_ARRI_FIELD_SIGNED) != 0 ? (double) (int32_t) in->raw
                                                                      : (double) in->raw;
  const double value = whole / (in->field->kind == HS_ARRI_KIND_TENTHS ? 10 : 1000);

  return double_value (in, value, with_unit (in, hs_number_rounded (value, 3).text));
}

static HsArriValue
read_level (Input *in)
{
  const double degrees = (int16_t) in->raw / 10.0;

  if (hs_arri_header_u32 (in->header, HS_ARRI_TILT) == NO_SENSOR_TILT
      && hs_arri_header_u32 (in->header, HS_ARRI_ROLL) == NO_SENSOR_ROLL)
    return no_number (in, _ ("no sensor"));
  return double_value (in, degrees, with_unit (in, hs_number_rounded (degrees, 1).text));
}

static HsArriValue
read_exposure_time (Input *in)
{
  const double seconds = (double) in->raw / 1e6;

  if (seconds > 0.5)
    return double_value (in, seconds,
                         g_strdup_printf ("%s s", hs_number_rounded (seconds, 6).text));
  return double_value (in, seconds,
                       g_strdup_printf ("1/%s s (%s ms)", hs_number_rounded (1 / seconds, 1).text,
                                        hs_number_rounded (seconds * 1000, 3).text));
}

/* A density of 0.3 is sold as one stop. */
static HsArriValue
read_density (Input *in)
{
  const double density = (double) in->raw / 1000;
  const HsNumberText number = hs_number_rounded (density, 3);
  const HsNumberText stops = hs_number_rounded (density / 0.3, 1);

  if (in->raw == 0)
    return double_value (in, 0, g_strdup (number.text));
  return double_value (in, density,
                       g_strdup_printf (strcmp (stops.text, "1") == 0 ? _ ("ND %s (%s stop)")
                                                                      : _ ("ND %s (%s stops)"),
                                        number.text, stops.text));
}

/* In both systems, the camera's first. */
static char *
distance_text (double metres, gboolean metric)
{
  const double tenths = round (metres / METRES_PER_INCH * 10);
  g_autofree char *feet =
      g_strdup_printf ("%s′ %s″", hs_number_rounded (floor (tenths / 120), 0).text,
                       hs_number_rounded (fmod (tenths, 120) / 10, 1).text);
  g_autofree char *si = g_strdup_printf ("%s m", hs_number_rounded (metres, 3).text);

  return g_strdup_printf ("%s (%s)", metric ? si : feet, metric ? feet : si);
}

static HsArriValue
read_focus (Input *in)
{
  const uint32_t unit = hs_arri_header_u32 (in->header, HS_ARRI_FOCUS_UNIT);
  /* For unit 1 RDD 30 says microns, but cameras write millimetres. */
  const double if_metric = (double) in->raw / 1000;
  const double if_imperial = if_metric * METRES_PER_INCH;

  if (in->raw == HS_ARRI_UNSET)
    return unit == HS_ARRI_UNSET ? no_number (in, _ ("unset"))
                                 : double_value (in, INFINITY, g_strdup ("∞"));
  if (unit > 1)
    return no_number (in, _ ("unit unknown"));
  if (unit == 1)
    return double_value (in, if_metric, distance_text (if_metric, TRUE));
  if (!hs_arri_header_is_later (in->header))
    return double_value (in, if_imperial, distance_text (if_imperial, FALSE));

  /* An ALEXA 265 has been seen to write millimetres under unit 0 as well. */
  g_autofree char *stated = distance_text (if_imperial, FALSE);
  g_autofree char *other = distance_text (if_metric, FALSE);
  return double_value (in, if_imperial,
                       g_strdup_printf (_ ("%s by RDD 30, or %s if the stored %u is millimetres"),
                                        stated, other, (uint32_t) in->raw));
}

/* Codex recorders store a Mini's T-stop itself, in thousandths. */
static gboolean
has_plain_t_stop (const HsArriHeader *header)
{
  g_autofree char *camera = hs_arri_header_dup_text (header, HS_ARRI_CAMERA_TYPE, 8);
  g_autofree char *recorder = hs_arri_header_dup_text (header, HS_ARRI_RECORDER_TYPE, 32);

  return g_str_has_prefix (camera, "A-MINI") && g_str_has_prefix (recorder, "Codex Digital");
}

static HsArriValue
read_t_stop (Input *in)
{
  static const char *const marks[] = { "1",  "1.4", "2",  "2.8", "4",  "5.6", "8",
                                       "11", "16",  "22", "32",  "45", "64" };
  const int32_t raw = (int32_t) in->raw;

  if (raw == -2 || raw == -3)
    return no_number (in, raw == -2 ? _ ("closed") : _ ("nearly closed"));

  const double stop = has_plain_t_stop (in->header) ? raw / 1000.0 : exp2 ((raw - 1000.0) / 2000);
  if (raw < 0 || stop > 1000)
    return no_number (in, _ ("invalid"));

  /* As on the lens's ring: the last mark, and tenths of a stop past it. */
  const size_t tenths = (size_t) lround (fmax (20 * log2 (stop), 0));
  const HsNumberText number = hs_number_rounded (stop, 2);
  if (stop < 1 || tenths / 10 >= G_N_ELEMENTS (marks))
    return double_value (in, stop, g_strconcat ("T", number.text, NULL));
  if (tenths % 10 == 0)
    return double_value (in, stop, g_strconcat ("T", marks[tenths / 10], NULL));
  return double_value (
      in, stop,
      g_strdup_printf ("T%s (%s + %zu/10)", number.text, marks[tenths / 10], tenths % 10));
}

static HsArriValue
read_floats (Input *in)
{
  const uint32_t count = in->field->size / 4;
  GString *text = g_string_new (NULL);

  for (uint32_t i = 0; i < count; i++)
    g_string_append_printf (text, "%s%s",
                            i == 0       ? ""
                            : i % 4 == 0 ? "; "
                                         : ", ",
                            hs_number_significant (hs_reader_f32 (&in->reader), 6).text);
  if (in->field->unit != NULL)
    g_string_append (text, in->field->unit);
  return typed_value (in,
                      count == 1   ? HS_TYPE_FLOAT
                      : count == 3 ? HS_TYPE_V3F
                                   : HS_TYPE_FLOAT_VECTOR,
                      in->bytes, in->field->size, g_string_free (text, FALSE));
}

static HsArriValue
read_text (Input *in)
{
  return string_value (in,
                       hs_arri_header_dup_text (in->header, in->field->offset, in->field->size));
}

/* RDD 30 speaks of base 36, but cameras write four characters, the last first. */
static HsArriValue
read_camera_id (Input *in)
{
  GString *id = g_string_new (NULL);

  for (uint32_t i = 0; i < in->field->size; i++)
    if (in->bytes[i] != 0)
      g_string_prepend_c (id, (char) in->bytes[i]);
  return string_value (in, g_string_free (id, FALSE));
}

static HsArriValue
read_hex_number (Input *in)
{
  return typed_value (in, HS_TYPE_UNSIGNED_INT, in->bytes, 4,
                      g_strdup_printf ("0x%08X", (uint32_t) in->raw));
}

static HsArriValue
read_hex_bytes (Input *in)
{
  return string_value (in, hs_text_hex (in->bytes, in->field->size));
}

static HsArriValue
read_uuid (Input *in)
{
  return string_value (in, hs_uuid_to_text (in->bytes, in->field->size));
}

/* Dates and times are binary-coded decimal, so they print as hexadecimal. */
static HsArriValue
read_date (Input *in)
{
  const uint8_t *b = in->bytes;
  return string_value (in, g_strdup_printf ("%02X%02X-%02X-%02X", b[3], b[2], b[1], b[0]));
}

static HsArriValue
read_time (Input *in)
{
  const uint8_t *b = in->bytes;
  return string_value (in, g_strdup_printf ("%02X:%02X:%02X.%02X", b[3], b[2], b[1], b[0]));
}

/* How a negative offset is written is unknown, so anything but HHMM stays hexadecimal. */
static HsArriValue
read_time_offset (Input *in)
{
  return string_value (in, in->raw <= 0x2400
                               ? g_strdup_printf ("%02X:%02X", in->bytes[1], in->bytes[0])
                               : g_strdup_printf ("0x%08X", (uint32_t) in->raw));
}

static HsArriValue
read_timecode (Input *in)
{
  const uint8_t *b = in->bytes;
  const gboolean drop = hs_arri_header_u32 (in->header, in->field->offset + 12) == 1;
  char *text = g_strdup_printf ("%02X:%02X:%02X%c%02X", b[3], b[2], b[1], drop ? ';' : ':', b[0]);
  HsTimecode timecode = { 0 };
  HsTime time;

  /* What the timecode type has no room for, such as frame 47, stays text. */
  if (!hs_time_parse (text, &time, NULL))
    return string_value (in, text);
  hs_timecode_set_time (&timecode, time);
  return typed_value (in, HS_TYPE_TIMECODE, &timecode, sizeof timecode, text);
}

static HsArriValue
read_area (Input *in)
{
  int32_t n[4]; /* left, top, width, height */

  for (size_t i = 0; i < G_N_ELEMENTS (n); i++)
    n[i] = (int32_t) hs_reader_unsigned (&in->reader, in->field->size / 4);

  const HsBox box = { n[0], n[1], (int32_t) CLAMP ((int64_t) n[0] + n[2] - 1, INT32_MIN, INT32_MAX),
                      (int32_t) CLAMP ((int64_t) n[1] + n[3] - 1, INT32_MIN, INT32_MAX) };
  return typed_value (in, HS_TYPE_BOX2I, &box, sizeof box,
                      g_strdup_printf (_ ("%d × %d at (%d, %d)"), n[2], n[3], n[0], n[1]));
}

static HsArriValue
read_range (Input *in)
{
  const int32_t ends[] = { (uint16_t) in->raw, (uint16_t) (in->raw >> 16) };
  return typed_value (in, HS_TYPE_V2I, ends, sizeof ends,
                      g_strdup_printf ("%d – %d", ends[0], ends[1]));
}

/* RDD 30 leaves open whether south and west are also negative numbers, so either sign counts. */
static HsArriValue
read_coordinate (Input *in)
{
  const char *letters = in->field->kind == HS_ARRI_KIND_LATITUDE ? "NS" : "EW";
  const uint32_t hemisphere = hs_reader_u32 (&in->reader);
  const int32_t stored = hs_reader_i32 (&in->reader);
  const gboolean negative = hemisphere == 1 || stored < 0;
  const double degrees = fabs (stored / 1e7);

  if (hemisphere > 1 || stored == -1)
    return no_number (in, _ ("unset"));
  return double_value (
      in, negative ? -degrees : degrees,
      g_strdup_printf ("%s° %c", hs_number_rounded (degrees, 7).text, letters[negative]));
}

static HsArriValue (*const readers[HS_ARRI_N_KINDS]) (Input *in) = {
  [HS_ARRI_KIND_INTEGER] = read_integer,
  [HS_ARRI_KIND_CHOICE] = read_choice,
  [HS_ARRI_KIND_THOUSANDTHS] = read_fraction,
  [HS_ARRI_KIND_TENTHS] = read_fraction,
  [HS_ARRI_KIND_LEVEL] = read_level,
  [HS_ARRI_KIND_EXPOSURE_TIME] = read_exposure_time,
  [HS_ARRI_KIND_DENSITY] = read_density,
  [HS_ARRI_KIND_FOCUS] = read_focus,
  [HS_ARRI_KIND_T_STOP] = read_t_stop,
  [HS_ARRI_KIND_FLOATS] = read_floats,
  [HS_ARRI_KIND_TEXT] = read_text,
  [HS_ARRI_KIND_CAMERA_ID] = read_camera_id,
  [HS_ARRI_KIND_HEX_NUMBER] = read_hex_number,
  [HS_ARRI_KIND_HEX_BYTES] = read_hex_bytes,
  [HS_ARRI_KIND_UUID] = read_uuid,
  [HS_ARRI_KIND_DATE] = read_date,
  [HS_ARRI_KIND_TIME] = read_time,
  [HS_ARRI_KIND_TIME_OFFSET] = read_time_offset,
  [HS_ARRI_KIND_TIMECODE] = read_timecode,
  [HS_ARRI_KIND_AREA] = read_area,
  [HS_ARRI_KIND_RANGE] = read_range,
  [HS_ARRI_KIND_LATITUDE] = read_coordinate,
  [HS_ARRI_KIND_LONGITUDE] = read_coordinate,
};

/* A value of the field's own type, read from a header of zeros, with the text @why. */
static HsArriValue
no_value (const HsArriField *field, const char *why)
{
  static const HsArriHeader blank = { .size = HS_ARRI_HEADER_SIZE };
  Input in = { field, &blank, blank.bytes, hs_arri_header_at (&blank, 0), 1 };
  HsArriValue value = readers[field->kind](&in);

  g_free (value.text);
  return (HsArriValue){ value.attribute, g_strdup (why), TRUE };
}

HsArriValue
hs_arri_value_read (const HsArriField *field, const HsArriHeader *header)
{
  HsReader reader = hs_arri_header_at (header, field->offset);
  Input in = { field, header, .reader = reader };

  in.bytes = hs_reader_bytes (&reader, field->size);
  reader = in.reader;
  in.raw = hs_reader_unsigned (&reader, MIN (field->size, sizeof in.raw));
  if (field->mask != 0)
    in.raw = (in.raw & field->mask) >> g_bit_nth_lsf (field->mask, -1);

  /* A focus distance of all ones is infinity (6.1.5). */
  if (field->kind != HS_ARRI_KIND_FOCUS
      && hs_arri_header_is_unset (header, field->offset, field->size))
    return no_value (field, _ ("unset"));
  if (in.raw == 0 && (field->flags & HS_ARRI_FIELD_ZERO_UNKNOWN) != 0)
    return no_value (field, _ ("unknown"));
  return readers[field->kind](&in);
}
