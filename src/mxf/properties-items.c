#include "meta/format.h"
#include "mxf/properties-private.h"

#define CHROMATICITY_UNITS 50000.0
#define LUMINANCE_UNITS 10000.0
#define HALF_FLOAT_DEPTH 253 /* ST 2065-5, Table 15 */

static char *
reference_text (const HsMxfMetadata *metadata, GHashTable *paths, const HsUl *uid)
{
  const HsMxfSet *target = hs_mxf_metadata_resolve (metadata, uid);
  const char *path = g_hash_table_lookup (paths, target);
  g_autofree char *digits = hs_uuid_to_text (uid->bytes, HS_UL_SIZE);

  return path != NULL     ? g_strdup (path)
         : target != NULL ? g_steal_pointer (&digits)
                          : g_strdup_printf (_ ("%s (missing)"), digits);
}

/* The number of elements, if the rest of @reader is a batch of that size; else -1. */
static int64_t
read_batch (HsReader *reader, uint64_t element_size)
{
  if (hs_reader_remaining (reader) < 8)
    return -1;

  const uint64_t count = hs_reader_big (reader, 4);
  const uint64_t size = hs_reader_big (reader, 4);
  return (size == element_size || count == 0)
                 && count * element_size == hs_reader_remaining (reader)
             ? (int64_t) count
             : -1;
}

static HsMxfValue
read_uls (const HsMxfMetadata *metadata, GHashTable *paths, HsMxfType type, HsReader *reader)
{
  if (read_batch (reader, HS_UL_SIZE) < 0)
    return (HsMxfValue){ NULL };

  g_autoptr (GArray) uls = g_array_new (FALSE, FALSE, sizeof (HsUl));
  while (hs_reader_remaining (reader) > 0)
    {
      const HsUl ul = hs_reader_ul (reader);
      g_array_append_val (uls, ul);
    }
  if (type == HS_MXF_LABELS)
    return hs_mxf_value_labels (uls);

  HsMxfList list = hs_mxf_list_new ();
  for (guint i = 0; i < uls->len; i++)
    {
      g_autofree char *text = reference_text (metadata, paths, &g_array_index (uls, HsUl, i));
      hs_mxf_list_add (&list, text, text);
    }
  return hs_mxf_list_end (&list);
}

static HsMxfValue
read_line_map (HsReader *reader)
{
  int32_t lines[2];

  if (read_batch (reader, 4) != G_N_ELEMENTS (lines))
    return (HsMxfValue){ NULL };
  for (size_t i = 0; i < G_N_ELEMENTS (lines); i++)
    lines[i] = (int32_t) hs_reader_big (reader, 4);
  return hs_mxf_value_typed (HS_TYPE_V2I, lines, sizeof lines);
}

/* Writers pad with zeros, or leave what their buffer held after the first. */
static HsMxfValue
read_string (HsReader *reader)
{
  const size_t length = hs_reader_remaining (reader) / 2;
  g_autofree gunichar2 *units = g_new0 (gunichar2, length + 1);

  for (size_t i = 0; i < length; i++)
    units[i] = (gunichar2) hs_reader_big (reader, 2);

  char *text =
      hs_reader_remaining (reader) == 0 ? g_utf16_to_utf8 (units, -1, NULL, NULL, NULL) : NULL;
  return text != NULL ? hs_mxf_value_take_string (text) : (HsMxfValue){ NULL };
}

static HsMxfValue
read_time (HsReader *reader)
{
  uint32_t fields[7];
  uint32_t any = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    any |= fields[i] = (uint32_t) hs_reader_big (reader, i == 0 ? 2 : 1);

  const HsMxfValue value = hs_mxf_value_take_string (
      g_strdup_printf ("%04u-%02u-%02u %02u:%02u:%02u.%03u", fields[0], fields[1], fields[2],
                       fields[3], fields[4], fields[5], 4 * fields[6]));
  return any != 0 ? value : hs_mxf_value_worded (value, g_strdup (_ ("unknown")));
}

static HsMxfValue
read_version (HsReader *reader)
{
  static const char *const releases[] = { NULL,           N_ ("released"), N_ ("debug"),
                                          N_ ("patched"), N_ ("beta"),     N_ ("private build") };
  uint32_t fields[5];

  for (size_t i = 0; i < G_N_ELEMENTS (fields); i++)
    fields[i] = (uint32_t) hs_reader_big (reader, 2);

  g_autofree char *number =
      g_strdup_printf ("%u.%u.%u.%u", fields[0], fields[1], fields[2], fields[3]);
  const HsMxfValue value = hs_mxf_value_take_string (g_strdup_printf ("%s.%u", number, fields[4]));
  if (fields[4] >= G_N_ELEMENTS (releases))
    return value;
  return hs_mxf_value_worded (
      value, fields[4] == 0 ? g_strdup (number)
                            : g_strdup_printf ("%s, %s", number, _ (releases[fields[4]])));
}

