#include "clip/document.h"
#include "exr/oracle.h"
#include "exr/reference.h"
#include "meta/format.h"
#include "support/exr-builder.h"
#include "support/support.h"

#define SMALL ((HsBox){ 0, 0, 6, 4 })

static HsDocument *
open_document (const char *path)
{
  g_autoptr (GError) error = NULL;
  HsDocument *document = hs_document_open (path, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (hs_document_evident_damage (document), ==, NULL);
  return document;
}

static HsFrame *
decode (const HsDocument *document, uint32_t part)
{
  g_autoptr (GError) error = NULL;
  HsFrame *frame = hs_document_decode (document, &(HsDecodeRequest){ part }, NULL, &error);

  g_assert_no_error (error);
  g_assert_cmpstr (frame->damage, ==, NULL);
  g_assert_cmpuint (frame->n_planes, ==, hs_document_part (document, part)->n_channels);
  return frame;
}

static void
assert_same_as_openexr (const char *path)
{
  g_autoptr (HsDocument) document = open_document (path);

  for (uint32_t part = 0; part < hs_document_n_parts (document); part++)
    {
      g_autoptr (HsFrame) frame = decode (document, part);
      for (uint32_t i = 0; i < frame->n_planes; i++)
        {
          const HsPlane *plane = &frame->planes[i];
          const size_t row = (size_t) plane->width * hs_sample_size (plane->type);
          g_autoptr (GBytes) expected =
              reference_read (path, (int) part, 0, frame->channels[i].name);

          g_assert_cmpuint (g_bytes_get_size (expected), ==, row * plane->height);
          for (int32_t y = 0; y < plane->height; y++)
            g_assert_cmpmem (hs_plane_row (plane, y), row,
                             (const char *) g_bytes_get_data (expected, NULL) + y * row, row);
        }
    }
}

/* Returns the path of the file. */
static char *
assert_reads_back (const BuilderSpec *spec)
{
  char *path = builder_write ("frame.exr", spec);
  g_autoptr (HsDocument) document = open_document (path);
  g_autoptr (HsFrame) frame = decode (document, 0);
  g_auto (GStrv) names = g_strsplit (spec->channels != NULL ? spec->channels : "B G R", " ", -1);
  const HsBox box = spec->data_window;

  g_assert_cmpint (hs_document_format (document), ==,
                   spec->plain ? HS_FORMAT_OPENEXR : HS_FORMAT_ACES);
  g_assert_true (hs_box_equal (frame->data_window, box));
  g_assert_cmpuint (frame->n_planes, ==, g_strv_length (names));
  for (uint32_t i = 0; i < frame->n_planes; i++)
    {
      g_assert_cmpstr (frame->channels[i].name, ==, names[i]);
      for (int32_t y = 0; y < hs_box_height (box); y++)
        for (int32_t x = 0; x < hs_box_width (box); x++)
          g_assert_cmpfloat (hs_plane_value (&frame->planes[i], x, y), ==,
                             builder_default_pixel (names[i], box.x_min + x, box.y_min + y));
    }
  return path;
}

static void
assert_both_read (const BuilderSpec *spec)
{
  g_autofree char *path = assert_reads_back (spec);
  assert_same_as_openexr (path);
}

static void
test_channel_sets (void)
{
  static const char *const sets[] = { "B G R", "A B G R", "B G R left.B left.G left.R",
                                      "A B G R left.A left.B left.G left.R" };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (sets); i++)
    assert_both_read (&(BuilderSpec){ SMALL, .channels = sets[i / 2], .decreasing_y = i % 2 });
  assert_both_read (&(BuilderSpec){ SMALL, .plain = TRUE });
}

