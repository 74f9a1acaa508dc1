#include "clip/timing.h"
#include "arriraw/ari-builder.h"
#include "support/exr-builder.h"

#define DROP 0x40u /* the flags of ST 2065-4, Table 13 */
#define MARK 0x8000u
#define MARK_AT_25 0x80000000u
#define NONE UINT32_MAX

typedef struct
{
  HsRational playback; /* each is left out if it is zero */
  int32_t timecode_rate;
  uint32_t timecode; /* or NONE */
  HsRational capture;
} Header;

static HsDocument *
open_header (Header header)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  if (header.playback.n != 0)
    builder_add_attribute (attributes, "framesPerSecond", "rational", &header.playback, 8);
  if (header.capture.n != 0)
    builder_add_attribute (attributes, "captureRate", "rational", &header.capture, 8);
  if (header.timecode_rate != 0)
    builder_add_attribute (attributes, "timecodeRate", "int", &header.timecode_rate, 4);
  if (header.timecode != NONE)
    builder_add_attribute (attributes, "timeCode", "timecode", (uint32_t[]){ header.timecode, 0 },
                           8);

  g_autofree char *path = builder_write ("a.exr", &(BuilderSpec){ .attributes = attributes });
  return hs_document_open (path, NULL);
}

static HsTiming
timing_of (Header header)
{
  g_autoptr (HsDocument) document = open_header (header);
  return hs_timing_new (document, NULL);
}

static void
assert_text (HsTiming timing, const char *expected)
{
  g_autofree char *text = hs_timing_timecode_text (&timing);
  g_assert_cmpstr (text, ==, expected);
}

static void
assert_distance (HsTiming timing, const char *typed, int64_t expected)
{
  g_autoptr (GError) error = NULL;
  int64_t frames = 0;

  hs_timing_distance (&timing, typed, &frames, &error);
  g_assert_no_error (error);
  g_assert_cmpint (frames, ==, expected);
}

static void
assert_refused (HsTiming timing, const char *typed, const char *cause)
{
  g_autoptr (GError) error = NULL;
  int64_t frames;

  g_assert_false (hs_timing_distance (&timing, typed, &frames, &error));
  assert_contains (error->message, cause);
}

