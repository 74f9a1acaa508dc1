#include "clip/reel.h"

#include "clip/describe.h"
#include "clip/follower.h"
#include "clip/lineup.h"
#include "clip/paths.h"
#include "mxf/mxf-builder.h"
#include "support/support.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

static void
write_mxf (const char *name, const MxfSpec *spec)
{
  g_autofree char *scratch = support_path ("");

  g_assert_no_errno (g_chdir (scratch));
  g_assert_no_errno (g_mkdir_with_parents ("card", 0755));
  g_free (mxf_builder_write (name, spec));
}

static void
write_sound (const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (SupportRun) run =
      support_run ("ffmpeg", "-v", "error", "-f", "lavfi", "-i", "sine=r=48000:d=0.2", "-c:a",
                   "pcm_s24le", "-f", "mxf_opatom", path, NULL);

  g_assert_cmpint (run->status, ==, 0);
}

static HsDocument *
open_frame (const char *file, uint32_t frame)
{
  g_autofree char *path = hs_reel_frame_path (file, frame);
  g_autoptr (GError) error = NULL;
  HsDocument *document = hs_document_open (path, &error);

  g_assert_no_error (error);
  return document;
}

static void
test_paths (void)
{
  g_autofree char *path = hs_reel_frame_path ("card/a.mxf", 12);
  g_autofree char *text = hs_text_from_path (path), *name = hs_text_from_basename (path);
  uint32_t frame = 0;
  g_autofree char *file = hs_reel_split (path, &frame);

  g_assert_cmpstr (file, ==, "card/a.mxf");
  g_assert_cmpuint (frame, ==, 12);
  g_assert_cmpstr (text, ==, "card/a.mxf, frame 12");
  g_assert_cmpstr (name, ==, "a.mxf, frame 12");
  g_assert_null (hs_reel_split ("a.mxf/12", NULL));
  g_assert_null (hs_reel_split ("card/./12", NULL));
  g_assert_null (hs_reel_split ("card//12", NULL));
}

static void
test_told_by_content (void)
{
  static const char *const names[] = { "a.mxf", "b", "c.0007.exr" };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    {
      write_mxf (names[i], &(MxfSpec){ .n_frames = 5, .run_in = 1000, .clip_wrapped = i == 1 });

      g_autoptr (GPtrArray) paths =
          hs_paths_expand_range (names[i], &(HsFrameRange){ 3, 9 }, NULL, NULL);
      g_assert_cmpuint (paths->len, ==, 2);

      g_autoptr (HsDocument) document = hs_document_open (paths->pdata[1], NULL);
      int32_t counter = 0;
      hs_attributes_get (hs_document_part (document, 0)->attributes, "imageCounter", HS_TYPE_INT,
                         &counter);
      g_assert_cmpint (counter, ==, 4);
      g_assert_cmpint (hs_document_format (document), ==, HS_FORMAT_MXF);

      g_autoptr (Follower) follower = follow (NULL, names[i]);
      g_autofree char *expected = g_strconcat (names[i], " 0-4", NULL);
      assert_contains (follower->listed, expected);
    }
}

static void
assert_time (const MxfSpec *spec, uint32_t frame, const char *rate, const char *timecode)
{
  g_autofree char *name = g_uuid_string_random ();

  write_mxf (name, spec);

  g_autoptr (HsDocument) document = open_frame (name, frame);
  const HsTiming timing = hs_timing_new (document, NULL);
  g_autofree char *text = hs_timing_timecode_text (&timing);
  g_assert_cmpstr (text, ==, timecode);
  g_assert_cmpstr (hs_rate_text (timing.rate).text, ==, rate);
}

static GByteArray *
frame_with_own_time (uint32_t number, const MxfSpec *spec)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  builder_add_attribute (attributes, "framesPerSecond", "rational", (const int32_t[]){ 25, 1 }, 8);
  builder_add_attribute (attributes, "timeCode", "timecode",
                         (const uint32_t[]){ 0x10000000 | number, 0 }, 8);
  return builder_build (&(BuilderSpec){ { 0, 0, 7, 3 }, .attributes = attributes });
}

static void
test_timing (void)
{
  static const MxfChange base_24[] = { { 0x14, 0x1502, "0018" }, { 0 } };

  assert_time (&(MxfSpec){ 0 }, 2, "24", "01:00:00:02");
  assert_time (&(MxfSpec){ .timecode_start = 24 * 86400 - 1 }, 2, "24", "00:00:00:01");
  assert_time (&(MxfSpec){ .rate = { 30000, 1001 }, .drop_frame = TRUE, .timecode_start = 1799 }, 1,
               "29.97", "00:01:00;02");
  assert_time (&(MxfSpec){ .rate = { 60000, 1001 }, .drop_frame = TRUE, .timecode_start = 3599 }, 1,
               "59.94", "00:01:00;04");
  assert_time (&(MxfSpec){ .rate = { 120, 1 }, .timecode_start = 117 }, 2, "120", "00:00:00:119");
  assert_time (
      &(MxfSpec){ .n_frames = 4, .rate = { 48, 1 }, .timecode_start = 24, .changes = base_24 }, 3,
      "48", "00:00:01:01.1");
  assert_time (&(MxfSpec){ .rate = { 25, 1 }, .changes = base_24 }, 2, "25", NULL);
  assert_time (&(MxfSpec){ .timecode_start = -1 }, 2, "24", NULL);
  assert_time (&(MxfSpec){ .frame = frame_with_own_time }, 2, "24", "01:00:00:02");
  assert_time (&(MxfSpec){ .frame = frame_with_own_time, .timecode_start = -1 }, 2, "24",
               "10:00:00:02");
}

