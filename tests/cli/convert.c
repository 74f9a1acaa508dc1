#include "arriraw/ari-builder.h"
#include "cli/convert-aids.h"

#define WINDOW ((HsBox){ 0, 0, 7, 5 })
#define ACES ((BuilderSpec){ WINDOW })
#define PLAIN ((BuilderSpec){ WINDOW, .plain = TRUE })
#define UUID "0fef0886-f5f8-4b9f-8bba-7c9e6f24c954"

static GByteArray *
with_int (GByteArray *attributes, const char *name, int32_t value)
{
  return with (attributes, name, "int", &value, 4);
}

static GByteArray *
with_float (GByteArray *attributes, const char *name, float value)
{
  return with (attributes, name, "float", &value, 4);
}

static GByteArray *
with_rate (GByteArray *attributes, int32_t rate)
{
  return with (attributes, "framesPerSecond", "rational", (int32_t[]){ rate, 1 }, 8);
}

static GByteArray *
with_timecode (GByteArray *attributes, uint32_t bits)
{
  return with (attributes, "timeCode", "timecode", (uint32_t[]){ bits, 0 }, 8);
}

static void
write_clip (const char *stem, int32_t first, int32_t last)
{
  for (int32_t number = first; number <= last; number++)
    {
      g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);
      write_with (name, PLAIN, with_int (NULL, "imageCounter", number));
    }
}

static char *
uuid_of (const char *name)
{
  return shell ("\"$0\" report --columns uuid %s | tail -1 | tr -d '\\r\\n'", name);
}

static void
test_layout (void)
{
  static const size_t comment_sizes[] = { 1, 3000, 4095, 1100000 };
  const size_t lines = (size_t) 6 * (8 + 3 * 8 * 2);

  for (size_t i = 0; i < G_N_ELEMENTS (comment_sizes); i++)
    {
      g_autofree char *comment = g_strnfill (comment_sizes[i], 'x');
      write_with ("in.exr", PLAIN,
                  with_text (with_text (NULL, "comments", comment), "owner", "me"));
      cli_expect (0, "convert --force in.exr out.exr",
                  comment_sizes[i] > 1 << 20 ? "comments is dropped: the header would be too large"
                                             : "Rec. 709 was assumed");
      assert_attribute ("out.exr", "owner", "me");

      g_autofree char *path = support_path ("out.exr");
      g_autoptr (GBytes) file = support_read (path);
      g_autoptr (HsDocument) document = open_scratch ("out.exr");
      const HsAttributes *header = hs_document_part (document, 0)->attributes;
      const size_t start = g_bytes_get_size (file) - lines;
      g_autofree char *digest = g_compute_checksum_for_data (
          G_CHECKSUM_MD5, (const uint8_t *) g_bytes_get_data (file, NULL) + start, lines);

      g_assert_cmpuint (start % 4096, ==, 0);
      g_assert_cmpuint (hs_attributes_find (header, "free")->size, >=, 4096);
      g_assert_cmpuint (hs_attributes_find (header, "uuid")->size, ==, 16);
      g_assert_nonnull (hs_attributes_find (header, "metadataDigestMD5"));
      assert_attribute ("out.exr", "imageDigestMD5", digest);
      run_shell ("\"$0\" check out.exr");
    }
}

static void
test_identity (void)
{
  write_with ("in.exr", ACES, with_int (with_text (NULL, "uuid", UUID), "originalImageFlag", 1));
  cli_expect (0, "convert in.exr same.exr", "");
  assert_attribute ("same.exr", "uuid", UUID);
  assert_attribute ("same.exr", "originalImageFlag", "1");

  cli_expect (0, "convert --input-space acescg in.exr changed.exr", "read as ACEScg");
  g_autofree char *uuid = uuid_of ("changed.exr");
  g_assert_true (g_uuid_string_is_valid (uuid));
  g_assert_cmpstr (uuid, !=, UUID);
  assert_attribute ("changed.exr", "originalImageFlag", "0");
}