static const char *
package_path (GHashTable *paths, const uint8_t *umid)
{
  const char *first = NULL;
  GHashTableIter iter;
  void *set;
  void *path;

  g_hash_table_iter_init (&iter, paths);
  while (g_hash_table_iter_next (&iter, &set, &path))
    {
      const uint8_t kind = ((const HsMxfSet *) set)->kind;
      const HsMxfItem *own = kind == HS_SET_SOURCE_PACKAGE || kind == HS_SET_MATERIAL_PACKAGE
                                 ? hs_mxf_set_find (set, HS_ITEM_PACKAGE_UID)
                                 : NULL;

      if (own != NULL && own->size == HS_UMID_SIZE && memcmp (own->data, umid, HS_UMID_SIZE) == 0
          && (first == NULL || strcmp (path, first) < 0))
        first = path;
    }
  return first;
}

static HsMxfValue
read_umid (GHashTable *paths, const HsMxfItem *item, HsReader *reader)
{
  const HsUl kind = hs_reader_ul (reader);
  const HsUl material = hs_reader_ul (reader);
  g_autofree char *start = hs_ul_to_text (&kind);
  g_autofree char *end = hs_ul_to_text (&material);
  const HsMxfValue value = hs_mxf_value_take_string (g_strconcat (start, ".", end, NULL));
  const char *package = item->id != HS_ITEM_PACKAGE_UID ? package_path (paths, item->data) : NULL;

  if (value.text[strspn (value.text, "0.")] == '\0')
    return hs_mxf_value_worded (value, g_strdup (_ ("none")));
  return package != NULL
             ? hs_mxf_value_worded (value, g_strdup_printf ("%s · %s", package, value.text))
             : value;
}

static HsMxfValue
read_layout (const HsMxfItem *item, HsReader *reader)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const HsMxfValue value = hs_mxf_value_bytes (item->data, item->size);

  for (uint8_t code; hs_reader_remaining (reader) > 0 && (code = hs_reader_u8 (reader)) != 0;)
    {
      const uint8_t depth = hs_reader_u8 (reader);

      if (!g_ascii_isalnum (code))
        return value;
      g_string_append_printf (text, "%s%c ", text->len > 0 ? ", " : "", code);
      if (depth == HALF_FLOAT_DEPTH)
        g_string_append (text, "half");
      else
        g_string_append_printf (text, "%u", depth);
    }
  return text->len > 0 ? hs_mxf_value_worded (value, g_strdup (text->str)) : value;
}

static HsMxfValue
read_chromaticities (const HsMxfItem *item, HsReader *reader)
{
  const size_t count = item->id == HS_ITEM_ACES_DISPLAY_WHITE ? 2 : 6;
  float numbers[6];

  if (item->size != 2 * count)
    return (HsMxfValue){ NULL };

  GString *text = g_string_new (NULL);
  for (size_t i = 0; i < count; i++)
    {
      const double number = (double) hs_reader_big (reader, 2) / CHROMATICITY_UNITS;
      numbers[i] = (float) number;
      g_string_append_printf (text,
                              i % 2 == 1 ? ", %s)"
                              : i > 0    ? " (%s"
                                         : "(%s",
                              hs_number_rounded (number, 5).text);
    }
  return hs_mxf_value_worded (hs_mxf_value_typed (count == 2 ? HS_TYPE_V2F : HS_TYPE_FLOAT_VECTOR,
                                                  numbers, count * sizeof (float)),
                              g_string_free (text, FALSE));
}

static HsMxfValue
read_luminance (HsReader *reader)
{
  const double number = (double) hs_reader_big (reader, 4) / LUMINANCE_UNITS;
  return hs_mxf_value_worded (hs_mxf_value_typed (HS_TYPE_DOUBLE, &number, sizeof number),
                              g_strconcat (hs_number_rounded (number, 4).text, " cd/m²", NULL));
}

static HsMxfValue
read_rational (const HsMxfItem *item, HsReader *reader)
{
  const int32_t n = (int32_t) hs_reader_big (reader, 4);
  const int32_t d = (int32_t) hs_reader_big (reader, 4);

  if (d < 0)
    return hs_mxf_value_take_string (g_strdup_printf ("%d/%d", n, d));
  /* The rate of a sound track counts samples. */
  return hs_mxf_value_rational ((HsRational){ n, (uint32_t) d }, item->id == HS_ITEM_ASPECT_RATIO
                                                                     ? ""
                                                                 : n / 1000 > d ? " Hz"
                                                                                : " fps");
}

