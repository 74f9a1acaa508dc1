#include "arriraw/ari-builder.h"
#include "arriraw/unpack.h"
#include "base/cpu.h"
#include "base/workers.h"
#include "image/layers.h"

#include <unistd.h>

static void
assert_photosites (const Ari *ari, int32_t width, int32_t lines)
{
  for (int32_t y = 0; y < lines; y++)
    for (int32_t x = 0; x < width; x++)
      g_assert_cmpuint (ari_encode (ari_value (ari, "photosites", x, y)), ==,
                        ari_noise (NULL, x, y, 0));
}

static void
assert_same_lines (const HsPlane *a, int32_t a_top, const HsPlane *b, int32_t b_top, int32_t count)
{
  for (int32_t y = 0; y < count; y++)
    g_assert_cmpmem (hs_plane_row (a, a_top + y), a->width * 2, hs_plane_row (b, b_top + y),
                     b->width * 2);
}

static void
test_unpacks_worked_example (void)
{
  static const uint16_t expected[] = { 0x123, 0x456, 0x789, 0xabc, 0xdef, 0x135, 0x79b, 0xdf2 };
  uint16_t codes[8];

  hs_arri_unpack (HS_ARRI_PACKING_RDD,
                  (const uint8_t *) "\xab\x23\x61\x45\x5d\x13\x89\xc7\x9b\x27\xdf\xef", 1, codes);
  g_assert_cmpmem (codes, sizeof codes, expected, sizeof expected);
  hs_arri_unpack (HS_ARRI_PACKING_LSB_FIRST,
                  (const uint8_t *) "\x23\x61\x45\x89\xc7\xab\xef\x5d\x13\x9b\x27\xdf", 1, codes);
  g_assert_cmpmem (codes, sizeof codes, expected, sizeof expected);
}

static void
test_linearises_every_code (void)
{
  static const uint32_t known[][2] = { { 1023, 1023 }, { 1024, 1024 }, { 1535, 2046 },
                                       { 1536, 2049 }, { 2048, 4099 }, { 3000, 15239 },
                                       { 4095, 65503 } };

  for (size_t i = 0; i < G_N_ELEMENTS (known); i++)
    g_assert_cmpuint (hs_arri_linearise (known[i][0]), ==, known[i][1]);
  for (uint32_t code = 0; code < 4096; code++)
    g_assert_cmpuint (ari_encode (hs_arri_linearise (code)), ==, code);
}

static void
test_agrees_with_dcraw (void)
{
  g_autofree char *dcraw = g_find_program_in_path ("dcraw");
  if (dcraw == NULL)
    {
      g_test_skip ("dcraw is not installed");
      return;
    }

  static const char heading[] = "P5\n200 150\n65535\n";
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 200, 150 });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (SupportRun) run = support_run (dcraw, "-D", "-4", "-c", ari->path, NULL);
  HsReader reader = hs_reader_at (g_bytes_get_data (run->bytes, NULL),
                                  g_bytes_get_size (run->bytes), strlen (heading));

  g_assert_true (g_str_has_prefix (run->out, heading));
  for (int32_t i = 0; i < 200 * 150; i++)
    {
      const uint16_t big_endian = hs_reader_u16 (&reader);
      g_assert_cmpuint (ari_encode (ari_value (ari, "photosites", i % 200, i / 200)), ==,
                        GUINT16_FROM_BE (big_endian));
    }
}

static void
test_reads_any_shape_in_both_packings (void)
{
  static const int32_t sizes[][2] = { { 8, 1 },    { 1, 8 },    { 2, 4 },  { 3, 136 },
                                      { 22, 140 }, { 45, 200 }, { 64, 65 } };

  for (size_t i = 0; i < 2 * G_N_ELEMENTS (sizes); i++)
    {
      const AriSpec spec = { sizes[i / 2][0], sizes[i / 2][1], .camera = i % 2 ? "A-MINI" : "ALEXA",
                             .lsb_first = i % 2 };
      g_autoptr (GByteArray) file = ari_build (&spec);
      g_autoptr (Ari) ari = ari_open (file);
      assert_photosites (ari, spec.width, spec.height);
    }
}

