#include "arriraw/properties.h"

#include "arriraw/values.h"
#include "meta/property.h"

#define MAX_RAW_SHOWN 16

/* RDD 30 has four 16-bit lag fields, but later cameras write four bytes in their place. */
static HsArriField
as_stored (const HsArriField *field, const HsArriHeader *header)
{
  const uint32_t first_type = hs_arri_header_u32 (header, HS_ARRI_LAGS) & 0xffff;
  HsArriField stored = *field;

  if ((field->flags & HS_ARRI_FIELD_LAG) != 0
      && (hs_arri_header_is_later (header) || (first_type > 0xff && first_type != 0xffff)))
    {
      stored.offset = HS_ARRI_LAGS + (field->offset - HS_ARRI_LAGS) / 2;
      stored.size = 1;
    }
  return stored;
}

static char *
raw_text (const HsArriField *field, const HsArriHeader *header)
{
  HsReader reader = hs_arri_header_at (header, field->offset);
  GString *text = g_string_new (NULL);

  for (uint32_t i = 0; i < MIN (field->size, MAX_RAW_SHOWN); i++)
    g_string_append_printf (text, "%s%02X", i > 0 ? " " : "", hs_reader_u8 (&reader));
  if (field->size > MAX_RAW_SHOWN)
    g_string_append (text, " …");
  else if (field->size <= 4 && field->kind >= HS_ARRI_KIND_INTEGER
           && field->kind <= HS_ARRI_KIND_T_STOP)
    {
      reader = hs_arri_header_at (header, field->offset);
      g_string_append_printf (text, " (%u)", (uint32_t) hs_reader_unsigned (&reader, field->size));
    }
  return g_string_free (text, FALSE);
}

static char *
describe (const HsArriField *field, const HsArriHeader *header, uint32_t subheader)
{
  g_autofree char *raw = raw_text (field, header);
  GString *text = g_string_new (_ (field->meaning));

  g_string_append_c (text, '\n');
  g_string_append_printf (text, _ ("Stored as %s at offset 0x%03X"), raw, field->offset);
  if ((field->flags & HS_ARRI_FIELD_LATER) != 0)
    g_string_append_printf (text, " · %s", _ ("added by cameras after RDD 30"));
  else
    g_string_append_printf (text, " · RDD 30, 6.1.%u", subheader + 1);
  return g_string_free (text, FALSE);
}

GPtrArray *
hs_arri_properties_new (const HsArriHeader *header, const char *const *names)
{
  GPtrArray *properties = hs_properties_new ();

  for (size_t i = 0; i < hs_arri_n_fields; i++)
    {
      const HsArriField field = as_stored (&hs_arri_fields[i], header);
      if ((names != NULL && !g_strv_contains (names, field.name))
          || !hs_arri_header_covers (header, field.offset, field.size)
          || (field.record != 0 && hs_arri_header_is_unset (header, field.record, 4)))
        continue;

      const uint32_t subheader = hs_arri_subheader_of (field.offset);
      const HsArriValue value = hs_arri_value_read (&field, header);
      HsProperty *property = hs_property_new (value.attribute, value.text,
                                              g_strdup (_ (hs_arri_subheaders[subheader].title)),
                                              subheader, describe (&field, header, subheader));

      property->unset = value.unset;
      g_ptr_array_add (properties, property);
    }
  return properties;
}