static void
test_windows (void)
{
  static const HsBox usual[] = { { -9, -7, -3, -2 }, { -3, -2, 4, 3 }, { 5, 9, 40, 9 },
                                 { 5, 9, 5, 40 },    { 0, 0, 0, 0 },   { 0, 0, 16383, 1 },
                                 { 0, 0, 1, 16383 } };
  /* OpenEXR refuses these, but ST 2065-4 does not. */
  static const HsBox extreme[] = { { INT32_MIN, INT32_MIN, INT32_MIN + 4, INT32_MIN + 3 },
                                   { INT32_MAX - 4, INT32_MAX - 3, INT32_MAX, INT32_MAX } };
  const HsBox elsewhere = { 1000, 1000, 1099, 1099 };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (usual); i++)
    assert_both_read (&(BuilderSpec){ usual[i / 2], &elsewhere, .decreasing_y = i % 2 });
  for (size_t i = 0; i < 2 * G_N_ELEMENTS (extreme); i++)
    g_free (assert_reads_back (&(BuilderSpec){ extreme[i / 2], .decreasing_y = i % 2 }));
}

static void
test_filler (void)
{
  assert_both_read (&(BuilderSpec){ SMALL, .filler = 1 });
  assert_both_read (&(BuilderSpec){ SMALL, .filler = 1 << 20, .decreasing_y = TRUE });
}

/* Annex A lists R, G, B, against 4.2. */
static void
test_annex_a_order (void)
{
  g_free (assert_reads_back (&(BuilderSpec){ SMALL, .channels = "R G B" }));
}

static void
test_long_names_and_unknown_types (void)
{
  g_autofree char *name = g_strnfill (255, 'n');
  g_autofree char *type = g_strnfill (255, 't');
  g_autofree char *value = g_strnfill (900000, 'v');
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, name, type, value, strlen (value));
  builder_add_attribute (more, "acme.empty", "acme.nothing", "", 0);
  g_autofree char *path =
      assert_reads_back (&(BuilderSpec){ SMALL, .long_names = TRUE, .attributes = more });
  assert_same_as_openexr (path);

  g_autoptr (HsDocument) document = open_document (path);
  const HsAttributes *attributes = hs_document_part (document, 0)->attributes;
  const HsAttribute *attribute = hs_attributes_find (attributes, name);
  g_assert_cmpstr (attribute->type_name, ==, type);
  g_assert_cmpint (attribute->type, ==, HS_TYPE_UNKNOWN);
  g_assert_cmpmem (attribute->data, attribute->size, value, strlen (value));
  g_assert_cmpuint (hs_attributes_find (attributes, "acme.empty")->size, ==, 0);
}

/* The header is read in steps, of which the first ends at 8 KiB. */
static void
test_header_ends_anywhere (void)
{
  g_autofree char *zeros = g_malloc0 (8192);

  for (size_t size = 7700; size < 7850; size++)
    {
      g_autoptr (GByteArray) more = g_byte_array_new ();
      builder_add_attribute (more, "free", "string", zeros, size);
      builder_add_attribute (more, "owner", "string", "someone", 7);
      g_free (assert_reads_back (&(BuilderSpec){ SMALL, .attributes = more }));
    }
}

static void
test_openexr_types (void)
{
  static const char *const texts[][2] = {
    { "a.compression", "PIZ" }, { "a.lineOrder", "decreasing y" }, { "a.rational", "24000/1001" },
    { "a.string", "text" },     { "a.stringvector", "three" },     { "a.timecode", "01:02:03;04" },
    { "a.tiledesc", "16 × 8" }, { "a.preview", "3 × 2" }
  };
  g_autofree char *path = support_path ("types.exr");
  uint32_t found = 0;

  oracle_write_every_type (path);
  assert_same_as_openexr (path);

  g_autoptr (HsDocument) document = open_document (path);
  const HsAttributes *attributes = hs_document_part (document, 0)->attributes;
  for (size_t i = 0; i < hs_attributes_length (attributes); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (attributes, i);
      if (!g_str_has_prefix (attribute->name, "a."))
        continue;
      found++;
      g_assert_cmpstr (hs_type_info (attribute->type)->name, ==, attribute->name + 2);
      for (size_t n = 0; n < hs_attribute_count (attribute); n++)
        g_assert_cmpfloat (hs_attribute_number (attribute, n), ==,
                           attribute->type == HS_TYPE_KEYCODE && n == 6 ? 64 : n + 1);
    }
  g_assert_cmpuint (found, ==, 29);
  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autofree char *text =
          hs_attribute_to_text (hs_attributes_find (attributes, texts[i][0]), FALSE);
      assert_contains (text, texts[i][1]);
    }
}