static void
test_repairs (void)
{
  GByteArray *more =
      with_timecode (with_rate (with_int (NULL, "timecodeRate", 30), 25), 0x01020344);

  with_text (more, "capDate", "2026-03-04T05:06:07");
  with_text (more, "owner", "Zoe\xcc\x88");
  with_text (more, "comments", "caf\xe9");
  with_text (more, "reelName", "");
  with_text (more, "cameraModel", "first");
  with (more, "cameraModel", "string", "second\0", 7);
  with_text (more, "colorInteropID", "lin_ap1_scene");
  with_text (more, "left.comments", "no such eye");
  with_text (more, "focus", "far away");
  with_int (more, "isoSpeed", 800);
  with_float (more, "imageRotation", 90);
  with_float (more, "aperture", 0);
  with_float (more, "utcOffset", 3600);
  with (more, "cameraUpDirection", "v3f", (float[]){ 0, 0, 1 }, 12);
  with (more, "adoptedNeutral", "v2f", (float[]){ 0.32168f, 0.33767f }, 8);
  with (more, "acme.key", "string", "\0\xff\1", 3);
  with (more, "acme.blob", "acme.type", "\0\xff", 2);
  with (more, "acme.short", "float", "\0", 1);
  write_with ("in.exr", PLAIN, more);

  g_autoptr (SupportRun) run = cli_run (0, "convert in.exr out.exr");
  static const char *const kept[][2] = { { "capDate", "2026:03:04 05:06:07" },
                                         { "owner", "Zoë" },
                                         { "comments", "café" },
                                         { "cameraModel", "second" },
                                         { "colorInteropID", "lin_ap0_scene" },
                                         { "isoSpeed", "EI 800" },
                                         { "timecodeRate", "25 fps" },
                                         { "timeCode", "01:02:03:04" },
                                         { "aperture", "0" },
                                         { "acme.key", "3 bytes: 00ff01" },
                                         { "acme.blob", "2 bytes: 00ff" },
                                         { "utcOffset", "3600 s (UTC+01:00)" } };
  static const char *const dropped[] = { "reelName",      "left.comments",     "focus",
                                         "imageRotation", "cameraUpDirection", "adoptedNeutral",
                                         "acme.short" };

  for (size_t i = 0; i < G_N_ELEMENTS (kept); i++)
    assert_attribute ("out.exr", kept[i][0], kept[i][1]);
  for (size_t i = 0; i < G_N_ELEMENTS (dropped); i++)
    {
      g_autofree char *note = g_strconcat (dropped[i], " is dropped", NULL);
      assert_attribute ("out.exr", dropped[i], NULL);
      assert_contains (run->err, note);
    }
  assert_contains (run->err, "opposite signs");
  run_shell ("\"$0\" check out.exr; exrheader out.exr; \"$0\" convert --fps 23.976 out.exr "
             "slow.exr; \"$0\" check slow.exr");
  assert_attribute ("slow.exr", "framesPerSecond", "23.976 fps (24000/1001)");
}

static void
test_left_attributes (void)
{
  write_with (
      "l.exr", ACES,
      with_text (with_text (with_text (with_float (with_float (NULL, "focus", 2), "aperture", 4),
                                       "owner", "L"),
                            "lensMake", "only left"),
                 "uuid", UUID));
  write_with ("r.exr", ACES,
              with_text (with_float (with_float (NULL, "focus", 3), "aperture", 4), "owner", "R"));
  cli_expect (0, "convert --left l.exr --right r.exr pair.exr", "kept as halfstop.left.owner");
  cli_expect (0, "convert --standard-type-names pair.exr again.exr", "");
  for (size_t i = 0; i < 2; i++)
    {
      const char *name = i == 0 ? "pair.exr" : "again.exr";
      g_autoptr (HsDocument) document = open_scratch (name);

      g_assert_cmpstr (
          hs_attributes_find (hs_document_part (document, 0)->attributes, "multiView")->type_name,
          ==, i == 0 ? "stringvector" : "stringVector");
      assert_attribute (name, "focus", "3 m");
      assert_attribute (name, "left.focus", "2 m");
      assert_attribute (name, "left.aperture", NULL);
      assert_attribute (name, "left.lensMake", "only left");
      assert_attribute (name, "left.uuid", UUID);
      assert_attribute (name, "owner", "R");
      assert_attribute (name, "halfstop.left.owner", "L");
      run_shell ("\"$0\" check %s", name);
    }
}

