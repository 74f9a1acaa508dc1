#include "aces/fixture.h"
#include "meta/catalogue.h"

#define LONG_NAME "acme.aNameThatHasThirtyTwoBytes_"

static void
assert_peer_reads (const char *path, const char *words)
{
  g_autoptr (SupportRun) header = support_run ("exrheader", path, NULL);
  const uint8_t *out = g_bytes_get_data (header->bytes, NULL);

  g_assert_cmpstr (header->err, ==, "");
  g_assert_cmpint (header->status, ==, 0);
  g_assert_nonnull (memmem (out, g_bytes_get_size (header->bytes), words, strlen (words)));
  g_assert_null (memmem (out, g_bytes_get_size (header->bytes), "incomplete", 10));
}

static GBytes *
pixel_bytes (const Opened *file)
{
  g_autoptr (GBytes) all = support_read (file->path);
  return g_bytes_new_from_bytes (all, file->file->chunks_offset,
                                 g_bytes_get_size (all) - file->file->chunks_offset);
}

static void
check_sample (const char *path)
{
  g_autoptr (GBytes) original = support_read (path);
  g_autoptr (Opened) file = opened_copy (path);
  g_autoptr (GBytes) pixels = pixel_bytes (file);

  g_test_message ("%s", path);
  edit (file, "acme.note=Take 3");
  save (file);
  assert_peer_reads (file->path, "acme.note (type string): \"Take 3\"");

  g_autoptr (GBytes) saved_pixels = pixel_bytes (file);
  g_autoptr (GBytes) saved = support_read (file->path);
  g_assert_true (g_bytes_equal (pixels, saved_pixels));

  /* OpenEXR mends a bad table by itself, so look: each offset must reach the same chunk. */
  const uint8_t *old = g_bytes_get_data (original, NULL), *new = g_bytes_get_data (saved, NULL);
  const size_t growth = g_bytes_get_size (saved) - g_bytes_get_size (original);
  for (size_t at = file->file->header_size; at < file->file->chunks_offset; at += 8)
    {
      uint64_t before, after;
      memcpy (&before, old + at - growth, 8);
      memcpy (&after, new + at, 8);
      g_assert_cmpuint (after, ==, before + growth);
    }
  edit (file, "-acme.note");
  save (file);
  assert_holds (file->path, original);
}

static void
test_samples (const void *folder)
{
  g_autofree char *root = support_sample (folder);
  if (root == NULL)
    return;

  g_autoptr (SupportRun) list = support_run ("find", "-L", root, "-name", "*.exr", NULL);
  g_auto (GStrv) paths = g_strsplit (g_strchomp (list->out), "\n", -1);
  g_assert_cmpuint (g_strv_length (paths), >, 0);
  for (char **path = paths; *path != NULL; path++)
    check_sample (*path);
}

static void
test_same_pixels (const void *name)
{
  g_autofree char *path = support_sample (name);
  if (path == NULL)
    return;

  g_autoptr (Opened) file = opened_copy (path);
  edit (file, LONG_NAME "=x|pixelAspectRatio=2|timeCode=01:02:03:04");
  save (file);
  g_autoptr (SupportRun) run =
      support_run ("oiiotool", "-a", "--fail", "0", path, file->path, "--diff", NULL);
  assert_contains (run->out, "PASS");
  g_assert_cmpint (run->status, ==, 0);
}

static void
assert_peers_read_edit (Opened *file, const char *words)
{
  edit (file, words);
  save (file);
  assert_peer_reads (file->path, "channels");

  g_autoptr (SupportRun) oiio = support_run ("oiiotool", "--stats", file->path, NULL);
  g_autoptr (SupportRun) core = support_run ("exrinfo", file->path, NULL);
  g_assert_cmpstr (oiio->err, ==, "");
  g_assert_cmpint (oiio->status, ==, 0);
  g_assert_cmpstr (core->err, ==, "");
  g_assert_cmpint (core->status, ==, 0);
}