/* Those of clause 7 that OpenEXR lacks, or spells otherwise. */
static void
test_aces_types (void)
{
  static const struct
  {
    const char *type;
    const char *bytes;
    size_t size;
    const char *text;
  } cases[] = {
    { "half", "\x00\xc1", 2, "-2.5" },
    { "short", "\xfe\xff", 2, "-2" },
    { "unsignedChar", "\xff", 1, "255" },
    { "unsignedShort", "\xfe\xff", 2, "65534" },
    { "unsignedInt", "\xff\xff\xff\xff", 4, "4294967295" },
    { "unsignedLong", "\xff\xff\xff\xff\xff\xff\xff\xff", 8, "18446744073709551615" },
    { "stringVector", "\5\0\0\0right\4\0\0\0left", 17, "right, left" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) more = g_byte_array_new ();
      builder_add_attribute (more, "acme.value", cases[i].type, cases[i].bytes, cases[i].size);
      g_autofree char *path = assert_reads_back (&(BuilderSpec){ SMALL, .attributes = more });
      g_autoptr (HsDocument) document = open_document (path);
      g_autofree char *text = hs_attribute_to_text (
          hs_attributes_find (hs_document_part (document, 0)->attributes, "acme.value"), TRUE);
      g_assert_cmpstr (text, ==, cases[i].text);
    }
}

static void
test_mixed_channels_and_parts (void)
{
  g_autofree char *path = support_path ("mixed.exr");

  for (int32_t i = 0; i < 6; i++)
    {
      oracle_write_mixed (path, 1 + i / 2, i % 2);
      assert_same_as_openexr (path);
    }
}

static void
test_samples (void)
{
  g_autofree char *folder = support_sample ("aces");
  g_autoptr (GDir) files = folder != NULL ? g_dir_open (folder, 0, NULL) : NULL;
  uint32_t compared = 0;

  if (folder == NULL)
    return;
  for (const char *name; (name = g_dir_read_name (files)) != NULL;)
    if (g_str_has_suffix (name, ".exr"))
      {
        g_autofree char *path = g_build_filename (folder, name, NULL);
        assert_same_as_openexr (path);
        compared++;
      }
  g_assert_cmpuint (compared, >=, 6);
}

static void
test_cancels (void)
{
  g_autofree char *path = builder_write ("frame.exr", &(BuilderSpec){ SMALL });
  g_autoptr (HsDocument) document = open_document (path);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (hs_document_decode (document, &(HsDecodeRequest){ 0 }, cancellable, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/read/every-channel-set-in-both-orders", test_channel_sets);
  g_test_add_func ("/exr/read/any-window", test_windows);
  g_test_add_func ("/exr/read/ignores-filler", test_filler);
  g_test_add_func ("/exr/read/channels-in-listed-order", test_annex_a_order);
  g_test_add_func ("/exr/read/long-names-and-unknown-types", test_long_names_and_unknown_types);
  g_test_add_func ("/exr/read/header-of-any-length", test_header_ends_anywhere);
  g_test_add_func ("/exr/read/every-openexr-type", test_openexr_types);
  g_test_add_func ("/exr/read/every-aces-type", test_aces_types);
  g_test_add_func ("/exr/read/mixed-channels-and-parts", test_mixed_channels_and_parts);
  g_test_add_func ("/exr/read/samples-as-openexr-does", test_samples);
  g_test_add_func ("/exr/read/can-be-cancelled", test_cancels);
  return g_test_run ();
}
