/* The samples' values are from a dump of their packets by another program. */

#include "mxf/properties.h"
#include "mxf/mxf-builder.h"
#include "support/support.h"

/* NULL if the file is refused. Checks what holds for any file. */
static GPtrArray *
read_rows (const char *path)
{
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  g_autoptr (HsMxf) mxf = hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, NULL);
  g_autoptr (GHashTable) names = g_hash_table_new (g_str_hash, g_str_equal);
  GPtrArray *rows = mxf != NULL ? hs_mxf_properties (mxf) : NULL;

  for (guint i = 0; rows != NULL && i < rows->len; i++)
    {
      const HsProperty *row = rows->pdata[i];

      g_assert_true (g_hash_table_add (names, (char *) row->attribute->name));
      g_assert_true (g_utf8_validate (row->text, -1, NULL));
      for (const char *at = row->text; *at != '\0'; at = g_utf8_next_char (at))
        g_assert_false (hs_text_is_control (g_utf8_get_char (at)));
    }
  return rows;
}

static GPtrArray *
build_rows (const MxfSpec *spec)
{
  g_autofree char *path = mxf_builder_write ("a.mxf", spec);
  return read_rows (path);
}

static const char *
text_of (const GPtrArray *rows, const char *name)
{
  for (guint i = 0; i < rows->len; i++)
    if (strcmp (((const HsProperty *) rows->pdata[i])->attribute->name, name) == 0)
      return ((const HsProperty *) rows->pdata[i])->text;
  return NULL;
}

#define assert_row(name, text) g_assert_cmpstr (text_of (rows, name), ==, text)

static void
test_sample (void)
{
  g_autofree char *path = support_sample ("mxf/photon-reel1.mxf");
  if (path == NULL)
    return;

  g_autoptr (GPtrArray) rows = read_rows (path);
  assert_row ("File.Frames", "4");
  assert_row ("File.Rate", "23.976 fps (24000/1001)");
  assert_row ("File.Index", "an entry for each frame");
  assert_row ("Descriptor.DisplayYOffset", "476");
  assert_row ("Descriptor.PixelLayout", "A half, B half, G half, R half");
  assert_row ("Descriptor.ColorPrimaries", "ACES primaries · 060e2b34.0401010d.04010101.03070000");
  assert_row ("Descriptor.SubDescriptors",
              "ContainerConstraintsSubDescriptor; ACESPictureSubDescriptor");
  assert_row ("ACESPictureSubDescriptor.ACESAuthoringInformation",
              "ODT.Academy.Rec709_100nits_dim.a1.0.3");
  assert_row ("ACESPictureSubDescriptor.ACESMasteringDisplayPrimaries",
              "(0.64, 0.33) (0.3, 0.6) (0.15, 0.06)");
  assert_row ("ACESPictureSubDescriptor.ACESMasteringDisplayWhitePointChromaticity",
              "(0.3457, 0.3585)");
  assert_row ("ACESPictureSubDescriptor.ACESMasteringDisplayMaximumLuminance", "100 cd/m²");
  assert_row ("ACESPictureSubDescriptor.ACESMasteringDisplayMinimumLuminance", "0.05 cd/m²");
  assert_row ("Identification.CompanyName", "WidgetCo");
  assert_row ("Identification.ModificationDate", "2020-02-21 22:40:42.000");
  assert_row ("Identification.ToolkitVersion", "2.10.34.27240, released");
  assert_row ("Preface.PrimaryPackage", "FilePackage");
  assert_row (
      "MaterialPackage.Track2.SourceClip.SourcePackageID",
      "FilePackage · 060a2b34.01010105.01010f20.13000000.b7078739.8e494c3b.b5f91154.4799ff54");
  assert_row ("FilePackage.Track2.SourceClip.SourcePackageID", "none");
  assert_row ("Partition2.IndexSID", "129");
  assert_row ("Partition3.ThisPartition", "1064096");
  assert_row ("IndexSegment0.IndexEditRate", "0/0");
}

