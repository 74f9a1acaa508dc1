/* Labels are from the SMPTE register; the files of other essences are ffmpeg's. */

#include "mxf/mxf.h"
#include "support/support.h"

static void
test_names (void)
{
  static const struct
  {
    const char *ul;
    const char *name;
    gboolean foreign;
  } cases[] = {
    { "060e2b34.04010101.0d010201.01010100", "OP1a, one track, streamable, internal essence" },
    { "060e2b34.04010101.0d010201.01010900", "OP1a, several tracks, streamable, internal essence" },
    { "060e2b34.04010101.0d010201.03020700", "OP3b, one track, not streamable, external essence" },
    { "060e2b34.04010102.0d010201.10030000", "OP-Atom" },
    { "060e2b34.04010101.0d010201.04010100", NULL },
    { "060e2b34.0401010d.04010101.010a0000", "PQ (ST 2084)" },
    { "060e2b34.04010101.04010101.010a0000", "PQ (ST 2084)" },
    { "060e2b34.0401010d.04010101.010a0001", NULL },
    { "060e2b34.0401010d.04010101.03060000", "P3-D65 primaries" },
    { "060e2b34.04010101.01030202.02000000", "Sound" },
    { "060e2b34.01010101.01030202.02000000", NULL },
    { "060e2b34.0401010d.0d010301.02190200", "Clip-wrapped ACES" },
    { "060e2b34.0401010d.04010202.03040100", "ACES without alpha, uncompressed, monoscopic" },
    { "060e2b34.04010103.0d010301.027f0100", "Multiple mappings" },
    { "060e2b34.04010107.0d010301.020b0100", "encrypted essence", TRUE },
    { "060e2b34.0401010d.0d010301.021d0101", "immersive sound (IAB)", TRUE },
    { "060e2b34.0401010a.0d010301.02130101", "timed text", TRUE },
    { "060e2b34.0401010d.04010202.03010801", "High-Throughput JPEG 2000", TRUE },
    { "060e2b34.0401010d.04010202.03060600", "ProRes 4444 XQ", TRUE },
    { "060e2b34.0401010d.0d010301.02220100", "ARRIRAW", TRUE },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsUl ul = hs_ul_from_hex (cases[i].ul);
      g_autofree char *name = hs_label_name (&ul);

      g_assert_cmpstr (name, ==, cases[i].name);
      g_assert_cmpstr (hs_label_foreign_essence (&ul), ==, cases[i].foreign ? name : NULL);
    }
}

#define PICTURE(size) "-i color=s=" size ":r=25 -frames:v 1 "

static void
test_refusals (void)
{
  static const struct
  {
    const char *options;
    const char *name;
  } cases[] = {
    { PICTURE ("64x64") "-c:v jpeg2000", "JPEG 2000" },
    { PICTURE ("64x64") "-c:v prores_aw -profile:v 3", "ProRes" },
    { PICTURE ("256x128") "-c:v dnxhd -profile:v dnxhr_lb -pix_fmt yuv422p", "DNxHR" },
    { PICTURE ("64x64") "-c:v mpeg2video", "MPEG" },
    { PICTURE ("64x64") "-c:v libx264", "AVC" },
    { PICTURE ("720x576") "-c:v dvvideo", "DV" },
    { PICTURE ("720x608") "-c:v mpeg2video -pix_fmt yuv422p -g 1 -b:v 30M -minrate 30M -maxrate "
                          "30M -bufsize 1200k -rc_init_occupancy 1200k -f mxf_d10",
      "D-10" },
    { "-i sine=r=48000:d=0.1 -c:a pcm_s16le -f mxf_opatom", "PCM sound" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = support_path ("other.mxf");
      g_autofree char *quoted = g_shell_quote (path);
      g_autofree char *command =
          g_strdup_printf ("ffmpeg -nostdin -v error -y -f lavfi %s %s", cases[i].options, quoted);
      g_autoptr (GError) error = NULL;
      g_auto (GStrv) words = NULL;

      g_assert_true (g_shell_parse_argv (command, NULL, &words, NULL));
      g_autoptr (SupportRun) run = support_run_argv ((const char *const *) words);
      g_assert_cmpstr (run->status == 0 ? "" : run->err, ==, "");

      g_autoptr (HsSource) source = hs_source_open (path, NULL);
      g_assert_null (hs_mxf_read (source, HS_MXF_USE_INDEX, NULL, &error));
      g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
      assert_contains (error->message, cases[i].name);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/mxf/labels/names", test_names);
  g_test_add_func ("/mxf/labels/refuses-other-essences-by-name", test_refusals);
  return g_test_run ();
}
