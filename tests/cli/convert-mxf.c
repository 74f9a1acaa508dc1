#include "aces/faulty.h"
#include "cli/convert-aids.h"
#include "mxf/mxf-builder.h"

#define PACKET_HASHES                                                                              \
  "ffprobe -v error -show_data_hash sha256 -show_entries packet=data_hash -of csv=p=0"

static const HsBox small = { 0, 0, 3, 2 };

static void
write_frame (int32_t number, BuilderSpec spec, const Extra extras[MAX_EXTRAS])
{
  g_autofree char *name = g_strdup_printf ("a.%d.exr", number);
  g_autoptr (GByteArray) bytes = faulty_build (spec, extras);

  g_free (support_write (name, bytes->data, bytes->len));
}

/* Three frames that differ. @timecodes may be NULL. */
static void
write_clip (BuilderSpec spec, Extra rate, const uint32_t *timecodes)
{
  for (int32_t number = 1; number <= 3; number++)
    write_frame (number, spec,
                 (const Extra[MAX_EXTRAS]){
                     INT ("imageCounter", number), rate,
                     timecodes != NULL ? (Extra) TIMECODE (timecodes[number - 1]) : (Extra){ 0 } });
}

static void
write_plain_clip (void)
{
  write_clip ((BuilderSpec){ small }, (Extra) RATE ("framesPerSecond", 24, 1), NULL);
}

static void
assert_passes_check (const char *name)
{
  g_autofree char *arguments = g_strdup_printf ("check %s", name);
  g_autoptr (SupportRun) run = cli_run (0, arguments);

  g_assert_null (strstr (run->out, "2065-5,"));
}

static void
assert_media (const char *template, const char *expected)
{
  g_autofree char *told = shell ("mediainfo '--Inform=%s' out.mxf | head -1", template);

  g_assert_cmpstr (g_strchomp (told), ==, expected);
}

static void
assert_timecode (const char *expected)
{
  g_autofree char *probed =
      shell ("ffprobe -v error -show_entries format_tags=timecode -of csv=p=0 out.mxf");

  g_assert_cmpstr (g_strchomp (probed), ==, expected);
}

static void
test_samples (void)
{
  static const char *const names[] = { "parts2398", "rgb24", "rgba2398" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      g_autofree char *name = g_strdup_printf ("mxf/%s.mxf", names[i]);
      g_autofree char *path = support_sample (name);

      if (path == NULL)
        return;
      run_shell ("f='%s'; n=%s; '%s' convert \"$f\" $n/ && sha256sum -c \"${f%%.mxf}.sha256\" && "
                 "test $(ls $n | wc -l) = $(wc -l < \"${f%%.mxf}.sha256\")",
                 path, names[i], CLI);
    }
}

static GByteArray *
plain_frame (uint32_t number, const MxfSpec *spec)
{
  return faulty_build ((BuilderSpec){ { 0, 0, 7, 3 }, .plain = TRUE, .filler = 9 },
                       (const Extra[MAX_EXTRAS]){ INT ("imageCounter", (int32_t) number) });
}

static void
test_unwrap (void)
{
  g_autoptr (GByteArray) second = plain_frame (1, NULL);

  g_free (support_write ("second", second->data, second->len));
  g_free (mxf_builder_write ("m.mxf", &(MxfSpec){ .frame = plain_frame, .clip_wrapped = TRUE }));
  cli_expect (0, "convert --frames 1-1 m.mxf one.exr", "");
  cli_expect (0, "convert --frames 1-2 m.mxf 'x/{clip}_##.exr'", "");
  run_shell (
      "cmp one.exr second && cmp x/m_01.exr second && test -f x/m_02.exr && ! test -e x/m_00.exr");
  cli_expect (2, "convert m.mxf all.exr", "needs ####");
  cli_expect (2, "convert --input-space acescg m.mxf y/", "as they are stored");
  cli_expect (2, "convert --wrapping clip m.mxf y/", "--wrapping does not apply");
  run_shell ("ln m.mxf link.exr");
  cli_expect (2, "convert --force --frames 0-0 m.mxf link.exr", "never written over");
  cli_expect (2, "convert --force m.mxf ./m.mxf", "never written over");

  cli_expect (0, "convert --set owner=Us --fps 25 --frames 1-1 m.mxf set.exr", "");
  assert_attribute ("set.exr", "owner", "Us");
  assert_attribute ("set.exr", "timecodeRate", "25 fps");
  assert_attribute ("set.exr", "acesImageContainerFlag", NULL);
  run_shell ("idiff -fail 0 set.exr one.exr");
}