static void
test_layout (void)
{
  /* Ten minutes of drop-frame timecode are 17,982 labels at 30 a second. */
  g_autoptr (GPtrArray) rows = build_rows (&(MxfSpec){ .clip_wrapped = TRUE,
                                                       .run_in = 100,
                                                       .no_rip = TRUE,
                                                       .index = MXF_INDEX_NONE,
                                                       .rate = { 60000, 1001 },
                                                       .timecode_start = 2 * 17982 + 59,
                                                       .drop_frame = TRUE });

  assert_row ("File.Wrapping", "clip-wrapped");
  assert_row ("File.RunIn", "100 bytes");
  assert_row ("File.RandomIndexPack", "none");
  assert_row ("File.Index", "none");
  assert_row ("File.StartTimecode", "00:10:00;59");
  assert_row ("Partition0.Offset", "100");
  assert_row ("Partition0.ThisPartition", "0");
}

static void
test_odd_items (void)
{
  const MxfChange changes[] = { { HS_SET_RGBA_DESCRIPTOR, 0x7777, "c0ffee" },
                                { HS_SET_RGBA_DESCRIPTOR, 0x3209, "0102" },
                                { HS_SET_RGBA_DESCRIPTOR, 0x320a, "fffffff6" },
                                { HS_SET_IDENTIFICATION, 0x3c01, "0041001b000ad83cdfac00000042" },
                                { HS_SET_IDENTIFICATION, 0x3c02, "d83c0041" },
                                { HS_SET_PREFACE, 0x3b08, "000102030405060708090a0b0c0d0e0f" },
                                { HS_SET_PREFACE, 0x3b0b, "ffffffff00000010" },
                                { 0 } };
  g_autoptr (GPtrArray) rows = build_rows (&(MxfSpec){ .changes = changes });

  assert_row ("Descriptor.7777", "3 bytes: c0ffee");
  assert_row ("Descriptor.DisplayWidth", "2 bytes: 0102");
  assert_row ("Descriptor.DisplayXOffset", "-10");
  assert_row ("Identification.CompanyName", "A\\x1b\\n🎬");
  assert_row ("Identification.ProductName", "4 bytes: d83c0041");
  assert_row ("Preface.PrimaryPackage", "00010203-0405-0607-0809-0a0b0c0d0e0f (missing)");
  assert_row ("Preface.DMSchemes", "8 bytes: ffffffff00000010");
}

static void
test_unknown_sets (void)
{
  static const char key[] = HS_KEY_SET "\x67";
  g_autofree char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ 0 });
  g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (path));
  uint8_t *set = memmem (bytes->data, bytes->len, key, sizeof key - 1);

  g_assert_nonnull (set);
  set[5] = 0x01; /* no longer a local set */
  g_free (support_write ("a.mxf", bytes->data, bytes->len));

  g_autoptr (GPtrArray) rows = read_rows (path);
  assert_row ("UnknownSet.Key", "060e2b34.02010101.0d010101.01016700");
  assert_contains (text_of (rows, "UnknownSet.Bytes"), "20 bytes: 3c0a0010");
}

static void
append_hex (GByteArray *bytes, const char *hex)
{
  for (; *hex != '\0'; hex += 2)
    hs_append_big (
        bytes, (uint8_t) (16 * g_ascii_xdigit_value (hex[0]) + g_ascii_xdigit_value (hex[1])), 1);
}

/* The rows of a file whose metadata is @count target frames (ST 2067-50), each with an index, a
 * transfer characteristic and an item that no register has. */