static void
test_skips_look_curve (void)
{
  for (uint32_t gap = 0; gap <= 6144; gap += 6144)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 8, .gap = gap });
      const guint end = file->len;

      g_byte_array_set_size (file, end + 6144 - gap);
      ari_unset (file, end, 6144 - gap);

      g_autoptr (Ari) ari = ari_open (file);
      assert_photosites (ari, 16, 8);
      g_assert_null (ari->frame->damage);
      g_assert_null (hs_arriraw_evident_damage (ari->raw, file->len));
    }
}

static void
test_same_on_any_processor (void)
{
  const uint32_t threads = hs_workers_count ();
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 203, 264 });

  hs_workers_set_count (5);
  g_autoptr (Ari) best = ari_open (file);
  hs_workers_set_count (1);
  hs_cpu_force (HS_CPU_C);
  g_autoptr (Ari) plain = ari_open (file);
  hs_cpu_force (hs_cpu_supported ());
  hs_workers_set_count (threads);

  for (size_t i = 0; i < 4; i++)
    assert_same_lines (&best->frame->planes[i], 0, &plain->frame->planes[i], 0, 264);
}

static uint32_t
noise_from_line_10 (const void *data, int32_t x, int32_t y, int32_t colour)
{
  return ari_noise (NULL, x, y + 10, colour);
}

static void
test_bands_leave_no_seams (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 20, 200 });
  g_autoptr (GByteArray) moved_file = ari_build (&(AriSpec){ 20, 190, noise_from_line_10 });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (Ari) moved = ari_open (moved_file);

  for (size_t i = 0; i < 3; i++)
    assert_same_lines (&ari->frame->planes[i], 13, &moved->frame->planes[i], 3, 187);
}

static void
test_decodes_only_what_is_wanted (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 8 });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (HsFrame) mosaic = ari_decode (ari, "photosites", NULL, NULL);
  g_autoptr (HsFrame) colour = ari_decode (ari, "G", NULL, NULL);

  g_assert_cmpuint (mosaic->n_planes, ==, 1);
  g_assert_cmpint (mosaic->planes[0].type, ==, HS_SAMPLE_UINT16);
  assert_same_lines (&mosaic->planes[0], 0, &ari->frame->planes[3], 0, 8);
  g_assert_cmpint (hs_frame_find (colour, "photosites"), ==, -1);
  assert_same_lines (&colour->planes[hs_frame_find (colour, "G")], 0, &ari->frame->planes[1], 0, 8);
}

static void
test_colour_layer_is_first (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 8 });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (GPtrArray) parts = g_ptr_array_new ();

  g_ptr_array_add (parts, (HsPart *) hs_arriraw_part (ari->raw));
  g_autoptr (GPtrArray) layers = hs_layers_find (parts);
  g_assert_cmpuint (layers->len, ==, 2);
  g_assert_cmpint (((HsLayer *) layers->pdata[0])->kind, ==, HS_LAYER_RGB);
  g_assert_cmpstr (((HsLayer *) layers->pdata[1])->title, ==, "photosites");
}

static void
test_cut_file_gives_its_lines (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 20, 100 });
  g_autoptr (Ari) whole = ari_open (file);

  /* Line 71 ends inside a group of eight that is not all there. */
  g_autoptr (Ari) cut = ari_open (g_byte_array_set_size (file, 4096 + 71 * 30));
  assert_photosites (cut, 20, 70);
  assert_same_lines (&cut->frame->planes[0], 0, &whole->frame->planes[0], 0, 67);
  g_assert_false (hs_frame_is_missing (cut->frame, 19, 69));
  g_assert_true (hs_frame_is_missing (cut->frame, 0, 70));
  g_assert_cmpfloat (ari_value (cut, "R", 19, 99), ==, 0);
  assert_contains (cut->frame->damage, "30 of 100 lines");
  assert_contains (hs_arriraw_evident_damage (cut->raw, file->len), "cut short");

  g_autoptr (Ari) bare = ari_open (g_byte_array_set_size (file, 4096));
  g_assert_error (bare->error, HS_ERROR, HS_ERROR_DAMAGED);
}