/* From the SMPTE types register. */
static const char *
choice_name (HsMxfItemId id, int64_t number)
{
  static const struct
  {
    HsMxfItemId id;
    const char *names[8];
  } choices[] = {
    { HS_ITEM_FRAME_LAYOUT,
      { N_ ("full frame"), N_ ("separate fields"), N_ ("one field"), N_ ("mixed fields"),
        N_ ("segmented frame") } },
    { HS_ITEM_ALPHA_TRANSPARENCY,
      { N_ ("the minimum is transparent"), N_ ("the maximum is transparent") } },
    { HS_ITEM_DROP_FRAME, { N_ ("no"), N_ ("yes") } },
    { HS_ITEM_SCANNING_DIRECTION,
      { N_ ("left to right, top to bottom"), N_ ("right to left, top to bottom"),
        N_ ("left to right, bottom to top"), N_ ("right to left, bottom to top"),
        N_ ("top to bottom, left to right"), N_ ("top to bottom, right to left"),
        N_ ("bottom to top, left to right"), N_ ("bottom to top, right to left") } },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (choices); i++)
    if (choices[i].id == id && (uint64_t) number < G_N_ELEMENTS (choices[i].names))
      return choices[i].names[number];
  return NULL;
}

/* NULL if the number says it all. */
static char *
integer_meaning (const HsMxfSet *set, HsMxfItemId id, int64_t number)
{
  const char *choice = choice_name (id, number);
  int64_t base = 0;
  int64_t drop_frame = 0;

  if (id == HS_ITEM_VERSION)
    return g_strdup_printf ("%u.%u", (uint32_t) number >> 8, (uint32_t) number & 255);
  if (id == HS_ITEM_TRACK_NUMBER && number != 0)
    return g_strdup_printf ("0x%08x", (uint32_t) number);
  if (id != HS_ITEM_START_TIMECODE)
    return choice != NULL ? g_strdup (_ (choice)) : NULL;
  hs_mxf_set_integer (set, HS_ITEM_TIMECODE_BASE, &base);
  hs_mxf_set_integer (set, HS_ITEM_DROP_FRAME, &drop_frame);
  return hs_mxf_timecode_text ((HsMxfTimecode){ number, (int32_t) base, drop_frame != 0 });
}

static HsMxfValue
read_integer (const HsMxfSet *set, const HsMxfItem *item, HsMxfType type, HsReader *reader)
{
  const uint64_t bits = hs_reader_big (reader, item->size);
  const int64_t number = type == HS_MXF_I32 ? (int32_t) bits : (int64_t) bits;
  const HsMxfValue value = type == HS_MXF_I32
                               ? hs_mxf_value_typed (HS_TYPE_INT, &(int32_t){ (int32_t) number }, 4)
                               : hs_mxf_value_integer (number);
  g_autofree char *meaning = integer_meaning (set, item->id, number);

  return meaning != NULL
             ? hs_mxf_value_worded (value, g_strdup_printf ("%s (%s)", meaning, value.text))
             : value;
}

/* Without an attribute if the item does not fit @type. */
static HsMxfValue
read_item (const HsMxfMetadata *metadata, GHashTable *paths, const HsMxfSet *set,
           const HsMxfItem *item, HsMxfType type)
{
  HsReader reader = hs_reader_new (item->data, item->size);
  HsUl ul;

  switch (type)
    {
    case HS_MXF_U8:
    case HS_MXF_U16:
    case HS_MXF_U32:
    case HS_MXF_I32:
    case HS_MXF_I64:
      return read_integer (set, item, type, &reader);
    case HS_MXF_I32S:
      return read_line_map (&reader);
    case HS_MXF_RATIONAL:
      return read_rational (item, &reader);
    case HS_MXF_STRING:
      return read_string (&reader);
    case HS_MXF_TIME:
      return read_time (&reader);
    case HS_MXF_VERSION:
      return read_version (&reader);
    case HS_MXF_UUID:
      return hs_mxf_value_take_string (hs_uuid_to_text (item->data, item->size));
    case HS_MXF_UMID:
      return read_umid (paths, item, &reader);
    case HS_MXF_LABEL:
      ul = hs_reader_ul (&reader);
      return hs_mxf_value_label (&ul);
    case HS_MXF_REFERENCE:
      ul = hs_reader_ul (&reader);
      return hs_mxf_value_take_string (reference_text (metadata, paths, &ul));
    case HS_MXF_LABELS:
    case HS_MXF_REFERENCES:
      return read_uls (metadata, paths, type, &reader);
    case HS_MXF_LAYOUT:
      return read_layout (item, &reader);
    case HS_MXF_CHROMATICITIES:
      return read_chromaticities (item, &reader);
    case HS_MXF_LUMINANCE:
      return read_luminance (&reader);
    default:
      return (HsMxfValue){ NULL };
    }
}

HsMxfValue
hs_mxf_value_of_item (const HsMxfMetadata *metadata, GHashTable *paths, const HsMxfSet *set,
                      const HsMxfItem *item)
{
  const HsMxfType type = hs_mxf_item_info (item->id)->type;
  const size_t size = hs_mxf_type_size (type);
  const HsMxfValue value = size == 0 || size == item->size
                               ? read_item (metadata, paths, set, item, type)
                               : (HsMxfValue){ NULL };

  return value.attribute != NULL ? value : hs_mxf_value_bytes (item->data, item->size);
}
