#include "arriraw/ari-builder.h"
#include "install/staging.h"
#include "mxf/mxf-builder.h"

static float
brick_red (const char *channel, int32_t x, int32_t y)
{
  return channel[0] == 'R' ? 0.30f : channel[0] == 'G' ? 0.10f : 0.05f;
}

static const BuilderSpec brick = { { 0, 0, 199, 99 }, .pixel = brick_red };

static void
write_frames (void)
{
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 32 });

  g_free (builder_write ("aces.exr", &brick));
  g_free (mxf_builder_write ("aces.mxf", &(MxfSpec){ .picture = &brick }));
  g_free (support_write ("raw.ari", raw->data, raw->len));
}

/* OpenColorIO's result for brick_red(), through the ACES SDR view. */
static void
assert_brick (const char *path, int width, int height)
{
  g_autoptr (GdkPixbuf) picture = read_picture (path, "png");

  g_assert_cmpint (gdk_pixbuf_get_width (picture), ==, width);
  g_assert_cmpint (gdk_pixbuf_get_height (picture), ==, height);
  g_assert_cmpmem (gdk_pixbuf_read_pixels (picture), 3, ((const uint8_t[]){ 167, 35, 32 }), 3);
}

static void
test_validators (void)
{
  const char *release = "<release version=\"" HS_VERSION "\"";
  const char *metainfo = "metainfo/" HS_APP_ID ".metainfo.xml";
  g_autofree char *prefix = staging_install ();

  g_assert_no_errno (chdir (prefix));
  g_assert_no_errno (chdir (DATADIR));

  g_autofree char *remarks =
      output_of ("desktop-file-validate", "applications/" HS_APP_ID ".desktop");
  g_assert_cmpstr (remarks, ==, "");
  g_free (output_of ("appstreamcli", "validate", "--no-net", metainfo));
  g_free (output_of ("glib-compile-schemas", "--strict", "glib-2.0/schemas"));
  g_free (output_of ("grep", "-F", release, metainfo));

  g_autoptr (GdkPixbuf) icon =
      read_picture ("icons/hicolor/scalable/apps/" HS_APP_ID ".svg", "svg");
  g_autoptr (GdkPixbuf) symbolic =
      read_picture ("icons/hicolor/symbolic/apps/" HS_APP_ID "-symbolic.svg", "svg");
  g_assert_cmpint (gdk_pixbuf_get_width (icon), ==, 128);
  g_assert_cmpint (gdk_pixbuf_get_width (symbolic), ==, 16);
  g_assert_no_errno (chdir ("/"));
}

static void
test_mime_types (void)
{
  static const struct
  {
    const char *name;
    const char *type;
    gboolean ours;
  } files[] = {
    { "aces.exr", "image/aces", TRUE },
    { "aces", "image/aces", TRUE },
    { "plain.exr", "image/x-exr", TRUE },
    { "plain.sxr", "image/x-exr", TRUE },
    { "raw.ari", "image/x-arriraw", TRUE },
    { "raw", "image/x-arriraw", TRUE },
    { "aces.mxf", "application/x-aces-mxf", TRUE },
    { "CLIP.MXF", "application/x-aces-mxf", TRUE },
    { "jpeg2000.mxf", "application/mxf", FALSE },
  };
  g_autofree char *prefix = staging_install ();
  g_autofree char *data = g_build_filename (prefix, DATADIR, NULL);
  g_autofree char *mime = g_build_filename (data, "mime", NULL);
  g_autofree char *search = g_strdup_printf ("XDG_DATA_DIRS=%s:/usr/share", data);
  g_autofree char *desktop = g_build_filename (data, "applications", HS_APP_ID ".desktop", NULL);
  g_autofree char *thumbnailer =
      g_build_filename (data, "thumbnailers", HS_APP_ID ".thumbnailer", NULL);
  g_autofree char *opened = output_of ("grep", "^MimeType=", desktop);
  g_autofree char *pictured = output_of ("grep", "^MimeType=", thumbnailer);
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 32 });
  g_autoptr (SupportRun) update = support_run ("env", search, "update-mime-database", mime, NULL);

  g_assert_cmpint (update->status, ==, 0);
  g_assert_cmpstr (update->err, ==, "");
  g_assert_cmpstr (opened, ==, pictured);
  write_frames ();
  g_free (builder_write ("aces", &brick));
  g_free (builder_write ("plain.exr", &(BuilderSpec){ .plain = TRUE }));
  g_free (builder_write ("plain.sxr", &(BuilderSpec){ .plain = TRUE }));
  g_free (support_write ("raw", raw->data, raw->len));
  g_free (mxf_builder_write ("CLIP.MXF", &(MxfSpec){ .clip_wrapped = TRUE, .other_tracks = TRUE }));
  g_free (mxf_builder_write ("jpeg2000.mxf",
                             &(MxfSpec){ .container_label = "060e2b34040101070d010301020c0100" }));

  for (size_t i = 0; i < G_N_ELEMENTS (files); i++)
    {
      g_autofree char *path = support_path (files[i].name);
      g_autofree char *told =
          output_of ("env", search, "gio", "info", "-a", "standard::content-type", path);
      g_autofree char *line = g_strdup_printf ("content-type: %s\n", files[i].type);
      g_autofree char *entry = g_strconcat (files[i].type, ";", NULL);

      assert_contains (told, line);
      g_assert_cmpint (strstr (opened, entry) != NULL, ==, files[i].ours);
    }
}