static GPtrArray *
target_frame_rows (uint32_t count)
{
  g_autofree char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ 0 });
  g_autoptr (HsSource) source = hs_source_open (path, NULL);
  g_autoptr (HsMxf) real = hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, NULL);
  GByteArray *bytes = g_byte_array_new ();

  append_hex (bytes, "060e2b34020501010d010201010501003e0000000300000012");
  append_hex (bytes, "ffff060e2b340101010e0401060903000000");
  append_hex (bytes, "fffe060e2b340101010e0401060904000000");
  append_hex (bytes, "fffd060e2b340101010e0f01020304050607");
  for (uint32_t i = 0; i < count; i++)
    {
      append_hex (bytes, "060e2b34025301010d01010101017a0025ffff0008");
      hs_append_big (bytes, i, 8);
      append_hex (bytes, "fffe0010060e2b340401010d04010101010a0000fffd00012a");
    }

  g_autoptr (GBytes) stored = g_byte_array_free_to_bytes (bytes);
  g_autoptr (HsMxfMetadata) metadata = hs_mxf_metadata_parse (stored);
  return hs_mxf_properties (
      &(HsMxf){ .partitions = real->partitions, .index = real->index, .metadata = metadata });
}

static void
test_target_frames (void)
{
  g_autoptr (GPtrArray) rows = target_frame_rows (2);

  assert_row ("TargetFrameSubDescriptor.TargetFrameIndex", "0");
  assert_row ("TargetFrameSubDescriptor#2.TargetFrameIndex", "1");
  assert_row ("TargetFrameSubDescriptor.TargetFrameTransferCharacteristic",
              "PQ (ST 2084) · 060e2b34.0401010d.04010101.010a0000");
  assert_row ("TargetFrameSubDescriptor.060e2b340101010e0f01020304050607", "1 byte: 2a");
  assert_row ("File.Abridged", NULL);
}

static void
test_many_sets (void)
{
  g_autoptr (GPtrArray) rows = target_frame_rows (1001);

  assert_row ("TargetFrameSubDescriptor#1000.TargetFrameIndex", "999");
  assert_row ("TargetFrameSubDescriptor#1001.TargetFrameIndex", NULL);
  g_assert_nonnull (text_of (rows, "File.Abridged"));
}

static void
test_many_partitions (void)
{
  g_autoptr (GPtrArray) rows =
      build_rows (&(MxfSpec){ .n_frames = 2000, .frames_a_partition = 1, .index_in_footer = TRUE });

  assert_row ("File.Partitions", "2002; the first 12 and the last 4 are listed");
  assert_row ("Partition11.Kind", "body");
  assert_row ("Partition12.Kind", NULL);
  assert_row ("Partition2001.Kind", "footer");
}

static void
test_garbled (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  g_autofree char *path =
      mxf_builder_write_placed ("a.mxf", &(MxfSpec){ .other_tracks = TRUE }, offsets);
  g_autoptr (GByteArray) bytes = g_bytes_unref_to_array (support_read (path));
  uint32_t n_read = 0;

  for (uint64_t at = 0; at < g_array_index (offsets, uint64_t, 0); at += 23)
    {
      bytes->data[at] ^= 0xff;
      g_free (support_write ("a.mxf", bytes->data, bytes->len));
      bytes->data[at] ^= 0xff;

      g_autoptr (GPtrArray) rows = read_rows (path);
      n_read += rows != NULL ? 1 : 0;
    }
  g_assert_cmpuint (n_read, >, 50);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/mxf/properties/sample", test_sample);
  g_test_add_func ("/mxf/properties/layout", test_layout);
  g_test_add_func ("/mxf/properties/odd-items-are-bytes", test_odd_items);
  g_test_add_func ("/mxf/properties/unknown-sets-are-bytes", test_unknown_sets);
  g_test_add_func ("/mxf/properties/target-frames", test_target_frames);
  g_test_add_func ("/mxf/properties/many-sets-are-abridged", test_many_sets);
  g_test_add_func ("/mxf/properties/many-partitions-are-abridged", test_many_partitions);
  g_test_add_func ("/mxf/properties/garbled-metadata-stays-printable", test_garbled);
  return g_test_run ();
}