static void
test_unwrap_cut (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));

  g_free (mxf_builder_write_placed ("m.mxf", &(MxfSpec){ 0 }, offsets));
  run_shell ("truncate -s %ju m.mxf", (uintmax_t) g_array_index (offsets, uint64_t, 2) + 50);
  cli_expect (1, "convert m.mxf x/", "m.mxf: ");
  g_assert_true (scratch_exists ("x/m.0001.exr"));
  g_assert_false (scratch_exists ("x/m.0002.exr"));
}

static void
test_unwrap_damaged (void)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));
  const uint64_t line = 8 + 8 * 3 * 2;

  g_free (mxf_builder_write_placed ("m.mxf", &(MxfSpec){ 4, .clip_wrapped = TRUE }, offsets));
  /* The last line of frame 1, and the magic number of frame 2 */
  run_shell ("dd if=/dev/zero of=m.mxf bs=1 seek=%ju count=%ju conv=notrunc status=none",
             (uintmax_t) (g_array_index (offsets, uint64_t, 2) - line), (uintmax_t) line + 4);

  g_autoptr (SupportRun) run = cli_run (1, "convert m.mxf x/");
  assert_contains (run->err, "frame 1: it is damaged");
  assert_contains (run->err, "frame 2: it is damaged");
  g_assert_null (strstr (run->err, "frame 3"));
  run_shell (
      "cat x/* > all && cmp -n $(wc -c < all) -i 0:%ju all m.mxf && test $(ls x | wc -l) = 4",
      (uintmax_t) g_array_index (offsets, uint64_t, 0));
  cli_expect (0, "convert --frames 3-3 m.mxf y/", "");
  cli_expect (2, "convert --frames 2-3 m.mxf out.mxf", "frame 2: a damaged frame");
}

static float
opaque (const char *channel, int32_t x, int32_t y)
{
  return channel[0] == 'A' ? 1 : builder_default_pixel (channel, x, y);
}

static void
test_others_read_it (void)
{
  const HsBox display = { 2, 1, 33, 18 };

  write_clip (
      (BuilderSpec){ { 0, 0, 39, 19 }, &display, "A B G R", .pixel_aspect = 2, .pixel = opaque },
      (Extra) RATE ("framesPerSecond", 24000, 1001),
      (const uint32_t[]){ 0x01020304, 0x01020305, 0x01020306 });
  cli_expect (0, "convert a.#.exr out.mxf", "");
  run_shell (PACKET_HASHES
             " out.mxf > found; sha256sum a.?.exr | sed 's/ .*//; s/^/SHA256:/' | cmp - found");
  assert_timecode ("01:02:03:04");
  for (int32_t clip = 0; clip < 2; clip++)
    {
      if (clip)
        cli_expect (0, "convert --force --wrapping clip a.#.exr out.mxf", "");
      assert_passes_check ("out.mxf");
      assert_media ("General;%Format_Profile% %Format_Settings%", "OP-1a Closed / Complete");
      assert_media ("Video;%Width_Original% %Width% %Height% %DisplayAspectRatio% %FrameRate% "
                    "%FrameCount% %colour_primaries% %transfer_characteristics%",
                    "40 32 18 3.556 23.976 3 ACES Linear");
      assert_media ("Other;%TimeCode_FirstFrame%\\n", "01:02:03:04");
      cli_expect (0, "convert --force out.mxf back/#.exr", "");
      run_shell ("for i in 0 1 2; do cmp back/$i.exr a.$((i + 1)).exr || exit 1; done");
    }
  run_shell ("test $(" PACKET_HASHES " out.mxf) = SHA256:$(cat a.?.exr | sha256sum | cut -c-64)");
}

