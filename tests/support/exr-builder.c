#include "support/exr-builder.h"

#include "support/support.h"

static void
append (GByteArray *bytes, const void *data, size_t size)
{
  g_byte_array_append (bytes, data, (guint) size);
}

static void
append_int (GByteArray *bytes, int32_t value)
{
  append (bytes, &value, sizeof value);
}

float
builder_default_pixel (const char *channel, int32_t x, int32_t y)
{
  return (float) ((g_str_hash (channel) * 37 + (uint32_t) x * 7 + (uint32_t) y * 131) % 1024)
         / 1024;
}

void
builder_add_attribute (GByteArray *attributes, const char *name, const char *type,
                       const void *value, size_t size)
{
  append (attributes, name, strlen (name) + 1);
  append (attributes, type, strlen (type) + 1);
  append_int (attributes, (int32_t) size);
  append (attributes, value, size);
}

/* By the definition of binary16, without the product's bit tricks. */
static uint16_t
to_half (float value)
{
  const uint16_t sign = __builtin_signbit (value) ? 0x8000 : 0;
  const double magnitude = __builtin_fabs (value);
  int exponent = -13;

  if (__builtin_isnan (value))
    return 0x7e00;
  if (magnitude >= 65520)
    return sign | 0x7c00;
  if (magnitude >= 0x1p-14)
    (void) __builtin_frexp (magnitude, &exponent);
  return (uint16_t) (sign
                     | (((exponent + 13) << 10)
                        + (int) __builtin_rint (__builtin_ldexp (magnitude, 11 - exponent))));
}

static void
append_header (GByteArray *file, const BuilderSpec *spec, GStrv channels)
{
  static const float aces[] = { 0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f };
  g_autoptr (GByteArray) list = g_byte_array_new ();

  for (GStrv name = channels; *name != NULL; name++)
    {
      append (list, *name, strlen (*name) + 1);
      append (list, (const int32_t[]){ 1, 0, 1, 1 }, 16);
    }
  append (list, "", 1);

  append_int (file, 20000630);
  append_int (file, spec->long_names ? 1026 : 2);
  if (!spec->plain)
    {
      builder_add_attribute (file, "acesImageContainerFlag", "int", &(int32_t){ 1 }, 4);
      builder_add_attribute (file, "chromaticities", "chromaticities", aces, sizeof aces);
    }
  builder_add_attribute (file, "channels", "chlist", list->data, list->len);
  builder_add_attribute (file, "compression", "compression", "", 1);
  builder_add_attribute (file, "dataWindow", "box2i", &spec->data_window, 16);
  builder_add_attribute (file, "displayWindow", "box2i",
                         spec->display_window != NULL ? spec->display_window : &spec->data_window,
                         16);
  builder_add_attribute (file, "lineOrder", "lineOrder", spec->decreasing_y ? "\1" : "", 1);
  builder_add_attribute (file, "pixelAspectRatio", "float",
                         &(float){ spec->pixel_aspect != 0 ? spec->pixel_aspect : 1 }, 4);
  builder_add_attribute (file, "screenWindowCenter", "v2f", (const float[]){ 0, 0 }, 8);
  builder_add_attribute (file, "screenWindowWidth", "float", &(float){ 1 }, 4);
  if (spec->attributes != NULL)
    append (file, spec->attributes->data, spec->attributes->len);
  append (file, "", 1);
}

GByteArray *
builder_build (const BuilderSpec *spec)
{
  g_auto (GStrv) channels = g_strsplit (spec->channels != NULL ? spec->channels : "B G R", " ", -1);
  const BuilderPixel pixel = spec->pixel != NULL ? spec->pixel : builder_default_pixel;
  const HsBox box = spec->data_window;
  const int64_t height = hs_box_height (box);
  const int64_t line_size = hs_box_width (box) * 2 * g_strv_length (channels);
  g_autofree uint16_t *line = g_malloc ((size_t) line_size);
  GByteArray *file = g_byte_array_new ();

  append_header (file, spec, channels);
  const int64_t first_line = file->len + height * 8;
  for (int64_t row = 0; row < height; row++)
    append (
        file,
        &(int64_t){ first_line + (spec->decreasing_y ? height - 1 - row : row) * (8 + line_size) },
        8);
  for (int64_t row = 0; row < height; row++)
    {
      const int32_t y = (int32_t) (spec->decreasing_y ? box.y_max - row : box.y_min + row);
      uint16_t *sample = line;
      for (GStrv name = channels; *name != NULL; name++)
        for (int64_t x = box.x_min; x <= box.x_max; x++)
          *sample++ = to_half (pixel (*name, (int32_t) x, y));
      append_int (file, y);
      append_int (file, (int32_t) line_size);
      append (file, line, (size_t) line_size);
    }
  for (size_t i = 0; i < spec->filler; i++)
    append (file, &(uint8_t){ (uint8_t) (i + 1) }, 1);
  return file;
}

char *
builder_write (const char *name, const BuilderSpec *spec)
{
  g_autoptr (GByteArray) file = builder_build (spec);
  return support_write (name, file->data, file->len);
}
