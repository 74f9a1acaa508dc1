#include "exr/header.h"

#include "base/limits.h"
#include "exr/chunks.h"

#define FIRST_READ ((size_t) 8 << 10)
#define KNOWN_FLAGS (HS_EXR_TILED | HS_EXR_LONG_NAMES | HS_EXR_DEEP | HS_EXR_MULTIPART)
#define PREAMBLE 8 /* the magic number and the version field */

/* Parses as much of the start of a file as has been read. */
typedef struct
{
  HsReader reader;
  uint64_t file_size;
  size_t n_attributes;
} Parser;

static void
part_free (void *data)
{
  HsExrPart *part = data;
  hs_part_clear (&part->image);
  g_free (part);
}

void
hs_exr_free (HsExrFile *self)
{
  g_ptr_array_unref (self->parts);
  g_free (self);
}

static gboolean
fail_header_limit (GError **error)
{
  return hs_fail (error, HS_ERROR_LIMIT, _ ("the header is larger than the limit of %d MiB"),
                  HS_MAX_EXR_HEADER >> 20);
}

/* Running out of bytes is no error here: the caller sees `overrun` and reads more. */
static gboolean
parse_attributes (Parser *parser, HsAttributes *attributes, GError **error)
{
  HsReader *reader = &parser->reader;

  for (;;)
    {
      const size_t start = reader->position;
      const char *name = hs_reader_string (reader, HS_MAX_NAME);
      if (name != NULL && name[0] == '\0')
        return TRUE;

      const char *type = name != NULL ? hs_reader_string (reader, HS_MAX_NAME) : NULL;
      const int32_t size = type != NULL ? hs_reader_i32 (reader) : 0;
      if (reader->overrun)
        return TRUE;
      if (type == NULL)
        return hs_fail (error, HS_ERROR_DAMAGED,
                        _ ("the attribute at byte %zu has a name or type longer than %d bytes"),
                        start, HS_MAX_NAME);
      if (size < 0)
        return hs_fail (error, HS_ERROR_DAMAGED, _ ("attribute %s has a negative size, %d"), name,
                        size);
      if ((uint64_t) size > parser->file_size - reader->position)
        return hs_fail (error, HS_ERROR_DAMAGED,
                        ngettext ("the file ends inside attribute %s, which should have %d byte",
                                  "the file ends inside attribute %s, which should have %d bytes",
                                  (gulong) size),
                        name, size);
      if (reader->position + (size_t) size > HS_MAX_EXR_HEADER)
        return fail_header_limit (error);
      if (++parser->n_attributes > HS_MAX_ATTRIBUTES)
        return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more attributes than the limit of %d"),
                        HS_MAX_ATTRIBUTES);

      const uint8_t *value = hs_reader_bytes (reader, (size_t) size);
      if (value == NULL)
        return TRUE;
      hs_attributes_append (attributes, hs_attribute_new (name, type, value, (size_t) size));
    }
}

static gboolean
parse_headers (Parser *parser, HsExrFile *self, GError **error)
{
  HsReader *reader = &parser->reader;

  if (hs_reader_u32 (reader) != HS_EXR_MAGIC)
    return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, _ ("this is not an OpenEXR file"));
  self->version = hs_reader_u32 (reader);
  if (!reader->overrun && (self->version & ~(uint32_t) KNOWN_FLAGS) != HS_EXR_VERSION)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("its version field, 0x%x, is not one that OpenEXR 3 defines"),
                    self->version);

  do
    {
      HsExrPart *part = g_new0 (HsExrPart, 1);
      part->image.attributes = hs_attributes_new ();
      g_ptr_array_add (self->parts, part);
      if (!parse_attributes (parser, part->image.attributes, error))
        return FALSE;
      /* An empty header ends the list. */
      if (self->parts->len > 1 && hs_attributes_length (part->image.attributes) == 0)
        {
          g_ptr_array_remove (self->parts, part);
          break;
        }
      if (self->parts->len > HS_MAX_PARTS)
        return hs_fail (error, HS_ERROR_LIMIT, _ ("there are more parts than the limit of %d"),
                        HS_MAX_PARTS);
    }
  while ((self->version & HS_EXR_MULTIPART) && !reader->overrun);
  self->header_size = reader->position;
  return TRUE;
}

