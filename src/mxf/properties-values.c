#include "meta/format.h"
#include "mxf/properties-private.h"

#include <inttypes.h>

#define MAX_WORDED 32 /* elements of a list */
#define SECONDS_A_DAY 86400

static HsMxfValue
plain (HsAttribute *attribute)
{
  return (HsMxfValue){ attribute, hs_attribute_to_text (attribute, FALSE) };
}

HsMxfValue
hs_mxf_value_typed (HsType type, const void *data, size_t size)
{
  return plain (hs_attribute_new_typed ("", type, data, size));
}

HsMxfValue
hs_mxf_value_worded (HsMxfValue value, char *text)
{
  g_free (value.text);
  return (HsMxfValue){ value.attribute, text };
}

HsMxfValue
hs_mxf_value_string (const char *text)
{
  return plain (hs_attribute_new_string ("", text));
}

HsMxfValue
hs_mxf_value_take_string (char *text)
{
  g_autofree char *taken = text;
  return hs_mxf_value_string (taken);
}

HsMxfValue
hs_mxf_value_count (uint64_t count)
{
  return hs_mxf_value_typed (HS_TYPE_UNSIGNED_LONG, &count, sizeof count);
}

/* Attributes have no signed type of 64 bits. */
HsMxfValue
hs_mxf_value_integer (int64_t number)
{
  if (number >= 0)
    return hs_mxf_value_count ((uint64_t) number);
  return number >= INT32_MIN ? plain (hs_attribute_new_int ("", (int32_t) number))
                             : hs_mxf_value_take_string (g_strdup_printf ("%" PRId64, number));
}

HsMxfValue
hs_mxf_value_rational (HsRational rational, const char *unit)
{
  const HsMxfValue value = hs_mxf_value_typed (HS_TYPE_RATIONAL, &rational, sizeof rational);

  if (rational.d == 0)
    return value;
  return hs_mxf_value_worded (
      value, rational.d == 1 ? g_strdup_printf ("%d%s", rational.n, unit)
                             : g_strdup_printf (
                                 "%s%s (%d/%u)",
                                 hs_number_significant ((double) rational.n / rational.d, 5).text,
                                 unit, rational.n, rational.d));
}

HsMxfValue
hs_mxf_value_bytes (const uint8_t *data, size_t size)
{
  return plain (hs_attribute_new ("", "opaque", data, size));
}

static char *
label_text (const HsUl *ul)
{
  g_autofree char *name = hs_label_name (ul);
  g_autofree char *digits = hs_ul_to_text (ul);

  return name != NULL ? g_strdup_printf ("%s · %s", name, digits) : g_steal_pointer (&digits);
}

HsMxfValue
hs_mxf_value_label (const HsUl *ul)
{
  return hs_mxf_value_worded (hs_mxf_value_take_string (hs_ul_to_text (ul)), label_text (ul));
}

HsMxfList
hs_mxf_list_new (void)
{
  return (HsMxfList){ g_byte_array_new (), g_string_new (NULL) };
}

void
hs_mxf_list_add (HsMxfList *list, const char *element, const char *words)
{
  hs_append_unsigned (list->bytes, strlen (element), 4);
  g_byte_array_append (list->bytes, (const uint8_t *) element, (guint) strlen (element));
  if (list->length <= MAX_WORDED)
    g_string_append_printf (list->text, "%s%s", list->length > 0 ? "; " : "",
                            list->length < MAX_WORDED ? words : "…");
  list->length++;
}

HsMxfValue
hs_mxf_list_end (HsMxfList *list)
{
  g_autoptr (GByteArray) bytes = list->bytes;

  if (list->length == 0)
    g_string_append (list->text, _ ("none"));
  return (HsMxfValue){ hs_attribute_new_typed ("", HS_TYPE_STRING_VECTOR,
                                               bytes->len > 0 ? bytes->data : (const void *) "",
                                               bytes->len),
                       g_string_free (list->text, FALSE) };
}

HsMxfValue
hs_mxf_value_labels (const GArray *uls)
{
  HsMxfList list = hs_mxf_list_new ();

  for (guint i = 0; i < uls->len; i++)
    {
      g_autofree char *digits = hs_ul_to_text (&g_array_index (uls, HsUl, i));
      g_autofree char *words = i < MAX_WORDED ? label_text (&g_array_index (uls, HsUl, i)) : NULL;
      hs_mxf_list_add (&list, digits, words);
    }
  return hs_mxf_list_end (&list);
}

char *
hs_mxf_timecode_text (HsMxfTimecode timecode)
{
  if (timecode.base <= 0 || timecode.start < 0 || timecode.start / timecode.base >= SECONDS_A_DAY)
    return NULL;

  const HsTime time = hs_time_from_count (timecode.start, timecode.base,
                                          timecode.drop_frame && timecode.base % 30 == 0);
  return g_strdup_printf ("%02u:%02u:%02u%c%02u", time.hours, time.minutes, time.seconds,
                          time.drop_frame ? ';' : ':', time.frames);
}