static void
test_everything_addable (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ .plain = TRUE });
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (size_t i = 0; i < count; i++)
    {
      const char *example = hs_known_example (&known[i], known[i].type);
      g_autofree char *words =
          g_strconcat (known[i].name, "=", g_strcmp0 (example, "") == 0 ? "text" : example, NULL);
      if (example != NULL && hs_editor_why_locked (file->editor, 0, known[i].name) == NULL)
        edit (file, words);
    }
  for (HsType type = HS_TYPE_UNKNOWN + 1; type < HS_N_TYPES; type++)
    {
      const HsTypeInfo *info = hs_type_info (type);
      g_autofree char *words =
          g_strconcat ("acme.", info->name, ":", info->name, "=", info->example, NULL);
      if (info->example != NULL)
        edit (file, words);
    }
  assert_peers_read_edit (file, "name=beauty|acme.own:acme.blob=00");
  assert_peers_read_edit (
      file, "a.a:stringvector=|a.b:floatvector=|a.c:acme.blob=|a.d:stringvector=\"\"");
}

static void
test_keeps_the_rest (void)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "z\xff", "acme.blob", "\0\1\2", 3);
  builder_add_attribute (more, "short", "float", "\1", 1);
  builder_add_attribute (more, "short", "string", "twice", 5);
  BuilderSpec spec = { { 0, 0, 7, 3 }, .attributes = more, .decreasing_y = TRUE, .filler = 99 };
  g_autoptr (Opened) file = opened_build (spec);
  edit (file, "owner=Me|pixelAspectRatio=2");
  save (file);

  builder_add_attribute (more, "owner", "string", "Me", 2);
  spec.pixel_aspect = 2;
  g_autoptr (GBytes) expected = g_byte_array_free_to_bytes (builder_build (&spec));
  assert_holds (file->path, expected);
}

static void
test_long_names (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  edit (file, &LONG_NAME "=31 bytes"[1]);
  save (file);
  g_assert_cmpuint (file->file->version, ==, 2);
  edit (file, LONG_NAME "=x");
  save (file);
  g_assert_cmpuint (file->file->version, ==, 1026);
  assert_peer_reads (file->path, LONG_NAME);
  edit (file, "-" LONG_NAME);
  save (file);
  g_assert_cmpuint (file->file->version, ==, 2);

  g_autoptr (Opened) always = opened_build ((BuilderSpec){ .long_names = TRUE });
  edit (always, "owner=Me");
  save (always);
  g_assert_cmpuint (always->file->version, ==, 1026);
}

static void
test_free (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });

  edit (file, "free=19");
  save (file);
  const uint64_t size = file->stamp.size;
  edit (file, "owner=Me"); /* 6 + 7 + 4 + 2 bytes */
  save (file);
  assert_value (file, "free", "0");
  edit (file, "owner=I");
  save (file);
  assert_value (file, "free", "1");
  g_assert_cmpuint (file->stamp.size, ==, size);
  edit (file, "owner=You");
  save (file);
  assert_value (file, "free", "1");
  g_assert_cmpuint (file->stamp.size, ==, size + 2);

  g_autoptr (GByteArray) more = g_byte_array_new ();
  builder_add_attribute (more, "free", "string", "for all to use, as they see fit", 31);
  g_autoptr (Opened) plain = opened_build ((BuilderSpec){ .plain = TRUE, .attributes = more });
  edit (plain, "owner=Me");
  save (plain);
  assert_value (plain, "free", "31");
}

/* Zeroes the value of @name in @bytes, and compares what it was with md5sum of the first @size. */
static void
assert_digest (GByteArray *bytes, const char *name, size_t size)
{
  uint8_t *value = memmem (bytes->data, bytes->len, name, strlen (name));

  g_assert_nonnull (value);
  value += strlen (name) + 1 + sizeof "string" + 4;
  g_autofree char *stored = hs_text_hex (value, 16);
  memset (value, 0, 16);
  g_autofree char *path = support_write (name, bytes->data, size);
  g_autoptr (SupportRun) run = support_run ("md5sum", path, NULL);
  assert_contains (run->out, stored);
}