static void
test_clips (void)
{
  write_clip ("a", 8, 12);
  write_clip ("b", 1, 2);

  g_autoptr (SupportRun) run = cli_run (0, "convert . 'out/{clip}/{clip}_aces.%03d.exr'");
  g_assert_cmpuint (count_in (run->err, "\n"), ==, 1);
  assert_attribute ("out/a/a_aces.012.exr", "imageCounter", "12");
  assert_attribute ("out/b/b_aces.001.exr", "imageCounter", "1");
  cli_expect (0, "convert --frames 9-10 a.*.exr 'some/x.####.exr'", "assumed");
  g_autofree char *listing = shell ("\"$0\" check out/a out/b >&2; ls -A some");
  g_assert_cmpstr (listing, ==, "x.0009.exr\nx.0010.exr\n");

  cli_expect (2, "convert 'a.####.exr' one.exr", "needs ####");
  cli_expect (2, "convert . 'all.####.exr'", "several clips");
  cli_expect (2, "convert a.0008.exr some/x.0009.exr out/a/a_aces.008.exr nowhere/x.exr",
              "several clips");
  cli_expect (2, "convert 'a.####.exr' ./a.0008.exr twice/", "two frames would be written");
  cli_expect (2, "convert --frames 20-30 'a.####.exr' none/", "no frame in the range");
  g_assert_false (scratch_exists ("twice"));
}

static void
test_clip_conforms (void)
{
  for (int32_t i = 0; i < 3; i++)
    write_with ((char[]){ 'a', '.', (char) ('1' + i), '.', 'e', 'x', 'r', 0 }, ACES,
                with_int (with_text (NULL, "uuid", UUID), "imageCounter", 7));
  g_autoptr (SupportRun) run = cli_run (0, "convert 'a.#.exr' out/");
  assert_contains (run->err,
                   "uuid is replaced, since another frame has the same one (2 of 3 frames)");
  assert_attribute ("out/a.1.exr", "halfstop.imageCounter", "7");
  run_shell ("\"$0\" check out");
}

static void
test_pair_of_clips (void)
{
  write_clip ("l", 1, 3);
  write_clip ("r", 2, 4);
  cli_expect (1, "convert --left 'l.####.exr' --right 'r.####.exr' 'both.####.exr'",
              "l.0001.exr: the other eye has no frame here");
  g_assert_false (scratch_exists ("both.0001.exr"));
  assert_attribute ("both.0003.exr", "channels", "B, G, R, left.B, left.G, left.R");
  cli_expect (0, "convert --left 'l.####.exr' --right 'r.####.exr' --slip 1 slipped/", "assumed");
  assert_attribute ("slipped/l.0001.exr", "imageCounter", "2");
  assert_attribute ("slipped/l.0001.exr", "left.imageCounter", "1");
  cli_expect (
      2,
      "convert --force --left 'l.####.exr' --right 'r.####.exr' --slip 1 --frames 2 'r.####.exr'",
      "never written over");
  cli_expect (2, "convert --left 'l.####.exr' --right r.0002.exr out/", "not one of each");
  cli_expect (2, "convert --left l.0001.exr out/", "a pair takes");
}

static void
test_spares_inputs (void)
{
  static const char *const attempts[] = {
    "in/a.0001.exr in/a.0001.exr",
    "in/a.0001.exr ./in/../in//a.0001.exr",
    "in/a.0001.exr absent/../in/a.0001.exr",
    "in in",
    "in alias/",
    "in/a.0001.exr soft.exr",
    "soft.exr in/a.0001.exr",
    "in/a.0001.exr hard.exr",
    "'in/a.#.exr' 'in/a.%04d.exr'",
    "--frames 1 in in/a.0003.exr",
    "in 'late/a.####.exr'",
  };

  run_shell ("mkdir in late");
  write_clip ("in/a", 1, 3);
  g_autofree char *before =
      shell ("ln -s in alias; ln -s in/a.0001.exr soft.exr; ln in/a.0001.exr hard.exr; ln -s "
             "../in/a.0001.exr late/a.0003.exr; find . | sort; md5sum in/*");
  for (size_t i = 0; i < G_N_ELEMENTS (attempts); i++)
    {
      g_autofree char *arguments = g_strconcat ("convert --force ", attempts[i], NULL);
      cli_expect (2, arguments, "never written over");
    }
  g_autofree char *after = shell ("find . | sort; md5sum in/*");
  g_assert_cmpstr (after, ==, before);
}

