#include "meta/value-json.h"

#include "base/json.h"
#include "meta/format.h"
#include "meta/timecode.h"

static void
write_hex (GString *json, const uint8_t *data, size_t size)
{
  g_autofree char *hex = hs_text_hex (data, size);
  hs_json_string (json, hex);
  hs_json_string_member (json, "encoding", "hex");
}

static void
write_string (const HsAttribute *self, GString *json)
{
  const HsKnownAttribute *known = hs_catalogue_find (self->name);
  const HsUnit unit = known != NULL ? known->unit : HS_UNIT_NONE;
  g_autofree char *text = unit == HS_UNIT_UUID ? hs_uuid_to_text (self->data, self->size) : NULL;

  if (text == NULL && unit != HS_UNIT_DIGEST && unit != HS_UNIT_PADDING
      && hs_attribute_is_text (self))
    text = g_strndup ((const char *) self->data, self->size);
  if (text != NULL)
    hs_json_string (json, text);
  else
    write_hex (json, self->data, self->size);
}

static void
write_numbers (const HsAttribute *self, GString *json)
{
  const HsTypeInfo *info = hs_type_info (self->type);
  const gboolean single = info->size == hs_scalar_size (info->scalar);
  HsReader reader = hs_attribute_reader (self);

  if (!single)
    hs_json_open (json, '[');
  while (hs_reader_remaining (&reader) > 0)
    hs_json_number (json, hs_scalar_read_text (info->scalar, &reader));
  if (!single)
    hs_json_close (json, ']');
}

static void
write_list (const HsAttribute *self, GString *json)
{
  HsReader reader = hs_attribute_reader (self);
  HsChannelEntry channel;
  const uint8_t *item;
  size_t size;

  hs_json_open (json, '[');
  while (self->type == HS_TYPE_CHLIST && hs_chlist_next (&reader, &channel))
    {
      hs_json_open (json, '{');
      hs_json_string_member (json, "name", channel.name);
      hs_json_string_member (json, "type", hs_pixel_type_name (channel.pixel_type));
      hs_json_integer_member (json, "x_sampling", channel.x_sampling);
      hs_json_integer_member (json, "y_sampling", channel.y_sampling);
      hs_json_close (json, '}');
    }
  while (self->type == HS_TYPE_STRING_VECTOR
         && (item = hs_string_vector_next (&reader, &size)) != NULL)
    {
      g_autofree char *text = memchr (item, 0, size) == NULL ? g_strndup ((const char *) item, size)
                                                             : hs_text_printable_bytes (item, size);
      hs_json_string (json, text);
    }
  hs_json_close (json, ']');
}

static void
write_record (const HsAttribute *self, GString *json)
{
  HsReader reader = hs_attribute_reader (self);
  const uint32_t first = hs_reader_u32 (&reader);
  const uint32_t second = hs_reader_u32 (&reader);

  hs_json_open (json, '{');
  if (self->type == HS_TYPE_TIMECODE)
    {
      g_autofree char *time = hs_timecode_to_text ((HsTimecode){ first, second });
      hs_json_string_member (json, "time", time);
      hs_json_integer_member (json, "time_and_flags", first);
      hs_json_integer_member (json, "user_data", second);
    }
  else if (self->type == HS_TYPE_RATIONAL)
    {
      hs_json_integer_member (json, "n", (int32_t) first);
      hs_json_integer_member (json, "d", second);
    }
  else
    {
      hs_json_integer_member (json, "width", first);
      hs_json_integer_member (json, "height", second);
    }
  if (self->type == HS_TYPE_TILEDESC)
    hs_json_integer_member (json, "mode", hs_reader_u8 (&reader));
  hs_json_close (json, '}');
}

void
hs_attribute_write_json (const HsAttribute *self, GString *json)
{
  const HsTypeInfo *info = hs_type_info (self->type);

  hs_json_key (json, "value");
  switch (self->type)
    {
    case HS_TYPE_STRING:
      write_string (self, json);
      break;
    case HS_TYPE_CHLIST:
    case HS_TYPE_STRING_VECTOR:
      write_list (self, json);
      break;
    case HS_TYPE_PREVIEW:
    case HS_TYPE_RATIONAL:
    case HS_TYPE_TILEDESC:
    case HS_TYPE_TIMECODE:
      write_record (self, json);
      break;
    default:
      if (info->scalar != HS_SCALAR_NONE)
        write_numbers (self, json);
      else if (info->choices != NULL)
        hs_json_integer (json, self->data[0]);
      else
        write_hex (json, self->data, self->size);
    }
}

void
hs_property_write_json (const HsProperty *self, GString *json)
{
  hs_json_string_member (json, "type", self->attribute->type_name);
  if (self->unset)
    hs_json_string_member (json, "value", NULL);
  else
    hs_attribute_write_json (self->attribute, json);
  hs_json_string_member (json, "text", self->text);
}