static void
test_refuses_by_name (void)
{
  static const struct
  {
    uint32_t offset;
    uint32_t value;
    HsError code;
    const char *cause;
  } cases[] = {
    { 0x000, 0x41584443, HS_ERROR_UNSUPPORTED, "High Density Encoding" },
    { 0x164, 10, HS_ERROR_UNSUPPORTED, "ALEXA 35" },
    { 0x048, 9 * 8 * 13 / 8, HS_ERROR_UNSUPPORTED, "13-bit" },
    { 0x020, 2, HS_ERROR_UNSUPPORTED, "data space 2" },
    { 0x014, 16385, HS_ERROR_LIMIT, "16384" },
    { 0x014, 0, HS_ERROR_DAMAGED, "no width" },
    { 0x018, 7, HS_ERROR_DAMAGED, "groups of eight" },
    { 0x048, 100, HS_ERROR_DAMAGED, "take 108" },
    { 0x044, 16, HS_ERROR_DAMAGED, "inside the header" },
    { 0x044, 0xffffffff, HS_ERROR_DAMAGED, "without pixels" },
    { 0x044, 0xfffffff0, HS_ERROR_DAMAGED, "cut short" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 9, 8 });
      ari_put_u32 (file, cases[i].offset, cases[i].value);

      g_autoptr (Ari) ari = ari_open (file);
      g_assert_null (ari->frame);
      g_assert_error (ari->error, HS_ERROR, (int) cases[i].code);
      assert_contains (ari->error->message, cases[i].cause);
      g_assert_cmpint (hs_arriraw_evident_damage (ari->raw, file->len) != NULL, ==,
                       cases[i].code == HS_ERROR_DAMAGED);
    }
}

static void
test_small_file_cannot_claim_gigabytes (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16384, 2 });

  ari_put_u32 (file, 0x018, 16384);
  ari_put_u32 (file, 0x048, 16384 * 16384 / 2 * 3);

  g_autoptr (Ari) ari = ari_open (file);
  g_assert_error (ari->error, HS_ERROR, HS_ERROR_DAMAGED);
  assert_contains (ari->error->message, "promises");
}

static void
test_stops_when_cancelled_or_shortened (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 400 });
  g_autoptr (Ari) ari = ari_open (file);
  g_autoptr (HsSource) source = hs_source_open (ari->path, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) cancelled = NULL;
  g_autoptr (GError) shortened = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (ari_decode (ari, NULL, cancellable, &cancelled));
  g_assert_error (cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED);

  g_assert_no_errno (truncate (ari->path, 5000));
  g_assert_null (hs_arriraw_decode (ari->raw, source, &(HsDecodeRequest){ 0 }, NULL, &shortened));
  g_assert_nonnull (shortened);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/arriraw/pixels/unpacks-worked-example", test_unpacks_worked_example);
  g_test_add_func ("/arriraw/pixels/linearises-every-code", test_linearises_every_code);
  g_test_add_func ("/arriraw/pixels/agrees-with-dcraw", test_agrees_with_dcraw);
  g_test_add_func ("/arriraw/pixels/reads-any-shape-in-both-packings",
                   test_reads_any_shape_in_both_packings);
  g_test_add_func ("/arriraw/pixels/skips-look-curve", test_skips_look_curve);
  g_test_add_func ("/arriraw/pixels/same-on-any-processor", test_same_on_any_processor);
  g_test_add_func ("/arriraw/pixels/bands-leave-no-seams", test_bands_leave_no_seams);
  g_test_add_func ("/arriraw/pixels/decodes-only-what-is-wanted", test_decodes_only_what_is_wanted);
  g_test_add_func ("/arriraw/pixels/colour-layer-is-first", test_colour_layer_is_first);
  g_test_add_func ("/arriraw/pixels/cut-file-gives-its-lines", test_cut_file_gives_its_lines);
  g_test_add_func ("/arriraw/pixels/refuses-by-name", test_refuses_by_name);
  g_test_add_func ("/arriraw/pixels/small-file-cannot-claim-gigabytes",
                   test_small_file_cannot_claim_gigabytes);
  g_test_add_func ("/arriraw/pixels/stops-when-cancelled-or-shortened",
                   test_stops_when_cancelled_or_shortened);
  return g_test_run ();
}
