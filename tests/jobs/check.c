#include "jobs/check.h"
#include "aces/faulty.h"
#include "arriraw/ari-builder.h"
#include "base/workers.h"
#include "clip/paths.h"
#include "jobs/span.h"

static void
write_frame (int32_t number, BuilderSpec spec, const Extra extras[MAX_EXTRAS], guint cut)
{
  g_autofree char *name = g_strdup_printf ("a.%04d.exr", number);
  g_autoptr (GByteArray) file = faulty_build (spec, extras);

  g_free (support_write (name, file->data, file->len - MIN (cut, file->len)));
}

#define WRITE(number, ...)                                                                         \
  write_frame (number, (BuilderSpec){ 0 }, (const Extra[MAX_EXTRAS]){ __VA_ARGS__ }, 0)

static GArray *
whole_clip (void)
{
  g_autofree char *path = support_path ("a.0001.exr");
  g_autoptr (GHashTable) listings = hs_paths_listings_new ();
  g_autoptr (HsClip) clip = hs_paths_listed_clip (path, listings);
  GArray *spans = hs_spans_new ();

  hs_spans_add (spans, clip, G_MININT64, G_MAXINT64);
  return spans;
}

/* @expected has a line for each fault. */
static HsClipCheck *
expect (const char *expected)
{
  g_autoptr (GArray) spans = whole_clip ();
  HsProgress progress = { NULL };
  g_autoptr (GPtrArray) results = hs_check_spans (spans, &progress, NULL, NULL);
  HsClipCheck *result = g_ptr_array_steal_index (results, 0);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < result->faults->len; i++)
    {
      const HsFolded *folded = result->faults->pdata[i];
      g_autofree char *key = hs_finding_key (folded->finding);
      g_autofree char *frames = hs_folded_frames_text (folded);

      g_string_append_printf (text, "%s: %s\n", key, frames);
    }
  g_assert_cmpstr (text->str, ==, expected);
  g_assert_cmpuint (progress.done, ==, result->n_frames);
  return result;
}

static void
test_gaps_and_damage (void)
{
  for (int32_t number = 1; number <= 300; number++)
    if (number != 3 && (number < 10 || number > 12))
      write_frame (number, (BuilderSpec){ 0 },
                   (const Extra[MAX_EXTRAS]){ INT ("imageCounter", number) },
                   number == 7 || number == 8 ? 1
                   : number == 200            ? G_MAXUINT
                                              : 0);
  hs_workers_set_count (5);

  g_autoptr (HsClipCheck) result =
      expect ("cut-short: Frames 7–8\nmagic: Frame 200\ngap: Frames 3, 10–12\n");
  g_assert_cmpuint (result->n_frames, ==, 296);
  g_assert_cmpuint (result->n_conforming, ==, 293);
  g_assert_cmpuint (result->n_damaged, ==, 3);
  g_assert_cmpint (result->color, ==, HS_COLOR_ANSWER_ACES);
}

static void
test_identity (void)
{
  WRITE (1, TEXT ("uuid", A_UUID), INT ("imageCounter", 5));
  WRITE (2, INT ("imageCounter", 9));
  WRITE (3, INT ("imageCounter", 9));
  WRITE (4, TEXT ("uuid", A_UUID), INT ("imageCounter", 10));
  hs_clip_check_free (expect ("counter imageCounter: Frame 3\nrepeated-uuid uuid: Frame 4\n"));
}

static void
test_left_counter (void)
{
  static const int32_t counters[][2] = {
    { 1, 5 }, { 2, 2 }, { 7, 7 }, { 8, 6 }, { 9, 9 }, { 9, 9 }
  };

  for (int32_t i = 0; i < (int32_t) G_N_ELEMENTS (counters); i++)
    write_frame (i + 1, (BuilderSpec){ .channels = STEREO },
                 (const Extra[MAX_EXTRAS]){ VIEWS, INT ("imageCounter", counters[i][0]),
                                            counters[i][0] != counters[i][1]
                                                ? (Extra) INT ("left.imageCounter", counters[i][1])
                                                : (Extra){ NULL } },
                 0);
  hs_clip_check_free (
      expect ("counter left.imageCounter: Frames 2, 4\ncounter imageCounter: Frame 6\n"
              "type-spelling multiView: Frames 1–6\n"));
}

static void
test_changes (void)
{
  const HsBox display = { 0, 0, 3, 2 };

  WRITE (1, RATE ("framesPerSecond", 24, 1));
  WRITE (2, RATE ("framesPerSecond", 48, 2));
  WRITE (3, RATE ("framesPerSecond", 25, 1));
  write_frame (4, (BuilderSpec){ { 0, 0, 9, 9 }, &display, "A B G R" },
               (const Extra[MAX_EXTRAS]){ RATE ("framesPerSecond", 24, 1) }, 0);
  write_frame (5, (BuilderSpec){ { 0, 0, 9, 9 } },
               (const Extra[MAX_EXTRAS]){ RATE ("framesPerSecond", 24, 1) }, 0);
  hs_clip_check_free (expect ("change framesPerSecond: Frame 3\nchange channels: Frame 4\nchange "
                              "displayWindow: Frame 5\nvariation dataWindow: Frames 4–5\n"));
}