static void
test_checks_first (void)
{
  write_clip ("a", 1, 3);
  run_shell ("mkdir out; echo old >out/a.0003.exr");
  cli_expect (2, "convert 'a.####.exr' out", "out/a.0003.exr: the file exists already");
  run_shell ("chmod 444 out/a.0003.exr");
  cli_expect (2, "convert --force 'a.####.exr' out", "read-only");
  cli_expect (2, "convert 'a.####.exr' a.0001.exr/under/", "cannot write");
  g_assert_false (scratch_exists ("out/a.0001.exr"));
  run_shell ("chmod 644 out/a.0003.exr; \"$0\" convert --force 'a.####.exr' out; \"$0\" check out");
}

static void
test_damage (void)
{
  write_clip ("a", 1, 3);
  run_shell ("truncate -s -5 a.0002.exr");
  cli_expect (1, "convert 'a.####.exr' out/", "2 of 3 frames were written");
  g_autofree char *listing = shell ("ls -A out");
  g_assert_cmpstr (listing, ==, "a.0001.exr\na.0003.exr\n");

  /* The last byte is part of a pixel. */
  run_shell ("truncate -s -1 out/a.0001.exr; printf '\\1' >>out/a.0001.exr");
  cli_expect (1, "convert out/a.0001.exr rotten.exr", "do not match imageDigestMD5");
  g_assert_false (scratch_exists ("rotten.exr"));
  cli_expect (0, "convert --accept-wrong-digest out/a.0001.exr rotten.exr", "marked as altered");

  g_autofree char *old = uuid_of ("out/a.0001.exr");
  g_autofree char *new = uuid_of ("rotten.exr");
  g_assert_cmpstr (old, !=, new);
}

/* A limit on a file's size fails the write part of the way, and without the trap it kills the
 * program there. */
static void
test_no_partial_file (void)
{
  write_clip ("a", 1, 4);

  g_autofree char *output = shell ("mkdir out; echo old >out/a.0001.exr;"
                                   "(trap '' XFSZ; ulimit -f 4; \"$0\" convert --force "
                                   "'a.####.exr' out 2>&1 || echo \"status $?\");"
                                   "(ulimit -c 0; ulimit -f 4; \"$0\" convert --force 'a.####.exr' "
                                   "out || true); echo files; ls out; cat out/*");
  assert_contains (output, "cannot write the file");
  assert_contains (output, "0 of 4 frames were written\nstatus 2\nfiles\na.0001.exr\nold\n");
}

static void
test_refusals (void)
{
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 32, 16 });

  g_free (support_write ("raw.exr", raw->data, raw->len));
  write_with ("in.exr", ACES, NULL);
  cli_expect (2, "convert --force in.exr raw.exr", "never writes over one");
  cli_expect (2, "convert in.exr out.dpx", "DPX cannot be written");
  cli_expect (2, "convert in.exr out.DPX", "DPX cannot be written");
  cli_expect (2, "convert in.exr out", "must end in .exr");
  cli_expect (2, "convert in.exr", "and then an output");
  cli_expect (2, "convert absent.exr out.exr", "absent.exr: cannot open");
  cli_expect (2, "convert --input-space srgb in.exr out.exr", "takes one of");
  cli_expect (2, "convert --fps 0 in.exr out.exr", "--fps takes");
  g_assert_false (scratch_exists ("out.exr"));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/cli/convert/aligns-the-lines-and-leaves-room", test_layout);
  g_test_add_func ("/cli/convert/renews-the-uuid-only-with-the-pixels", test_identity);
  g_test_add_func ("/cli/convert/repairs-or-drops-attributes", test_repairs);
  g_test_add_func ("/cli/convert/writes-left-attributes-by-clause-9", test_left_attributes);
  g_test_add_func ("/cli/convert/names-clips-and-notes-once", test_clips);
  g_test_add_func ("/cli/convert/makes-a-clip-that-conforms-as-a-whole", test_clip_conforms);
  g_test_add_func ("/cli/convert/pairs-two-clips", test_pair_of_clips);
  g_test_add_func ("/cli/convert/never-writes-over-an-input", test_spares_inputs);
  g_test_add_func ("/cli/convert/checks-every-output-first", test_checks_first);
  g_test_add_func ("/cli/convert/passes-no-damage-on", test_damage);
  g_test_add_func ("/cli/convert/leaves-no-partial-file", test_no_partial_file);
  g_test_add_func ("/cli/convert/refuses-by-name", test_refusals);
  return g_test_run ();
}
