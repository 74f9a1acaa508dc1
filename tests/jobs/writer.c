#include "jobs/writer.h"

#include "aces/writer.h"
#include "clip/document.h"
#include "support/exr-builder.h"
#include "support/support.h"

#define WINDOW ((HsBox){ -3, -2, 4, 3 })

static HsFrame *
build_frame (const char *channels)
{
  g_autofree char *path = builder_write (
      channels, &(BuilderSpec){ WINDOW, .channels = channels, .decreasing_y = TRUE });
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);

  return hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
}

/* Checks the digest of @name against the bytes from @start to @end, with itself zeroed. */
static void
assert_digest (GBytes *file, const char *name, size_t start, size_t end)
{
  g_autofree uint8_t *bytes = g_memdup2 (g_bytes_get_data (file, NULL), g_bytes_get_size (file));
  uint8_t *attribute = memmem (bytes, g_bytes_get_size (file), name, strlen (name));

  g_assert_nonnull (attribute);
  uint8_t *value = attribute + strlen (name) + 1 + sizeof "string" + 4;
  g_autofree char *stored = hs_text_hex (value, 16);
  memset (value, 0, 16);
  g_autofree char *expected =
      g_compute_checksum_for_data (G_CHECKSUM_MD5, bytes + start, end - start);
  g_assert_cmpstr (stored, ==, expected);
}

static void
test_lines_and_digests (void)
{
  static const char *const sets[][2] = { { "R G B", "B G R" },
                                         { "R G B A", "A B G R" },
                                         { "left.R left.G left.B B G R",
                                           "B G R left.B left.G left.R" } };
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  g_autofree char *path = support_path ("written.exr");

  hs_attributes_set (attributes,
                     hs_attribute_new_string ("acme.aNameOfMoreThanThirtyOneBytes", "kept"));
  hs_attributes_set (attributes, hs_attribute_new_string ("type", "tiledimage"));
  for (size_t i = 0; i < G_N_ELEMENTS (sets); i++)
    {
      g_autoptr (HsFrame) frame = build_frame (sets[i][0]);
      g_autoptr (GByteArray) expected =
          builder_build (&(BuilderSpec){ WINDOW, .channels = sets[i][1] });
      const size_t lines = (size_t) 6 * (8 + 8 * 2 * frame->n_planes);

      g_assert_true (hs_aces_write (path, HS_REPLACE_ANY_FILE, frame, attributes, NULL));
      g_autoptr (GBytes) file = support_read (path);
      const uint8_t *bytes = g_bytes_get_data (file, NULL);
      const size_t start = g_bytes_get_size (file) - lines;
      g_assert_cmpmem (bytes + 4, 4, &(int32_t){ 1026 }, 4);
      g_assert_cmpmem (bytes + start, lines, expected->data + expected->len - lines, lines);
      assert_digest (file, "imageDigestMD5", start, start + lines);
      assert_digest (file, "metadataDigestMD5", 0, start);

      g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
      g_assert_cmpint (run->status, ==, 0);
      g_assert_null (strstr (run->out, "incomplete"));
      assert_contains (run->out, "\"kept\"");
    }
}

static void
test_refusals (void)
{
  static const char *const sets[] = { "G R", "B G R Z", "A B G R left.B left.G left.R" };
  g_autoptr (HsAttributes) attributes = hs_attributes_new ();
  g_autoptr (HsFrame) good = build_frame ("B G R");
  g_autofree char *path = support_path ("written.exr");
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (sets); i++)
    {
      g_autoptr (HsFrame) frame = build_frame (sets[i]);
      g_assert_false (hs_aces_write (path, HS_REPLACE_NEW_FILE, frame, attributes, &error));
      g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
      g_clear_error (&error);
    }
  hs_attributes_set (attributes, hs_attribute_new_zeros ("free", 1 << 20));
  g_assert_false (hs_aces_write (path, HS_REPLACE_NEW_FILE, good, attributes, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_LIMIT);
  g_assert_false (g_file_test (path, G_FILE_TEST_EXISTS));
}

void
add_writer_tests (void)
{
  g_test_add_func ("/aces/writer/lays-out-lines-and-digests", test_lines_and_digests);
  g_test_add_func ("/aces/writer/refuses-what-would-not-conform", test_refusals);
}