/* Runs the installed entry as a file manager does, with the scratch folder as the current one. */
static void
expect_thumbnailer (int status, const char *input, const char *output, const char *size)
{
  g_autoptr (GKeyFile) entry = g_key_file_new ();

  g_assert_true (g_key_file_load_from_file (
      entry, "root" PREFIX "/" DATADIR "/thumbnailers/" HS_APP_ID ".thumbnailer", 0, NULL));

  g_autofree char *command = g_key_file_get_string (entry, "Thumbnailer Entry", "Exec", NULL);
  g_autoptr (GString) line = g_string_new (command);
  g_string_prepend (line, "root");
  g_string_replace (line, "%i", input, 1);
  g_string_replace (line, "%o", output, 1);
  g_string_replace (line, "%s", size, 1);

  g_auto (GStrv) argv = g_strsplit (line->str, " ", -1);
  g_autoptr (SupportRun) run = support_run_argv ((const char *const *) argv);
  g_assert_cmpint (run->status, ==, status);
  g_assert_cmpint (run->err[0] != '\0', ==, status != 0);
}

static void
test_thumbnailer (void)
{
  g_autofree char *scratch = support_path (".");
  g_autoptr (GByteArray) frame = builder_build (&brick);

  g_free (staging_install ());
  g_assert_no_errno (chdir (scratch));
  write_frames ();
  g_free (support_write ("empty", "", 0));
  g_free (support_write ("cut.exr", frame->data, frame->len / 2));

  expect_thumbnailer (0, "aces.exr", "empty", "128");
  assert_brick ("empty", 128, 64);
  expect_thumbnailer (0, "raw.ari", "new.png", "32");
  expect_thumbnailer (0, "aces.mxf", "new.png", "50");
  assert_brick ("new.png", 50, 25);

  expect_thumbnailer (1, "cut.exr", "none.png", "128");
  expect_thumbnailer (2, "new.png", "none.png", "128");
  expect_thumbnailer (2, "aces.exr", "none.png", "0");
  g_assert_false (g_file_test ("none.png", G_FILE_TEST_EXISTS));

  expect_thumbnailer (2, "aces.mxf", "aces.exr", "128");
  g_autoptr (GBytes) after = support_read ("aces.exr");
  g_assert_cmpmem (g_bytes_get_data (after, NULL), g_bytes_get_size (after), frame->data,
                   frame->len);
  g_assert_no_errno (chdir ("/"));
}

/* The staged programs are not where they were built to be, nor where GLib looks for schemas. */
static void
test_moved_programs (void)
{
  g_autofree char *prefix = staging_install ();
  g_autofree char *schemas = g_build_filename (prefix, DATADIR, "glib-2.0", "schemas", NULL);
  g_autofree char *window = g_build_filename (prefix, "bin", "halfstop", NULL);
  g_autofree char *cli = g_build_filename (prefix, "bin", "halfstop-cli", NULL);
  g_autofree char *frame = builder_write ("a.exr", &brick);
  g_autofree char *still = support_path ("a.png");

  g_free (output_of (cli, "convert", frame, still));
  assert_brick (still, 200, 100);

  g_free (output_of ("glib-compile-schemas", schemas));
  g_autofree char *version = output_of ("env", "XDG_DATA_DIRS=/nonexistent",
                                        "ASAN_OPTIONS=detect_leaks=0", window, "--version");
  g_assert_cmpstr (version, ==, "halfstop " HS_VERSION "\n");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/install/desktop/passes-the-validators", test_validators);
  g_test_add_func ("/install/desktop/tells-types-by-content", test_mime_types);
  g_test_add_func ("/install/desktop/makes-thumbnails", test_thumbnailer);
  g_test_add_func ("/install/desktop/runs-under-any-prefix", test_moved_programs);
  return g_test_run ();
}