/* The labels are those of ST 12-1, as Table 13 packs them. */
static void
test_timecode (void)
{
  static const struct
  {
    int32_t rate[2];
    uint32_t labels[5];
    const char *faults;
  } runs[] = {
    { { 24, 1 }, { 0x23595922, 0x23595923, 0, 1, 2 }, "" },
    { { 24, 1 }, { 1, 2, 4, 5, 5 }, "timecode-break timeCode: Frames 3, 5\n" },
    { { 30000, 1001 }, { 0x5968, 0x5969, 0x10042, 0x10043, 0x10044 }, "" },
    { { 30000, 1001 },
      { 0x5928, 0x5929, 0x10002, 0x10003, 0x10004 },
      "timecode-break timeCode: Frame 3\n" },
    { { 50, 1 }, { 0x23, 0x24, 0x24, 0x100, 0x100 }, "" },
    { { 50, 1 }, { 0x22, 0x23, 0x24, 0x25, 0x26 }, "" },
    { { 50, 1 }, { 1, 1, 1, 2, 2 }, "timecode-break timeCode: Frame 3\n" },
    { { 0 }, { 0x22, 0x23, 0x24, 0x100, 0x101 }, "" },
    { { 0 }, { 0x20, 0x21, 0x100, 0x101, 0x102 }, "timecode-break timeCode: Frame 3\n" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (runs); i++)
    {
      for (int32_t frame = 0; frame < 5; frame++)
        WRITE (frame + 1, TIMECODE (runs[i].labels[frame]),
               RATE (runs[i].rate[0] > 0 ? "framesPerSecond" : "a.b", runs[i].rate[0],
                     runs[i].rate[1]));
      hs_clip_check_free (expect (runs[i].faults));
    }
}

static void
test_timecode_over_gap (void)
{
  WRITE (1, TIMECODE (1));
  WRITE (3, TIMECODE (3));
  WRITE (4, { NULL });
  hs_clip_check_free (expect ("gap: Frame 2\ntimecode-break timeCode: Frame 4\n"));
}

static void
test_cancel (void)
{
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  const atomic_bool held = TRUE;

  WRITE (1, { NULL });
  g_cancellable_cancel (cancellable);

  g_autoptr (GArray) spans = whole_clip ();
  g_assert_null (hs_check_spans (spans, &(HsProgress){ cancellable }, &held, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

static HsVerdict *
judge (const char *name, const GByteArray *file, guint cut)
{
  g_autofree char *path = support_write (name, file->data, file->len - cut);
  return hs_verdict_new (path, HS_CHECK_ALL, NULL, NULL);
}

static void
test_other_kinds (void)
{
  g_autoptr (GByteArray) file = faulty_build (
      (BuilderSpec){ .plain = TRUE },
      (const Extra[MAX_EXTRAS]){ TEXT ("Software", ""), TEXT ("colorInteropID", "lin_ap0_scene") });

  *faulty_value (file, "compression") = 2;
  g_autoptr (HsVerdict) whole = judge ("a.exr", file, 0);
  g_autoptr (HsVerdict) cut = judge ("a.exr", file, 3);
  g_assert_cmpint (whole->color, ==, HS_COLOR_ANSWER_ACES);
  assert_contains (whole->advice, "OpenEXR");
  g_assert_cmpuint (whole->findings->len, ==, 3); /* compression, the flag and chromaticities */
  g_assert_null (hs_verdict_damage (whole));
  g_assert_cmpstr (hs_verdict_damage (cut)->rule->id, ==, "damaged");
  g_assert_null (judge ("a.txt", &(GByteArray){ (uint8_t *) "text", 4 }, 0));
}

static void
test_arriraw (void)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 8 });
  g_autoptr (HsVerdict) whole = judge ("a.ari", file, 0);
  g_autoptr (HsVerdict) cut = judge ("a.ari", file, 3);
  g_autoptr (HsVerdict) empty = judge ("a.ari", file, file->len);

  g_assert_cmpint (whole->color, ==, HS_COLOR_ANSWER_OTHER);
  assert_contains (whole->advice, "ARRIRAW");
  g_assert_cmpuint (whole->findings->len, ==, 1);
  g_assert_false (hs_verdict_conforms (whole));
  g_assert_nonnull (hs_verdict_damage (cut));
  g_assert_nonnull (hs_verdict_damage (empty));
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/jobs/check/folds-gaps-and-damage-into-ranges", test_gaps_and_damage);
  g_test_add_func ("/jobs/check/finds-repeated-uuids-and-counters", test_identity);
  g_test_add_func ("/jobs/check/follows-the-left-counter-where-it-is-implied", test_left_counter);
  g_test_add_func ("/jobs/check/finds-changes", test_changes);
  g_test_add_func ("/jobs/check/follows-timecode", test_timecode);
  g_test_add_func ("/jobs/check/counts-timecode-over-a-gap", test_timecode_over_gap);
  g_test_add_func ("/jobs/check/can-be-cancelled-while-held", test_cancel);
  g_test_add_func ("/jobs/check/answers-plainly-for-openexr", test_other_kinds);
  g_test_add_func ("/jobs/check/answers-plainly-for-arriraw", test_arriraw);
  return g_test_run ();
}