static int64_t
offset_of_files (const char *first_name, const char *second_name)
{
  g_autoptr (HsClip) mxf = hs_clip_new_for_mxf ("a.mxf", 0, 3);
  g_autoptr (GPtrArray) paths = g_ptr_array_new ();

  g_ptr_array_add (paths, (char *) first_name);
  g_ptr_array_add (paths, (char *) second_name);

  g_autoptr (HsClip) files = hs_clip_new_for_frames (paths);
  return hs_lineup_new (&(HsTimedClip){ mxf }, &(HsTimedClip){ files }, HS_LINEUP_AUTOMATIC).offset;
}

static void
test_lineup (void)
{
  g_assert_cmpint (offset_of_files ("a.1.exr", "a.2.exr"), ==, 0);
  g_assert_cmpint (offset_of_files ("a.2.exr", "a.3.exr"), ==, 2);
}

static void
append (const char *path, const uint8_t *data, size_t size)
{
  const int fd = open (path, O_WRONLY | O_APPEND | O_CREAT, 0644);

  g_assert_cmpint (write (fd, data, size), ==, (ssize_t) size);
  g_assert_no_errno (close (fd));
}

static void
test_folder_follows (const void *polled)
{
  g_autoptr (GArray) offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t));

  write_mxf ("card/a001.mxf", &(MxfSpec){ 0 });
  write_mxf ("card/a002.MXF", &(MxfSpec){ .n_frames = 2 });
  write_sound ("card/sound.mxf");
  g_free (builder_write ("card/b.0001.exr", &(BuilderSpec){ { 0, 0, 3, 3 } }));

  g_autofree char *whole = mxf_builder_write_placed ("whole", &(MxfSpec){ .n_frames = 6 }, offsets);
  g_autoptr (GBytes) bytes = support_read (whole);
  const uint8_t *data = g_bytes_get_data (bytes, NULL);
  const size_t cut = g_array_index (offsets, uint64_t, 2) + 10;
  g_autoptr (Follower) follower = follow (polled, "card");
  await_clips (follower, "card/a001.mxf 0-2 | card/a002.MXF 0-1 | card/b.0001.exr 1");

  g_autoptr (HsClip) untouched = hs_clip_ref (follower->clips->pdata[0]);
  append ("card/c.mxf", data, cut);
  await (follower, g_str_has_suffix (follower->listed, "| card/c.mxf 0-1"));

  g_autoptr (HsDocument) early = open_frame ("card/c.mxf", 1);
  g_assert_nonnull (hs_document_container_damage (early));
  append ("card/c.mxf", data + cut, g_bytes_get_size (bytes) - cut);
  await (follower, g_str_has_suffix (follower->listed, "| card/c.mxf 0-5"));

  g_autofree char *last = hs_reel_frame_path ("card/c.mxf", 5);
  g_autoptr (HsFrame) frame = hs_document_decode (early, &(HsDecodeRequest){ 0 }, NULL, NULL);
  await (follower, g_strcmp0 (follower->newest, last) == 0);
  g_assert_nonnull (frame);
  g_assert_true (follower->clips->pdata[0] == untouched);
  g_assert_null (follower->trouble);

  g_assert_no_errno (g_unlink ("card/a001.mxf"));
  await (follower, g_str_has_prefix (follower->listed, "card/a002.MXF"));
}

static void
test_folder_of_another_essence (void)
{
  write_mxf ("elsewhere.mxf", &(MxfSpec){ 0 });
  write_sound ("card/sound.mxf");

  g_autoptr (Follower) follower = follow (NULL, "card");
  g_assert_cmpuint (follower->clips->len, ==, 0);
  assert_contains (follower->trouble, "card: sound.mxf: this MXF file holds PCM sound");
}

static void
test_replaced (void)
{
  g_autoptr (GError) error = NULL;

  write_mxf ("a.mxf", &(MxfSpec){ 0 });
  write_mxf ("b.mxf", &(MxfSpec){ .n_frames = 2 });

  g_autoptr (HsDocument) document = open_frame ("a.mxf", 2);
  g_assert_no_errno (g_rename ("b.mxf", "a.mxf"));
  g_assert_null (hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_CHANGED_ON_DISK);
  g_clear_error (&error);
  g_assert_null (hs_document_open (hs_document_path (document), &error));
  g_assert_cmpstr (error->message, ==, "a.mxf, frame 2: the file now ends with frame 1");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/clip/reel/frame-paths", test_paths);
  g_test_add_func ("/clip/reel/told-by-content", test_told_by_content);
  g_test_add_func ("/clip/reel/timing", test_timing);
  g_test_add_func ("/clip/reel/lines-up-with-files", test_lineup);
  g_test_add_data_func ("/clip/reel/folder-follows", NULL, test_folder_follows);
  g_test_add_data_func ("/clip/reel/folder-follows-without-events", "", test_folder_follows);
  g_test_add_func ("/clip/reel/folder-of-another-essence", test_folder_of_another_essence);
  g_test_add_func ("/clip/reel/replaced", test_replaced);
  return g_test_run ();
}
