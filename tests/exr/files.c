#include "aces/editor.h"
#include "clip/document.h"
#include "exr/compare.h"
#include "support/support.h"

static uint32_t
compare_folder (const char *folder)
{
  g_autoptr (GDir) entries = g_dir_open (folder, 0, NULL);
  uint32_t count = 0;

  for (const char *name; entries != NULL && (name = g_dir_read_name (entries)) != NULL;)
    {
      g_autofree char *path = g_build_filename (folder, name, NULL);

      if (g_str_has_suffix (name, ".exr"))
        {
          compare_file (path, 0);
          count++;
        }
      else if (strcmp (name, "Deep") != 0)
        count += compare_folder (path);
    }
  return count;
}

static void
test_samples (void)
{
  g_autofree char *folder = support_sample ("openexr");

  if (folder != NULL)
    g_assert_cmpuint (compare_folder (folder), >=, 40);
}

/* The pixels are refused by name, and an edit leaves the last @tail bytes as they were. */
static void
assert_only_metadata (const char *path, const char *name, size_t tail)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (GPtrArray) headers = hs_document_copy_headers (document);
  g_autoptr (HsEditor) editor = hs_editor_new (headers);
  g_autofree char *output = support_path ("edited.exr");

  g_assert_null (hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
  assert_contains (error->message, name);
  g_assert_true (
      hs_editor_apply (editor, &(HsEdit){ .name = "reelName", .text = "A001" }, 1, NULL, NULL));
  g_assert_true (hs_document_save (document,
                                   (HsSaveRequest){ .headers = hs_editor_headers (editor),
                                                    .output = output,
                                                    .output_mode = HS_REPLACE_ANY_FILE },
                                   NULL, NULL));

  g_autoptr (HsDocument) edited = hs_document_open (output, NULL);
  g_autoptr (GBytes) before = support_read (path);
  g_autoptr (GBytes) after = support_read (output);
  g_assert_nonnull (hs_attributes_find (hs_document_part (edited, 0)->attributes, "reelName"));
  g_assert_null (hs_document_evident_damage (edited));
  g_assert_cmpmem (
      (const char *) g_bytes_get_data (before, NULL) + g_bytes_get_size (before) - tail, tail,
      (const char *) g_bytes_get_data (after, NULL) + g_bytes_get_size (after) - tail, tail);
}

static void
test_deep (void)
{
  g_autofree char *path = support_sample ("openexr/Deep/Trunks.exr");

  if (path != NULL)
    assert_only_metadata (path, "deep", 100000);
}

/* No library here writes HTJ2K, but DWAB and PIZ cut a picture into the same chunks as its two
 * kinds. */
static void
test_htj2k (void)
{
  static const char attribute[] = "compression\0compression\0\1\0\0";
  g_autofree char *path = support_path ("frame.exr");

  for (int kind = HS_COMPRESSION_HTJ2K256; kind <= HS_COMPRESSION_HTJ2K32; kind++)
    {
      size_t size;
      reference_write (path, &(ReferenceSpec){ kind == HS_COMPRESSION_HTJ2K256 ? HS_COMPRESSION_DWAB
                                                                               : HS_COMPRESSION_PIZ,
                                               { 0, 0, 63, 299 },
                                               "B G R" });
      g_autofree char *data = g_bytes_unref_to_data (support_read (path), &size);
      ((char *) memmem (data, size, attribute, sizeof attribute))[sizeof attribute] = (char) kind;
      g_autofree char *marked = support_write ("htj2k.exr", data, size);
      assert_only_metadata (marked, "HTJ2K", 1000);
    }
}

/* Returns how many pixels are marked. All others must be right. */
static int64_t
count_missing (const char *path, const char *whole, uint32_t part)
{
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (HsDocument) whole_document = hs_document_open (whole, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ part }, NULL, NULL);
  g_autoptr (HsFrame) expected =
      hs_document_decode (whole_document, &(HsDecodeRequest){ part }, NULL, NULL);
  const HsPlane *plane = &frame->planes[1];
  int64_t missing = 0;

  for (int32_t y = 0; y < plane->height; y++)
    for (int32_t x = 0; x < plane->width; x++)
      if (hs_frame_is_missing (frame, frame->data_window.x_min + x, frame->data_window.y_min + y))
        missing++;
      else
        g_assert_cmpfloat (hs_plane_value (plane, x, y), ==,
                           hs_plane_value (&expected->planes[1], x, y));
  g_assert_true (missing == 0 || frame->damage != NULL);
  return missing;
}

