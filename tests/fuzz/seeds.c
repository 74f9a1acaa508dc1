/* Usage: fuzz-seeds FOLDER. Writes each target's first inputs to FOLDER/TARGET. */

#include "fuzz/seeds.h"

#include "arriraw/ari-builder.h"
#include "exr/header.h"
#include "exr/reference.h"
#include "meta/catalogue.h"
#include "meta/parse.h"
#include "mxf/mxf-builder.h"

static const char *output;

void
seed_add (const char *target, const void *data, size_t size)
{
  g_autofree char *folder = g_build_filename (output, target, NULL);
  g_autofree char *name = g_compute_checksum_for_data (G_CHECKSUM_SHA1, data, size);
  g_autofree char *path = g_build_filename (folder, name, NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_assert_true (
      g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}

void
seed_add_array (const char *target, GByteArray *bytes)
{
  seed_add (target, bytes->data, bytes->len);
  g_byte_array_unref (bytes);
}

void
seed_add_file (const char *target, char *path)
{
  g_autoptr (GBytes) bytes = support_read (path);

  seed_add (target, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_free (path);
}

static void
add_reference (ReferenceSpec spec)
{
  char *path = support_path ("a.exr");

  reference_write (path, &spec);
  seed_add_file ("exr", path);
}

/* Every known attribute, a few to a file. */
static void
add_catalogue (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  size_t count;
  const HsKnownAttribute *known = hs_catalogue_all (&count);

  for (size_t i = 0; i < count; i++)
    {
      const char *example = hs_known_example (&known[i], known[i].type);
      const char *type = hs_type_info (known[i].type)->name;
      g_autoptr (HsAttribute) value =
          example != NULL && (known[i].flags & (HS_KNOWN_REQUIRED | HS_KNOWN_ACES_REQUIRED)) == 0
              ? hs_attribute_parse (known[i].name, type, example, NULL, TRUE, NULL)
              : NULL;

      if (value != NULL)
        builder_add_attribute (attributes, value->name, type, value->data, value->size);
      if (i % 4 == 3 || i == count - 1)
        {
          seed_add_array (
              "exr", builder_build (&(BuilderSpec){ { 0, 0, 1, 1 }, .attributes = attributes }));
          g_byte_array_set_size (attributes, 0);
        }
    }
}

static void
make_exr (void)
{
  const HsBox window = { -2, 4, 5, 9 };

  for (int compression = 0; compression <= HS_COMPRESSION_DWAB; compression++)
    add_reference ((ReferenceSpec){ compression, { 0, 0, 15, 17 }, "B G R", REFERENCE_FLAT });
  for (int mode = HS_LEVELS_ONE; mode <= HS_LEVELS_RIPMAP; mode++)
    add_reference (
        (ReferenceSpec){ mode, window, "Y", REFERENCE_FLAT, mode, 4, 3, mode, mode % 2 });
  add_reference ((ReferenceSpec){ HS_COMPRESSION_RLE, window, "BY:2 RY:2 Y", REFERENCE_FLAT, 1 });
  add_reference ((ReferenceSpec){ 0, window, "Z:f id:u", .more_parts = 1 });
  add_reference ((ReferenceSpec){ 0, window, "left.R", .tile_width = 8, 4, .more_parts = 2 });
  seed_add_array ("exr",
                  builder_build (&(BuilderSpec){ window, .decreasing_y = TRUE, .filler = 9 }));
  seed_add_array ("exr", builder_build (&(BuilderSpec){
                             { 0, 0, 1, 1 }, &window, "A B G R left.A left.B left.G left.R" }));
  add_catalogue ();
}

static void
make_arriraw (void)
{
  static const char *const cameras[] = { "ALEXA", "AMIRA", "ALEXA65", "D-21" };

  for (uint32_t i = 0; i < 16; i++)
    {
      GByteArray *file =
          ari_build (&(AriSpec){ 16 + 8 * (int32_t) (i % 4), 8, .camera = cameras[i % 4],
                                 .lsb_first = i % 3 == 0, .gap = i / 15 * 16 });

      /* Unset fields are passed over, so give them all a value. */
      for (size_t at = 0; i >= 8 && at < HS_ARRI_HEADER_SIZE; at += 4)
        if (memcmp (file->data + at, "\xff\xff\xff\xff", 4) == 0)
          ari_put_u32 (file, at, i % 3);
      ari_put_u32 (file, HS_ARRI_HEADER_SIZE - 4, i * 0x01174901);
      seed_add_array ("arriraw", file);
    }
}

static void
make_mxf (void)
{
  static const BuilderSpec picture = { { 0, 0, 1, 0 } };
  static const MxfSpec specs[] = {
    { 0 },
    { .clip_wrapped = TRUE },
    { .clip_wrapped = TRUE, .index = MXF_INDEX_NONE, .hole = 40 },
    { .hole = 40 },
    { .clip_wrapped = TRUE, .index = MXF_INDEX_VARIABLE, .index_counts_key = TRUE },
    { .clip_wrapped = TRUE, .unfinished = TRUE },
    { .index = MXF_INDEX_VARIABLE, .frames_a_partition = 1 },
    { .index = MXF_INDEX_NONE, .no_rip = TRUE, .essence_in_header = TRUE },
    { .index_in_footer = TRUE, .footer_metadata = TRUE },
    { .unfinished = TRUE, .run_in = 11 },
    { .kag = 64, .other_tracks = TRUE, .index = MXF_INDEX_VARIABLE },
    { .rate = { 30000, 1001 }, .drop_frame = TRUE, .no_constraints_set = TRUE },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (specs); i++)
    {
      MxfSpec spec = specs[i];

      spec.picture = &picture;
      seed_add_file ("mxf", mxf_builder_write ("a.mxf", &spec));
    }
}

int
main (int argc, char **argv)
{
  /* The builders write to a test's scratch folder. */
  support_init (&argc, &argv);
  g_assert_cmpint (argc, ==, 2);
  output = argv[1];
  g_test_add_func ("/seeds/exr", make_exr);
  g_test_add_func ("/seeds/chunks", seeds_make_chunks);
  g_test_add_func ("/seeds/arriraw", make_arriraw);
  g_test_add_func ("/seeds/mxf", make_mxf);
  g_test_add_func ("/seeds/texts", seeds_make_texts);
  return g_test_run ();
}
