#include "properties/random.h"

#include <math.h>

static uint32_t pixel_salt;

uint32_t
random_rounds (uint32_t quick)
{
  return g_test_thorough () ? quick * 100 : quick;
}

uint32_t
random_below (size_t end)
{
  return (uint32_t) g_test_rand_int_range (0, (int32_t) end);
}

char *
random_text (void)
{
  static const char *const pieces[] = { "a", "Reel", "7",  "0.5", " ", ",",  "\"", "'", "\\", "=",
                                        ":", ";",    "%s", "<b>", "é", "映", "🎬",  "[", "]",  "-" };
  GString *text = g_string_new (NULL);

  for (uint32_t left = random_below (8); left > 0; left--)
    g_string_append (text, pieces[random_below (G_N_ELEMENTS (pieces))]);
  return g_string_free (text, FALSE);
}

/* Runs of 0x00 and 0xff make the ends of each range as likely as its middle. */
static void
append_bytes (GByteArray *bytes, size_t count)
{
  static const uint8_t edges[] = { 0x00, 0x00, 0x00, 0xff, 0xff, 0x7f, 0x80, 0x01 };
  const gboolean edgy = g_test_rand_bit ();

  for (size_t i = 0; i < count; i++)
    {
      const uint8_t byte =
          edgy ? edges[random_below (G_N_ELEMENTS (edges))] : (uint8_t) random_below (256);
      g_byte_array_append (bytes, &byte, 1);
    }
}

static void
append_number (GByteArray *bytes, HsScalar scalar)
{
  const guint start = bytes->len;
  HsReader reader;

  do
    {
      g_byte_array_set_size (bytes, start);
      append_bytes (bytes, hs_scalar_size (scalar));
      reader = hs_reader_at (bytes->data, bytes->len, start);
    }
  while (isnan (hs_scalar_read (scalar, &reader)));
}

static void
append_word (GByteArray *bytes, uint32_t word)
{
  g_byte_array_append (bytes, (const uint8_t *) &word, sizeof word);
}

static void
append_text (GByteArray *bytes, gboolean counted)
{
  g_autofree char *text = random_text ();

  if (!counted)
    g_strstrip (text); /* as typing does, outside quotes */
  else
    append_word (bytes, (uint32_t) strlen (text));
  g_byte_array_append (bytes, (const uint8_t *) text, (guint) strlen (text));
}

static uint32_t
random_digits (uint32_t end)
{
  const uint32_t number = random_below (end);
  return number / 10 << 4 | number % 10;
}

HsAttribute *
random_attribute (const char *name, HsType type)
{
  const HsTypeInfo *info = hs_type_info (type);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (type == HS_TYPE_KEYCODE)
    {
      /* ST 2065-4, 7.11. OpenEXR refuses a whole file over a field that is out of range. */
      static const int32_t ranges[][2] = { { 0, 100 }, { 0, 100 }, { 0, 1000000 }, { 0, 10000 },
                                           { 1, 120 }, { 1, 16 },  { 20, 121 } };

      for (size_t i = 0; i < G_N_ELEMENTS (ranges); i++)
        append_word (bytes, (uint32_t) g_test_rand_int_range (ranges[i][0], ranges[i][1]));
    }
  else if (info->scalar != HS_SCALAR_NONE)
    for (size_t left = info->size > 0 ? info->size / hs_scalar_size (info->scalar)
                                      : random_below (100);
         left > 0; left--)
      append_number (bytes, info->scalar);
  else if (info->choices != NULL)
    g_byte_array_append (
        bytes, &(uint8_t){ (uint8_t) random_below (g_strv_length ((GStrv) info->choices)) }, 1);
  else if (type == HS_TYPE_STRING)
    append_text (bytes, FALSE);
  else if (type == HS_TYPE_STRING_VECTOR)
    for (uint32_t left = random_below (5); left > 0; left--)
      append_text (bytes, TRUE);
  else if (type == HS_TYPE_RATIONAL)
    {
      append_bytes (bytes, 4);
      append_word (bytes, 1 + random_below (g_test_rand_bit () ? 1001 : INT32_MAX));
    }
  else if (type == HS_TYPE_TIMECODE)
    {
      /* ST 2065-4, Table 13: hours, minutes, seconds and frames in decimal digits; user bits. */
      static const uint32_t ends[] = { 24, 60, 60, 24 };
      uint32_t time = 0;

      for (size_t i = 0; i < G_N_ELEMENTS (ends); i++)
        time = time << 8 | random_digits (ends[i]);
      append_word (bytes, time);
      append_bytes (bytes, 4);
    }
  else
    {
      if (type == HS_TYPE_BYTES)
        append_word (bytes, 0); /* the length of its hint */
      append_bytes (bytes, random_below (60));
    }
  return hs_attribute_new (name, type != HS_TYPE_UNKNOWN ? info->name : "acme.type", bytes->data,
                           bytes->len);
}

HsType
random_type (void)
{
  for (;;)
    {
      const HsType type = (HsType) random_below (HS_N_TYPES);
      if (hs_type_info (type)->example != NULL)
        return type;
    }
}

void
random_add_attributes (GByteArray *attributes)
{
  for (uint32_t left = random_below (12); left > 0; left--)
    {
      g_autofree char *name = g_strdup_printf ("acme.%u", left);
      g_autoptr (HsAttribute) attribute = random_attribute (name, random_type ());

      builder_add_attribute (attributes, name, attribute->type_name, attribute->data,
                             attribute->size);
    }
}

static float
salted_pixel (const char *channel, int32_t x, int32_t y)
{
  const uint32_t mixed =
      (g_str_hash (channel) + (uint32_t) x * 7919 + (uint32_t) y * 104729 + pixel_salt)
      * 2654435761u;

  if (strcmp (channel, "A") == 0)
    return (float) (mixed >> 22) / 1024;
  /* Eleven bits and an exponent, so that a half holds it exactly. */
  return ldexpf ((float) (mixed >> 21) - 1024, (int) (mixed >> 8 & 15) - 12);
}

BuilderSpec
random_container (void)
{
  static const char *const channel_sets[] = { "B G R", "A B G R" };
  const int32_t x = g_test_rand_int_range (-50, 50);
  const int32_t y = g_test_rand_int_range (-50, 50);
  BuilderSpec spec = { { x, y, x, y }, .pixel = salted_pixel };

  spec.data_window.x_max += (int32_t) random_below (40);
  spec.data_window.y_max += (int32_t) random_below (20);
  spec.channels = channel_sets[random_below (G_N_ELEMENTS (channel_sets))];
  spec.decreasing_y = g_test_rand_bit ();
  pixel_salt = (uint32_t) g_test_rand_int ();
  return spec;
}
