#include "mxf/klv.h"

#include "exr/header.h"
#include "mxf/partition.h"

HsUl
hs_ul_from_hex (const char *hex)
{
  HsUl ul = { { 0 } };
  size_t digits = 0;

  for (; *hex != '\0' && digits / 2 < HS_UL_SIZE; hex++)
    if (*hex != '.')
      {
        ul.bytes[digits / 2] |=
            (uint8_t) (g_ascii_xdigit_value (*hex) * (digits % 2 == 0 ? 16 : 1));
        digits++;
      }
  return ul;
}

char *
hs_ul_to_text (const HsUl *self)
{
  GString *text = g_string_new (NULL);

  for (size_t i = 0; i < HS_UL_SIZE; i++)
    g_string_append_printf (text, "%s%02x", i > 0 && i % 4 == 0 ? "." : "", self->bytes[i]);
  return g_string_free (text, FALSE);
}

GArray *
hs_reader_uls (HsReader *self)
{
  GArray *uls = g_array_new (FALSE, FALSE, sizeof (HsUl));
  const uint64_t count = hs_reader_big (self, 4), size = hs_reader_big (self, 4);

  while (size == HS_UL_SIZE && uls->len < count && hs_reader_remaining (self) >= HS_UL_SIZE)
    g_array_append_vals (uls, hs_reader_bytes (self, HS_UL_SIZE), 1);
  return uls;
}

HsKlvStatus
hs_klv_parse (HsReader *reader, HsKlv *klv)
{
  *klv = (HsKlv){ .offset = reader->position };
  klv->key = hs_reader_ul (reader);
  klv->length = hs_reader_u8 (reader);
  if (reader->overrun)
    return HS_KLV_END;
  if (!hs_ul_is (&klv->key, "\x06\x0e\x2b\x34") || klv->length == 0x80 || klv->length > 0x88)
    return HS_KLV_INVALID;
  if (klv->length > 0x80)
    klv->length = hs_reader_big (reader, klv->length - 0x80);
  if (reader->overrun)
    return HS_KLV_END;
  klv->value_offset = reader->position;

  HsReader value = *reader;
  klv->first_word = hs_reader_u32 (&value);
  return klv->length <= INT64_MAX ? HS_KLV_FOUND : HS_KLV_INVALID;
}

HsKlvStatus
hs_klv_read (const HsSource *source, uint64_t offset, HsKlv *klv, GError **error)
{
  uint8_t bytes[HS_KLV_MAX_LEADER + sizeof klv->first_word];
  HsReader reader = hs_reader_new (bytes, hs_source_available (source, offset, sizeof bytes));

  if (!hs_source_read (source, offset, bytes, reader.size, error))
    return HS_KLV_FAILED;

  const HsKlvStatus status = hs_klv_parse (&reader, klv);
  klv->offset += offset;
  klv->value_offset += offset;
  return status;
}

gboolean
hs_klv_is_partition (const HsKlv *self)
{
  return hs_ul_is (&self->key, HS_KEY_PARTITION) && self->key.bytes[13] >= HS_PARTITION_HEADER
         && self->key.bytes[13] <= HS_PARTITION_FOOTER;
}

gboolean
hs_klv_holds_image (const HsKlv *self)
{
  /* 0x05 is the picture item of a content package (ST 326). */
  return hs_ul_is (&self->key, HS_KEY_ELEMENT)
         && (self->key.bytes[12] == HS_ELEMENT_PICTURE || self->key.bytes[12] == 0x05)
         && self->first_word == HS_EXR_MAGIC;
}

gboolean
hs_klv_is_unmeasured (const HsKlv *self)
{
  return self->length == 0 && hs_klv_holds_image (self);
}

gboolean
hs_klv_is_aces_element (const HsKlv *self)
{
  return hs_ul_is (&self->key, HS_KEY_ELEMENT) && self->key.bytes[12] == HS_ELEMENT_PICTURE
         && (self->key.bytes[14] == HS_ELEMENT_ACES_FRAME
             || self->key.bytes[14] == HS_ELEMENT_ACES_CLIP);
}