static void
test_digests (void)
{
  static const char *const names[] = { "metadataDigestMD5", "headerDigestMD5", "headerChecksum",
                                       "imageDigestMD5", "uuid" };
  g_autoptr (GByteArray) more = g_byte_array_new ();
  g_autoptr (GError) error = NULL;

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    builder_add_attribute (more, names[i], "string", "0123456789abcdef", 16);
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ .attributes = more });
  g_autoptr (GBytes) original = support_read (file->path);
  edit (file, "owner=Me");
  g_assert_false (try_save (file, (HsSaveRequest){ 0 }, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_WRONG_DIGEST);
  assert_holds (file->path, original);

  g_assert_true (try_save (file, (HsSaveRequest){ .replace_wrong_digest = TRUE }, NULL));
  assert_noted (file, "metadataDigestMD5 was already wrong");
  assert_noted (file, "headerDigestMD5 is removed");
  opened_reload (file);
  edit (file, "owner=Somebody else");
  save (file);
  g_assert_cmpuint (file->notes->len, ==, 0);
  assert_value (file, "headerDigestMD5", NULL);
  g_assert_cmpmem (find (file, 0, "imageDigestMD5")->data, 16, "0123456789abcdef", 16);
  g_assert_cmpmem (find (file, 0, "uuid")->data, 16, "0123456789abcdef", 16);

  g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (file->path));
  const size_t front = bytes->len - 4 * (8 + 8 * 3 * 2);
  assert_digest (bytes, "metadataDigestMD5", front);
  assert_digest (bytes, "headerChecksum", front - 4 * 8);
}

static void
test_unfinished (void)
{
  g_autoptr (Opened) whole = opened_build ((BuilderSpec){ 0 });
  g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (whole->path));
  const uint64_t table = whole->file->header_size, first = whole->file->chunks_offset;
  g_autoptr (GError) error = NULL;

  memcpy (bytes->data + table + 8, (const uint64_t[]){ 0, UINT64_MAX }, 16);
  g_autofree char *cut = support_write ("cut.exr", bytes->data, first + 10);
  g_autoptr (Opened) file = opened_new (cut);
  edit (file, "owner=Me");
  save (file);
  g_autoptr (GByteArray) saved = g_bytes_unref_to_array (support_read (cut));
  const uint64_t expected[] = { first + 19, 0, UINT64_MAX, first + 19 + 3 * 56 };
  g_assert_cmpmem (saved->data + table + 19, 32, expected, 32);

  g_autofree char *tableless = support_write ("tableless.exr", bytes->data, first - 1);
  g_autoptr (Opened) refused = opened_new (tableless);
  edit (refused, "owner=Me");
  g_assert_false (try_save (refused, (HsSaveRequest){ 0 }, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_DAMAGED);
}

static void
test_unfit_headers (void)
{
  g_autoptr (Opened) file = opened_build ((BuilderSpec){ 0 });
  g_autoptr (GBytes) original = support_read (file->path);
  HsAttribute *unfit[] = {
    hs_attribute_new_typed ("dataWindow", HS_TYPE_BOX2I, &(HsBox){ 0, 0, 3, 3 }, 16),
    hs_attribute_new_string ("", "ends the header early"), hs_attribute_new_zeros ("free", 1 << 20)
  };

  for (size_t i = 0; i < G_N_ELEMENTS (unfit); i++)
    {
      g_autoptr (GPtrArray) headers = hs_headers_copy (hs_editor_headers (file->editor));
      hs_attributes_set (headers->pdata[0], unfit[i]);
      g_assert_false (try_save (file, (HsSaveRequest){ .headers = headers }, NULL));
    }
  assert_holds (file->path, original);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_data_func ("/aces/save/set-then-remove-restores/aces", "aces", test_samples);
  g_test_add_data_func ("/aces/save/set-then-remove-restores/openexr", "openexr", test_samples);
  g_test_add_data_func ("/aces/save/decodes-alike/parts", "openexr/Beachball/multipart.0001.exr",
                        test_same_pixels);
  g_test_add_data_func ("/aces/save/decodes-alike/deep", "openexr/Deep/Trunks.exr",
                        test_same_pixels);
  g_test_add_data_func ("/aces/save/decodes-alike/levels",
                        "openexr/MultiResolution/ColorCodedLevels.exr", test_same_pixels);
  g_test_add_func ("/aces/save/other-tools-read-everything-addable", test_everything_addable);
  g_test_add_func ("/aces/save/keeps-unknown-types-order-and-filler", test_keeps_the_rest);
  g_test_add_func ("/aces/save/flags-long-names", test_long_names);
  g_test_add_func ("/aces/save/free-keeps-the-size", test_free);
  g_test_add_func ("/aces/save/recalculates-digests", test_digests);
  g_test_add_func ("/aces/save/handles-unfinished-files", test_unfinished);
  g_test_add_func ("/aces/save/refuses-unfit-headers", test_unfit_headers);
  return g_test_run ();
}
