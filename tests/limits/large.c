#include "limits/large.h"

#include "support/exr-builder.h"

#include <stdio.h>

enum
{
  HALF_GREY = 0x31c3,
  VERSION = 2,
  MULTIPART = 0x1000,
};

static void
add_text (GByteArray *header, const char *name, const char *text)
{
  builder_add_attribute (header, name, "string", text, strlen (text));
}

static void
add_channels (GByteArray *header, uint32_t more)
{
  g_autoptr (GByteArray) list = g_byte_array_new ();

  for (uint32_t i = 0; i < 3 + more; i++)
    {
      g_autofree char *name = i < 3 ? g_strndup (&"BGR"[i], 1) : g_strdup_printf ("pass%04u.Z", i);

      g_byte_array_append (list, (const uint8_t *) name, (guint) strlen (name) + 1);
      g_byte_array_append (list, (const uint8_t *) (const int32_t[]){ 1, 0, 1, 1 }, 16);
    }
  g_byte_array_append (list, (const uint8_t *) "", 1);
  builder_add_attribute (header, "channels", "chlist", list->data, list->len);
}

static void
add_part (GByteArray *header, const LargeSpec *spec, uint32_t part)
{
  static const float aces[] = { 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f };
  const HsBox window = { 0, 0, spec->width - 1, spec->height - 1 };
  char name[32];

  if (spec->aces)
    builder_add_attribute (header, "acesImageContainerFlag", "int", &(int32_t){ 1 }, 4);
  builder_add_attribute (header, "chromaticities", "chromaticities", aces, sizeof aces);
  add_channels (header, spec->more_channels);
  builder_add_attribute (header, "compression", "compression", "", 1);
  builder_add_attribute (header, "dataWindow", "box2i", &window, sizeof window);
  builder_add_attribute (header, "displayWindow", "box2i", &window, sizeof window);
  builder_add_attribute (header, "lineOrder", "lineOrder", "", 1);
  builder_add_attribute (header, "pixelAspectRatio", "float", &(float){ 1 }, 4);
  builder_add_attribute (header, "screenWindowCenter", "v2f", (const float[]){ 0, 0 }, 8);
  builder_add_attribute (header, "screenWindowWidth", "float", &(float){ 1 }, 4);
  for (uint32_t i = 0; i < spec->more_attributes; i++)
    {
      g_snprintf (name, sizeof name, "%s%u.value%u", spec->prefix != NULL ? spec->prefix : "vendor",
                  i / 10, i % 10);
      builder_add_attribute (header, name, "float", &(float){ (float) i / 7 }, 4);
    }
  if (spec->more_parts > 0)
    {
      g_snprintf (name, sizeof name, "part%u", part);
      add_text (header, "name", name);
      add_text (header, "type", "scanlineimage");
      builder_add_attribute (header, "chunkCount", "int", &spec->height, 4);
    }
  if (spec->header_size > 0)
    {
      const size_t size = spec->header_size - header->len - sizeof "free\0string\0size";
      g_autofree char *zeros = g_malloc0 (size);
      builder_add_attribute (header, "free", "string", zeros, size);
    }
  g_byte_array_append (header, (const uint8_t *) "", 1);
}

static void
put (FILE *file, const void *data, size_t size)
{
  g_assert_cmpuint (fwrite (data, 1, size, file), ==, size);
}

static void
put_lines (FILE *file, const LargeSpec *spec)
{
  const uint32_t n_samples = (uint32_t) spec->width * (3 + spec->more_channels);
  const uint32_t n_lines = (uint32_t) spec->height * (1 + spec->more_parts);
  const size_t leader_size = spec->more_parts > 0 ? 12 : 8,
               line_size = n_samples * sizeof (uint16_t);
  const uint64_t first = (uint64_t) ftello (file) + n_lines * sizeof (uint64_t);
  g_autofree uint16_t *line = g_malloc (line_size);

  for (uint32_t i = 0; i < n_samples; i++)
    line[i] = HALF_GREY;
  for (uint32_t i = 0; i < n_lines; i++)
    put (file, &(uint64_t){ first + i * (leader_size + line_size) }, 8);
  for (uint32_t i = 0; i < n_lines; i++)
    {
      const uint32_t leader[] = { i / (uint32_t) spec->height, i % (uint32_t) spec->height,
                                  (uint32_t) line_size };

      put (file, spec->more_parts > 0 ? leader : leader + 1, leader_size);
      if (spec->hollow && i + 1 < n_lines)
        g_assert_no_errno (fseeko (file, (off_t) line_size, SEEK_CUR));
      else
        put (file, line, line_size);
    }
}

char *
large_write (const char *name, LargeSpec spec)
{
  g_autoptr (GByteArray) header = g_byte_array_new ();
  char *path = support_path (name);
  FILE *file = fopen (path, "wbe");

  g_assert_nonnull (file);
  spec.width = spec.width > 0 ? spec.width : 64;
  spec.height = spec.height > 0 ? spec.height : 64;
  for (uint32_t part = 0; part <= spec.more_parts; part++)
    add_part (header, &spec, part);
  if (spec.more_parts > 0)
    g_byte_array_append (header, (const uint8_t *) "", 1);
  put (file, (const int32_t[]){ 20000630, VERSION | (spec.more_parts > 0 ? MULTIPART : 0) }, 8);
  put (file, header->data, header->len);
  put_lines (file, &spec);
  g_assert_no_errno (fclose (file));
  return path;
}
