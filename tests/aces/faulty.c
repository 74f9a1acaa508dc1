#include "aces/faulty.h"

GByteArray *
faulty_build (BuilderSpec spec, const Extra extras[MAX_EXTRAS])
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  for (size_t i = 0; i < MAX_EXTRAS && extras[i].name != NULL; i++)
    builder_add_attribute (attributes, extras[i].name, extras[i].type, extras[i].value,
                           extras[i].size);
  spec.attributes = attributes;
  if (hs_box_equal (spec.data_window, (HsBox){ 0 }))
    spec.data_window = (HsBox){ 0, 0, 3, FAULTY_HEIGHT - 1 };
  return builder_build (&spec);
}

uint8_t *
faulty_value (GByteArray *file, const char *name)
{
  uint8_t *found = memmem (file->data, file->len, name, strlen (name) + 1);

  g_assert_nonnull (found);
  found += strlen (name) + 1;
  return found + strlen ((const char *) found) + 1 + sizeof (int32_t);
}

static void
sign (GByteArray *file, const char *name, size_t start, size_t size)
{
  g_autofree char *path = support_write ("signed", file->data + start, size);
  g_autoptr (SupportRun) run = support_run ("md5sum", path, NULL);

  g_assert_cmpint (run->status, ==, 0);
  for (size_t i = 0; i < 16; i++)
    faulty_value (file, name)[i] = (uint8_t) (g_ascii_xdigit_value (run->out[2 * i]) << 4
                                              | g_ascii_xdigit_value (run->out[2 * i + 1]));
}

void
faulty_sign (GByteArray *file)
{
  const size_t lines = (size_t) FAULTY_HEIGHT * FAULTY_LINE;

  sign (file, "imageDigestMD5", file->len - lines, lines);
  sign (file, "metadataDigestMD5", 0, file->len - lines);
}