static gboolean
read_headers (HsExrFile *self, const HsSource *source, GError **error)
{
  g_autofree uint8_t *bytes = NULL;
  size_t have = 0;

  for (size_t want = FIRST_READ;; want = MIN (want * 8, HS_MAX_EXR_HEADER))
    {
      const size_t size = hs_source_available (source, 0, want);
      bytes = g_realloc (bytes, size + 1);
      if (!hs_source_read (source, have, bytes + have, size - have, error))
        return FALSE;
      have = size;

      Parser parser = { hs_reader_new (bytes, size), source->stamp.size, 0 };
      g_ptr_array_set_size (self->parts, 0);
      if (!parse_headers (&parser, self, error))
        return FALSE;
      if (!parser.reader.overrun)
        return TRUE;
      if (size == source->stamp.size)
        return hs_fail (error, HS_ERROR_DAMAGED,
                        ngettext ("the file ends inside its header, after %zu byte",
                                  "the file ends inside its header, after %zu bytes", size),
                        size);
      if (want == HS_MAX_EXR_HEADER)
        return fail_header_limit (error);
    }
}

HsExrFile *
hs_exr_read (const HsSource *source, GError **error)
{
  g_autoptr (HsExrFile) self = g_new0 (HsExrFile, 1);

  self->parts = g_ptr_array_new_with_free_func (part_free);
  if (!read_headers (self, source, error))
    return NULL;
  if (hs_attributes_have_aces_flag (hs_exr_part (self, 0)->image.attributes)
      && self->parts->len == 1 && self->header_size > PREAMBLE + HS_MAX_ACES_HEADER)
    {
      hs_error_set (error, HS_ERROR_LIMIT,
                    _ ("the header is larger than the %d bytes that ST 2065-4, 6.5.1 allows"),
                    HS_MAX_ACES_HEADER);
      return NULL;
    }

  self->chunks_offset = self->header_size;
  for (guint i = 0; i < self->parts->len; i++)
    {
      HsExrPart *part = self->parts->pdata[i];
      if (!hs_exr_part_lay_out (part, self->version, error))
        {
          if (self->parts->len > 1)
            g_prefix_error (error, _ ("part %u: "), i);
          return NULL;
        }
      part->table_offset = self->chunks_offset;
      self->chunks_offset += part->n_chunks * sizeof (uint64_t);
    }
  return hs_exr_find_least_size (self, source, &self->least_size, error) ? g_steal_pointer (&self)
                                                                         : NULL;
}

gboolean
hs_exr_is_aces_container (const HsExrFile *self)
{
  return hs_exr_has_plain_lines (self)
         && hs_attributes_have_aces_flag (hs_exr_part (self, 0)->image.attributes);
}

void
hs_exr_append_headers (GByteArray *bytes, uint32_t version, const GPtrArray *headers)
{
  hs_append_unsigned (bytes, HS_EXR_MAGIC, sizeof (uint32_t));
  hs_append_unsigned (bytes, version, sizeof version);
  for (guint part = 0; part < headers->len; part++)
    {
      for (size_t i = 0; i < hs_attributes_length (headers->pdata[part]); i++)
        {
          const HsAttribute *attribute = hs_attributes_at (headers->pdata[part], i);
          hs_append_string (bytes, attribute->name);
          hs_append_string (bytes, attribute->type_name);
          hs_append_unsigned (bytes, attribute->size, sizeof (int32_t));
          g_byte_array_append (bytes, attribute->data, (guint) attribute->size);
        }
      hs_append_string (bytes, "");
    }
  if (version & HS_EXR_MULTIPART)
    hs_append_string (bytes, "");
}

static gboolean
has_long_name (const HsAttribute *attribute)
{
  HsReader reader = hs_attribute_reader (attribute);
  HsChannelEntry channel;

  while (attribute->type == HS_TYPE_CHLIST && hs_chlist_next (&reader, &channel))
    if (strlen (channel.name) > HS_MAX_SHORT_NAME)
      return TRUE;
  return strlen (attribute->name) > HS_MAX_SHORT_NAME
         || strlen (attribute->type_name) > HS_MAX_SHORT_NAME;
}

gboolean
hs_exr_has_long_names (const GPtrArray *headers)
{
  for (guint part = 0; part < headers->len; part++)
    for (size_t i = 0; i < hs_attributes_length (headers->pdata[part]); i++)
      if (has_long_name (hs_attributes_at (headers->pdata[part], i)))
        return TRUE;
  return FALSE;
}