static void
check_unfinished (const ReferenceSpec *spec, int64_t last_chunk_pixels)
{
  g_autofree char *whole = support_path ("whole.exr");
  size_t size;

  reference_write (whole, spec);
  g_autofree uint8_t *data = g_bytes_unref_to_data (support_read (whole), &size);
  g_autoptr (HsSource) source = hs_source_open (whole, NULL);
  g_autoptr (HsExrFile) file = hs_exr_read (source, NULL);

  /* The parts are written last first, so a cut hits part 0. */
  g_autofree char *cut = support_write ("cut.exr", data, size - 1);
  g_autoptr (HsDocument) cut_document = hs_document_open (cut, NULL);
  assert_contains (hs_document_evident_damage (cut_document), "cut short");
  g_assert_cmpint (count_missing (cut, whole, 0), ==, last_chunk_pixels);

  /* A writer fills in the offset tables when it closes the file. */
  memset (data + file->header_size, 0, file->chunks_offset - file->header_size);
  g_autofree char *no_table = support_write ("no-table.exr", data, size);
  g_autofree char *being_written = support_write ("being-written.exr", data, size - 1);
  g_assert_cmpint (count_missing (no_table, whole, 0), ==, 0);
  g_assert_cmpint (count_missing (being_written, whole, 0), ==, last_chunk_pixels);
  if (spec->more_parts > 0)
    g_assert_cmpint (count_missing (being_written, whole, 1), ==, 0);
}

static void
test_unfinished (void)
{
  /* From the layout document's table; the picture's 512 lines are whole chunks of each. */
  static const int32_t lines[] = { 1, 1, 1, 16, 32, 16, 32, 32, 32, 256 };

  for (int compression = 0; compression < (int) G_N_ELEMENTS (lines); compression++)
    {
      check_unfinished (
          &(ReferenceSpec){
              compression, { -4, -7, 35, 504 }, "B G R", .line_order = compression % 2 },
          40 * lines[compression]);
      check_unfinished (&(ReferenceSpec){ compression,
                                          { -4, -7, 59, 56 },
                                          "B G R",
                                          .tile_width = 32,
                                          .tile_height = 16,
                                          .line_order = 2,
                                          .more_parts = 1 },
                        32 * 16);
    }
}

static void
test_wanted_channels (void)
{
  g_autofree char *path = support_path ("layers.exr");

  for (int compression = 0; compression <= HS_COMPRESSION_DWAB; compression++)
    {
      reference_write (
          path, &(ReferenceSpec){ compression, { 0, 0, 31, 31 }, "B G R a.B a.G a.R b.B b.G b.R" });
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      g_autoptr (HsFrame) frame = hs_document_decode (
          document, &(HsDecodeRequest){ 0, (const char *const[]){ "a.R", "a.B", NULL } }, NULL,
          NULL);
      g_assert_cmpuint (frame->n_planes, ==, 2);
    }
}

/* The parts are as exrheader lists them. */
static void
test_layers_of_parts (void)
{
  g_autofree char *path = support_sample ("openexr/Beachball/multipart.0001.exr");

  if (path == NULL)
    return;

  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (GString) found = g_string_new (NULL);
  for (guint i = 0; i < hs_document_layers (document)->len; i++)
    {
      const HsLayer *layer = hs_document_layers (document)->pdata[i];
      g_string_append_printf (found, "%s: %u %u\n", layer->title, layer->views[HS_EYE_LEFT].part,
                              layer->views[HS_EYE_RIGHT].part);
    }
  g_assert_cmpstr (found->str, ==,
                   "RGBA (stereo) · rgba_left: 4 0\n"
                   "Z (stereo) · depth_left: 1 5\n"
                   "forward.uv (stereo) · forward_left: 2 6\n"
                   "whitebarmask.mask (stereo) · whitebarmask_left: 3 9\n"
                   "disparityL.xy: 7 7\n"
                   "disparityR.xy: 8 8\n");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/files/every-flat-sample-matches-openexr", test_samples);
  g_test_add_func ("/exr/files/names-deep-pixels-and-edits-their-header", test_deep);
  g_test_add_func ("/exr/files/names-htj2k-and-edits-its-header", test_htj2k);
  g_test_add_func ("/exr/files/keeps-the-good-chunks-of-unfinished-files", test_unfinished);
  g_test_add_func ("/exr/files/holds-only-the-wanted-channels", test_wanted_channels);
  g_test_add_func ("/exr/files/pairs-the-views-of-parts", test_layers_of_parts);
  return g_test_run ();
}