static void
test_large_frames (void)
{
  write_frame (1, (BuilderSpec){ { 0, 0, 2047, 1399 } }, (const Extra[MAX_EXTRAS]){ 0 });
  run_shell ("test $(stat -c %%s a.1.exr) -gt 16777216 && ln a.1.exr a.2.exr");
  cli_expect (0, "convert --fps 24 a.#.exr out.mxf", "");
  run_shell (PACKET_HASHES
             " out.mxf > found; sha256sum a.?.exr | sed 's/ .*//; s/^/SHA256:/' | cmp - found");
}

/* FFmpeg does not know the container label, and so hands a 4K frame over in pieces of 32 MiB. */
static void
test_frames_in_pieces (void)
{
  write_frame (1, (BuilderSpec){ { 0, 0, 4095, 1399 } }, (const Extra[MAX_EXTRAS]){ 0 });
  run_shell ("ln a.1.exr a.2.exr && split -b 32M a.1.exr piece. && test -f piece.ab");
  cli_expect (0, "convert --fps 24 a.#.exr out.mxf", "");
  run_shell (PACKET_HASHES
             " out.mxf > found; hashes () { sha256sum \"$@\" | sed 's/ .*//; s/^/SHA256:/'; }; "
             "hashes piece.* piece.* | cmp - found || hashes a.?.exr | cmp - found");
}

static void
test_timecode (void)
{
  static const struct
  {
    const char *arguments;
    const char *expected;
  } cases[] = {
    { "a.#.exr", "00:00:59;29" },
    { "--timecode 10:00:00:00 a.#.exr", "10:00:00:00" },
    { "--frames 1-2 first.mxf", "00:01:00;02" },
    { "--frames 3-3 a.#.exr", "00:01:00;03" },
    { "--remove timeCode a.#.exr", "00:00:00:00" },
    { "--set timeCode=02:00:00:00 first.mxf", "02:00:00:00" },
    { "--set 'timeCode=00:00:59;29' moved.mxf", "00:00:59;29" },
    { "--fps 50 --timecode 01:00:00:49 a.#.exr", "01:00:00:49" },
    { "--fps 50 --timecode 01:00:00:12.1 a.#.exr", "01:00:00:25" },
    { "--fps 59.94 --timecode '00:01:00;04' a.#.exr", "00:01:00;04" },
  };

  write_clip ((BuilderSpec){ small }, (Extra) RATE ("framesPerSecond", 30000, 1001),
              (const uint32_t[]){ 0x00005969, 0x00010042, 0x00010043 });
  cli_expect (0, "convert a.#.exr first.mxf", "");
  cli_expect (0, "convert --timecode '10:00:00;00' a.#.exr moved.mxf", "");
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *arguments =
          g_strdup_printf ("convert --force %s out.mxf", cases[i].arguments);
      support_run_free (cli_run (0, arguments));
      assert_timecode (cases[i].expected);
    }
  cli_expect (2, "convert --fps 24 a.#.exr no.mxf", "does not exist at 24 fps");
  cli_expect (2, "convert --timecode '00:01:00;00' a.#.exr no.mxf", "skips frames");

  /* The second of two frames that share the label 12 has the field mark. */
  write_clip ((BuilderSpec){ small }, (Extra) RATE ("framesPerSecond", 60, 1),
              (const uint32_t[]){ 0x01008012, 0x01000013, 0x01008013 });
  cli_expect (0, "convert --force a.#.exr out.mxf", "");
  assert_timecode ("01:00:00:25");
}