static void
test_rate (void)
{
  static const struct
  {
    Header header;
    HsRational rate;
    const char *text;
  } cases[] = {
    { { { 24000, 1001 }, 24, NONE, { 48, 1 } }, { 24000, 1001 }, "23.976" },
    { { { 30000, 1001 }, 0, NONE }, { 30000, 1001 }, "29.97" },
    { { { 24000, 1000 }, 0, NONE }, { 24000, 1000 }, "24" },
    { { { 1, 3600 }, 0, NONE }, { 1, 3600 }, "0.000278" },
    { { { 0 }, 0, NONE, { 25, 1 } }, { 25, 1 }, "25" },
    { { { 24, 0 }, 0, NONE, { 25, 1 } }, { 25, 1 }, "25" },
    { { { 0 }, 24, NONE, { 24000, 1001 } }, { 24000, 1001 }, "23.976" },
    { { { 0 }, 24, NONE, { 96, 1 } }, { 24, 1 }, "24" },
    { { { 0 }, 60, DROP }, { 60000, 1001 }, "59.94" },
    { { { 0 }, 0, NONE, { 1000, 1 } }, { 0, 1 }, "0" },
    { { { -24, 1 }, -5, 0 }, { 0, 1 }, "0" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsRational rate = timing_of (cases[i].header).rate;

      g_assert_cmpint (rate.n, ==, cases[i].rate.n);
      g_assert_cmpuint (rate.d, ==, cases[i].rate.d);
      g_assert_cmpstr (hs_rate_text (rate).text, ==, cases[i].text);
    }
}

static void
test_stored (void)
{
  static const struct
  {
    Header header;
    const char *text;
    int32_t labels;
    int32_t frames_a_label;
  } cases[] = {
    { { { 24, 1 }, 24, 0x01020323 | MARK }, "01:02:03:23", 24, 1 },
    { { { 24, 1 }, 24, 0x01010000 | DROP }, "01:01:00:00", 24, 1 },
    { { { 30000, 1001 }, 30, 0x01010002 | DROP }, "01:01:00;02", 30, 1 },
    { { { 48, 1 }, 48, 0x01020304 }, "01:02:03:04", 24, 2 },
    { { { 48, 1 }, 48, 0x01020304 | MARK }, "01:02:03:04.1", 24, 2 },
    { { { 48, 1 }, 24, 0x01020304 | MARK }, "01:02:03:04.1", 24, 2 },
    { { { 48, 1 }, 48, 0x01020304 | MARK_AT_25 }, "01:02:03:04", 24, 2 },
    { { { 50, 1 }, 50, 0x01020324 | MARK_AT_25 }, "01:02:03:24.1", 25, 2 },
    { { { 50, 1 }, 0, 0x01020324 | MARK }, "01:02:03:24", 25, 2 },
    { { { 60000, 1001 }, 60, 0x01010002 | DROP | MARK }, "01:01:00;02.1", 30, 2 },
    { { { 96, 1 }, 96, 0x01020304 | MARK }, "01:02:03:04", 24, 4 },
    { { { 100, 1 }, 100, 0x01020304 }, "01:02:03:04", 25, 4 },
    { { { 120, 1 }, 120, 0x01020329 }, "01:02:03:29", 30, 4 },
    { { { 120, 1 }, 24, 0x01020304 }, "01:02:03:04", 24, 5 },
    { { { 48, 1 }, 48, 0x01020339 | MARK }, "01:02:03:39", 48, 1 },
    { { { 36, 1 }, 36, 0x01020304 }, "01:02:03:04", 36, 1 },
    { { { 0 }, 0, 0x01020323 }, "01:02:03:23", 24, 1 },
    { { { 0 }, 0, 0x01020324 }, "01:02:03:24", 25, 1 },
    { { { 0 }, 0, 0x01020304 | DROP }, "01:02:03;04", 30, 1 },
    { { { 0 }, 0, 0x01020329, { 24, 1 } }, "01:02:03:29", 30, 1 },
    { { { 0 }, 0, 0x01020304, { 48, 1 } }, "01:02:03:04", 24, 1 },
    { { { INT32_MAX, 1 }, INT32_MAX, 0x01020304 }, "01:02:03:04", 24, 1 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsTiming timing = timing_of (cases[i].header);

      g_test_message ("case %zu", i);
      assert_text (timing, cases[i].text);
      g_assert_cmpint (timing.timecode_rate, ==, cases[i].labels);
      g_assert_cmpint (timing.frames_a_label, ==, cases[i].frames_a_label);
    }
}

static void
test_invalid (void)
{
  static const uint32_t codes[] = { 0x0102030a, 0x01020b04, 0x010c0304,
                                    0x0f020304, 0x24000000, 0x00600000,
                                    0x00006000, 0x00000030, 0x00010001 | DROP };

  for (size_t i = 0; i < G_N_ELEMENTS (codes); i++)
    {
      const HsTiming timing = timing_of ((Header){ { 30000, 1001 }, 30, codes[i] });

      g_assert_true (timing.bad_timecode);
      assert_text (timing, NULL);
      assert_text (hs_timing_advance (timing, 1), NULL);
      assert_refused (timing, "01:00:00:00", "no timecode");
    }
  g_assert_false (timing_of ((Header){ { 24, 1 }, 24, NONE }).bad_timecode);
}

static void
test_edited (void)
{
  g_autoptr (HsDocument) document = open_header ((Header){ { 24, 1 }, 0, 0x01020304 });
  g_autoptr (HsAttributes) edited = hs_attributes_copy (hs_document_part (document, 0)->attributes);

  hs_attributes_set (edited, hs_attribute_new_typed ("framesPerSecond", HS_TYPE_RATIONAL,
                                                     &(HsRational){ 25, 1 }, 8));
  hs_attributes_remove (edited, "timeCode");
  g_assert_cmpint (hs_timing_new (document, edited).rate.n, ==, 25);
  assert_text (hs_timing_new (document, edited), NULL);
}

/* Counts as a generator does, one label after another, with none of the product's arithmetic. */
static void
tick (HsTime *time, uint32_t labels)
{
  if (++time->frames < labels)
    return;
  time->frames = 0;
  if (++time->seconds < 60)
    return;
  time->seconds = 0;
  time->minutes = (time->minutes + 1) % 60;
  time->hours = (time->hours + (time->minutes == 0)) % 24;
  if (time->drop_frame && time->minutes % 10 != 0)
    time->frames = labels == 60 ? 4 : 2;
}

static void
test_whole_day (void)
{
  /* Drop-frame leaves out 108 labels an hour at 29.97, and 216 frames at 59.94. */
  static const struct
  {
    int32_t labels;
    int32_t frames_a_label;
    gboolean drop;
    int64_t day;
  } cases[] = {
    { 24, 1, FALSE, 2073600 }, { 30, 1, TRUE, 2589408 },  { 60, 1, TRUE, 5178816 },
    { 30, 2, TRUE, 5178816 },  { 25, 4, FALSE, 8640000 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsTiming midnight = { .has_timecode = TRUE,
                                  .time.drop_frame = cases[i].drop,
                                  .timecode_rate = cases[i].labels,
                                  .frames_a_label = cases[i].frames_a_label };
      HsTime time = midnight.time;

      for (int64_t frame = 0; frame < cases[i].day; frame += cases[i].frames_a_label)
        {
          const HsTiming later = hs_timing_advance (midnight, frame);

          g_assert_true (memcmp (&later.time, &time, sizeof time) == 0 && later.phase == 0);
          g_assert_true (hs_time_to_count (time, cases[i].labels) * cases[i].frames_a_label
                         == frame);
          tick (&time, (uint32_t) cases[i].labels);
        }
      g_assert_cmpmem (&time, sizeof time, &midnight.time, sizeof time);
      g_assert_cmpuint (hs_timing_advance (midnight, -1 - cases[i].day * 1000000).time.frames, ==,
                        (uint32_t) cases[i].labels - 1);
    }
}

static void
test_pairs (void)
{
  const HsTiming marked = timing_of ((Header){ { 60000, 1001 }, 60, 0x00005929 | DROP | MARK });
  const HsTiming unmarked = timing_of ((Header){ { 48, 1 }, 48, 0x01000000 });

  assert_text (hs_timing_advance (marked, -1), "00:00:59;29.0");
  assert_text (hs_timing_advance (marked, 1), "00:01:00;02.0");
  assert_text (hs_timing_advance (unmarked, 49), "01:00:01:00");
  assert_distance (marked, "00:01:00;02.1", 2);
  assert_distance (marked, "00:01:00:02", 1);
  assert_distance (unmarked, "01:00:01:00", 48);
  assert_refused (marked, "00:01:00;01.1", "skips");
  assert_refused (marked, "00:01:00;02.2", "00.0 to 29.1");
  assert_refused (unmarked, "01:00:00:47", "00.0 to 23.1");
}

static void
test_typed (void)
{
  const HsTiming film = timing_of ((Header){ { 24, 1 }, 24, 0x23595923 });
  const HsTiming video = timing_of ((Header){ { 30000, 1001 }, 30, DROP });

  assert_distance (film, "00:00:00:00", 1);
  assert_distance (film, " 23595823 ", -24);
  assert_distance (film, "23.59.59.20", -3);
  assert_distance (film, "23.59.59.20.0", -3);
  assert_distance (film, "0:0:1;0", 25);
  assert_distance (video, "00:10:00:00", 17982);
  assert_distance (video, "01:00:00;00", 107892);
  assert_distance (video, "23:00:00;00", -107892);
  assert_refused (film, "00:00:00:24", "00 to 23");
  assert_refused (film, "24:00:00:00", "hours");
  assert_refused (film, "00:00:00:00.1", "leave out");
  assert_refused (film, "00:00:00.04", "not a timecode");
  assert_refused (film, "", "not a timecode");
  assert_refused (film, "\xff.1", "not a timecode");
  assert_refused (video, "00:01:00:00", "skips");
}

static void
test_skipped_labels (void)
{
  for (uint32_t frame = 0; frame < 6; frame++)
    {
      g_assert_cmpint (hs_time_check ((HsTime){ 0, 1, 0, frame, TRUE }, 30, NULL), ==, frame >= 2);
      g_assert_cmpint (hs_time_check ((HsTime){ 0, 1, 0, frame, TRUE }, 60, NULL), ==, frame >= 4);
      g_assert_true (hs_time_check ((HsTime){ 0, 10, 0, frame, TRUE }, 60, NULL));
    }
}

/* The offsets are those of RDD 30, 6.1.4. Rates are in thousandths. */
static HsTiming
timing_of_arriraw (uint32_t project, uint32_t timebase, uint32_t timecode, gboolean drop,
                   uint32_t subsecond)
{
  g_autoptr (GByteArray) file = ari_build (&(AriSpec){ 16, 16 });

  ari_put_u32 (file, 0x1a0, 100000);
  ari_put_u32 (file, 0x1a4, project);
  ari_put_u32 (file, 0x1a8, timecode);
  ari_put_u32 (file, 0x1b0, timebase);
  ari_put_u32 (file, 0x1b4, (uint32_t) drop);
  ari_put_u32 (file, 0x2cc, subsecond);

  g_autofree char *path = support_write ("a.ari", file->data, file->len);
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  return hs_timing_new (document, NULL);
}

static void
test_arriraw (void)
{
  const HsTiming film = timing_of_arriraw (23976, 23976, 0x13364907, FALSE, NONE);
  const HsTiming fast = timing_of_arriraw (59940, 59940, 0x00005959, TRUE, 59);

  g_assert_cmpint (film.rate.n, ==, 24000);
  g_assert_cmpuint (film.rate.d, ==, 1001);
  /* ARRI Meta Extract counts 13:36:49:07 as frame 1176223. */
  assert_text (hs_timing_advance (film, -1176223), "00:00:00:00");

  g_assert_cmpint (fast.rate.n, ==, 60000);
  assert_text (fast, "00:00:59;59");
  assert_text (hs_timing_advance (fast, 1), "00:01:00;04");
  assert_distance (fast, "00:00:59:47", -12);
  assert_refused (fast, "00:01:00;03", "starts at 04");

  assert_text (timing_of_arriraw (48000, 24000, 0x01020317, FALSE, 34), "01:02:03:17.0");
  assert_text (timing_of_arriraw (48000, 48000, 0x01020317, FALSE, 35), "01:02:03:17.1");
  assert_text (timing_of_arriraw (120000, 120000, 0x01020317, FALSE, 71), "01:02:03:17.3");
  assert_text (timing_of_arriraw (48000, 24000, 0x01020317, FALSE, NONE), "01:02:03:17");
  assert_text (timing_of_arriraw (48000, 24000, 0x01020317, FALSE, 3), "01:02:03:17");
  assert_text (timing_of_arriraw (100000, 100000, 0x01020399, FALSE, NONE), "01:02:03:99");
  assert_text (timing_of_arriraw (24000, 24000, 0x0102031a, FALSE, NONE), NULL);
  assert_text (timing_of_arriraw (24000, 24000, NONE, FALSE, NONE), NULL);
  g_assert_cmpint (timing_of_arriraw (NONE, 25000, 0, FALSE, NONE).rate.n, ==, 25);
  g_assert_cmpint (timing_of_arriraw (NONE, NONE, NONE, FALSE, NONE).rate.n, ==, 100);
}

static void
test_later_part (void)
{
  g_autofree char *path = support_path ("parts.exr");
  g_autoptr (SupportRun) run = support_run ("oiiotool", "--create", "4x4", "3", "--create", "4x4",
                                            "3", "--attrib:type=rational", "framesPerSecond",
                                            "25/1", "--siappend", "-o", path, NULL);
  g_assert_cmpint (run->status, ==, 0);

  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_assert_null (
      hs_attributes_find (hs_document_part (document, 0)->attributes, "framesPerSecond"));
  g_assert_cmpint (hs_timing_new (document, NULL).rate.n, ==, 25);
}

static void
test_sample (void)
{
  g_autofree char *path = support_sample ("aces/alexa-metadata.exr");
  if (path == NULL)
    return;

  /* As exrheader prints them. */
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  assert_text (hs_timing_new (document, NULL), "01:18:19:06");
  g_assert_cmpstr (hs_rate_text (hs_timing_new (document, NULL).rate).text, ==, "24");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/timing/rate-and-its-fallbacks", test_rate);
  g_test_add_func ("/clip/timing/stored-labels", test_stored);
  g_test_add_func ("/clip/timing/invalid-digits-are-no-time", test_invalid);
  g_test_add_func ("/clip/timing/follows-edits", test_edited);
  g_test_add_func ("/clip/timing/counts-a-whole-day", test_whole_day);
  g_test_add_func ("/clip/timing/frame-pairs", test_pairs);
  g_test_add_func ("/clip/timing/typed", test_typed);
  g_test_add_func ("/clip/timing/skipped-labels", test_skipped_labels);
  g_test_add_func ("/clip/timing/arriraw", test_arriraw);
  g_test_add_func ("/clip/timing/looks-in-later-parts", test_later_part);
  g_test_add_func ("/clip/timing/camera-sample", test_sample);
  return g_test_run ();
}