/* One header does not tell how labels count above 30 a second. */
static void
test_timecode_above_30 (void)
{
  static const struct
  {
    int32_t rate;
    uint32_t timecodes[3];
    const char *expected;
  } cases[] = {
    { 50, { 0x01000010, 0x01000010, 0x01000011 }, "01:00:00:20" },
    { 50, { 0x01000010, 0x01000011, 0x01000011 }, "01:00:00:21" },
    { 50, { 0x01000010, 0x01000011, 0x01000012 }, "01:00:00:10" },
    { 50, { 0x01000023, 0x01000024, 0x01000025 }, "01:00:00:23" },
    { 96, { 0x01000010, 0x01000010, 0x01000011 }, "01:00:00:42" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      write_clip ((BuilderSpec){ small }, (Extra) RATE ("framesPerSecond", cases[i].rate, 1),
                  cases[i].timecodes);
      cli_expect (0, "convert --force a.#.exr out.mxf", "");
      assert_timecode (cases[i].expected);

      g_autoptr (SupportRun) log = cli_run (0, "report --format ale a.#.exr");
      assert_contains (log->out, cases[i].expected);
      g_assert_null (strstr (log->err, "breaks"));
    }
  cli_expect (0, "convert --force --frames 1-2 a.#.exr out.mxf", "starts at 01:00:00:40 unless");
}

static void
test_rate_and_changes (void)
{
  write_clip ((BuilderSpec){ small }, (Extra) RATE ("framesPerSecond", 25, 1),
              (const uint32_t[]){ 0x01000023, 0x01000024, 0x05000000 });
  cli_expect (0, "convert --fps 24 --set owner=Us a.#.exr slow.mxf", "does not run on");
  cli_expect (0, "convert --set framesPerSecond=25 slow.mxf out.mxf", "does not run on");
  assert_media ("Video;%FrameRate%", "25.000");

  cli_expect (0, "convert --fps 24 slow.mxf back/#.exr", "timeCode is dropped");
  assert_attribute ("back/0.exr", "timeCode", "01:00:00:23");
  assert_attribute ("back/1.exr", "timeCode", NULL);
  support_run_free (cli_run (0, "check back/1.exr"));

  write_clip ((BuilderSpec){ small }, (Extra){ 0 }, NULL);
  cli_expect (0, "convert --force --fps 24 --set timeCode=02:00:00:00 a.#.exr out.mxf", "");
  assert_timecode ("02:00:00:00");
}

static void
test_padding (void)
{
  write_plain_clip ();
  write_frame (2, (BuilderSpec){ small },
               (const Extra[MAX_EXTRAS]){ RATE ("framesPerSecond", 24, 1),
                                          TEXT ("comments", "longer than the others") });
  cli_expect (0, "convert --wrapping clip a.#.exr out.mxf", "filler");
  assert_passes_check ("out.mxf");
  cli_expect (0, "convert out.mxf back/#.exr", "");
  run_shell ("cmp back/1.exr a.2.exr && cp a.3.exr padded && truncate -r a.2.exr padded && cmp "
             "back/2.exr padded");

  /* Padding the others to this one's size would break 6.8. */
  run_shell ("truncate -s +1M a.2.exr");
  cli_expect (0, "convert --force a.#.exr out.mxf", "filler is cut");
  assert_passes_check ("out.mxf");
}

static void
assert_refused (const char *options, const char *words)
{
  g_autofree char *arguments = g_strdup_printf ("convert %s a.#.exr out.mxf", options);

  cli_expect (2, arguments, words);
  run_shell ("! ls -A | grep -v 'exr$'");
}

static void
test_refusals (void)
{
  const HsBox wider = { 0, 0, 4, 2 };
  const struct
  {
    BuilderSpec spec;
    Extra extra;
    const char *words;
  } seconds[] = {
    { { wider, &small }, .words = "a.2.exr: dataWindow changes" },
    { { small, &wider }, .words = "a.2.exr: displayWindow changes" },
    { { small, .pixel_aspect = 2 }, .words = "a.2.exr: pixelAspectRatio changes" },
    { { small, .channels = "A B G R" }, .words = "a.2.exr: channels changes" },
    { { small, .plain = TRUE }, .words = "a.2.exr: only frames that conform" },
    { { small }, TEXT ("capDate", "today"), "ST 2065-4, 8.14" },
  };

  write_plain_clip ();
  for (size_t i = 0; i < G_N_ELEMENTS (seconds); i++)
    {
      write_frame (2, seconds[i].spec, (const Extra[MAX_EXTRAS]){ seconds[i].extra });
      assert_refused ("", seconds[i].words);
    }
  support_run_free (cli_run (0, "convert --remove capDate a.#.exr mended.mxf"));
  run_shell ("rm mended.mxf a.2.exr");
  assert_refused ("", "a.3.exr: it follows frame 1");
  assert_refused ("--wrapping field", "frame or clip");

  write_clip ((BuilderSpec){ small }, (Extra){ 0 }, NULL);
  assert_refused ("", "needs a rate");
  write_clip ((BuilderSpec){ small, .channels = STEREO }, (Extra) VIEWS, NULL);
  assert_refused ("--fps 24", "a.1.exr: the frame is stereo");
}

static void
test_damage (void)
{
  g_autoptr (GByteArray) bytes = faulty_build (
      (BuilderSpec){ small }, (const Extra[MAX_EXTRAS]){ NO_DIGEST ("imageDigestMD5") });

  write_plain_clip ();
  g_free (support_write ("a.3.exr", bytes->data, bytes->len - 1));
  assert_refused ("", "a.3.exr: a damaged frame");
  g_free (support_write ("a.3.exr", bytes->data, bytes->len));
  assert_refused ("--verify", "since their digest was taken");

  /* The digest goes along, so the damage can still be found. */
  cli_expect (0, "convert a.#.exr kept.mxf", "was not verified");
  support_run_free (cli_run (1, "check kept.mxf"));
  run_shell ("rm kept.mxf");

  bytes->data[bytes->len - FAULTY_LINE] ^= 1;
  g_free (support_write ("a.3.exr", bytes->data, bytes->len));
  assert_refused ("", "wrong y coordinate");
}

static void
test_names (void)
{
  write_plain_clip ();
  run_shell ("cp a.1.exr b.7.exr");
  cli_expect (2, "convert . out.mxf", "needs {clip}");
  cli_expect (0, "convert . 'x/{clip}.mxf'", "");
  g_assert_true (scratch_exists ("x/a.mxf") && scratch_exists ("x/b.mxf"));
  cli_expect (2, "convert a.#.exr x/b.mxf", "exists already");
  run_shell ("ffmpeg -v error -f lavfi -i color=s=64x64 -frames 1 camera.mxf");
  cli_expect (2, "convert --force a.#.exr camera.mxf", "never writes over");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/unwrap/gives-the-samples-hashes", test_samples);
  g_test_add_func ("/cli/unwrap/keeps-every-byte-unless-asked", test_unwrap);
  g_test_add_func ("/cli/unwrap/saves-what-a-cut-file-has", test_unwrap_cut);
  g_test_add_func ("/cli/unwrap/names-damaged-frames", test_unwrap_damaged);
  g_test_add_func ("/cli/wrap/is-read-by-other-programs", test_others_read_it);
  g_test_add_func ("/cli/wrap/takes-frames-over-16-mib", test_large_frames);
  g_test_add_func ("/cli/wrap/takes-frames-over-32-mib", test_frames_in_pieces);
  g_test_add_func ("/cli/wrap/starts-at-the-right-timecode", test_timecode);
  g_test_add_func ("/cli/wrap/learns-how-labels-count-above-30", test_timecode_above_30);
  g_test_add_func ("/cli/wrap/takes-a-rate-with-changes", test_rate_and_changes);
  g_test_add_func ("/cli/wrap/pads-unequal-frames", test_padding);
  g_test_add_func ("/cli/wrap/refuses-what-the-standard-does", test_refusals);
  g_test_add_func ("/cli/wrap/refuses-damage", test_damage);
  g_test_add_func ("/cli/wrap/writes-a-file-for-each-clip", test_names);
  return g_test_run ();
}
