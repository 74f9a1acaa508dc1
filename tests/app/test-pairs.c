#include "app/disk-guard.h"
#include "app/session.h"
#include "arriraw/ari-builder.h"
#include "clip/partner.h"
#include "support/exr-builder.h"

#include <glib/gstdio.h>

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

static void
write_file (const char *name, GByteArray *file)
{
  g_autofree char *path = support_path (name);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_free (support_write (name, file->data, file->len));
  g_byte_array_unref (file);
}

/* A frame's window tells its number. Timecode counts frames from @label, or is absent if that is
 * -1. */
static void
write_clip (const char *prefix, int32_t first, int32_t last, int32_t label)
{
  for (int32_t number = first; number <= last; number++)
    {
      g_autoptr (GByteArray) attributes = g_byte_array_new ();
      g_autofree char *name = g_strdup_printf ("%s.%04d.exr", prefix, number);
      const int32_t frames = label + number - first;

      builder_add_attribute (attributes, "framesPerSecond", "rational", (const int32_t[]){ 24, 1 },
                             8);
      if (label >= 0)
        builder_add_attribute (attributes, "timeCode", "timecode",
                               (const int32_t[]){ frames / 10 << 4 | frames % 10, 0 }, 8);
      write_file (name, builder_build (&(BuilderSpec){ { number, 0, number + 3, 3 },
                                                       .attributes = attributes }));
    }
}

static HsSession *
open_path (const char *name)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, support_path (name));
  disk_guard_set (TRUE);
  hs_session_open (session, arguments);
  return session;
}

static void
close_session (HsSession *session)
{
  g_object_unref (session);
  disk_guard_set (FALSE);
}

/* 0 without a picture. */
static int32_t
number_on (HsSession *session, HsEye side)
{
  const HsPicture *picture = hs_session_pair (session, HS_EYE_LEFT).sides[side].picture;
  return picture != NULL ? picture->frame->data_window.x_min : 0;
}

static void
await_pair (HsSession *session, int32_t left, int32_t right)
{
  AWAIT (hs_session_other (session)->lined_up && number_on (session, HS_EYE_LEFT) == left
         && number_on (session, HS_EYE_RIGHT) == right);
}

static void
assert_warns (HsSession *session, const char *part)
{
  g_autofree char *warning = hs_session_pair_warning (session);
  assert_contains (warning, part);
}

static void
assert_swaps (const char *path, HsEye expected_eye, const char *expected)
{
  HsEye eye = HS_N_EYES;
  g_autoptr (GPtrArray) readings = hs_eye_paths_swapped (path, &eye);

  g_ptr_array_add (readings, NULL);
  g_autofree char *joined = g_strjoinv (" ", (GStrv) readings->pdata);
  g_assert_cmpstr (joined, ==, expected);
  g_assert_cmpint (eye, ==, expected_eye);
}

static void
test_names (void)
{
  assert_swaps ("/s/a_left.1.exr", HS_EYE_LEFT, "/s/a_right.1.exr");
  assert_swaps ("a.0001.R.exr", HS_EYE_RIGHT, "a.0001.L.exr");
  assert_swaps ("/s/camRightEye1.exr", HS_EYE_RIGHT, "/s/camLeftEye1.exr");
  assert_swaps ("/s/LEFTEYE/4k/a.1.exr", HS_EYE_LEFT, "/s/RIGHTEYE/4k/a.1.exr");
  assert_swaps ("/l/a-l-1.exr", HS_EYE_LEFT, "/l/a-r-1.exr /r/a-r-1.exr");
  assert_swaps ("/left/a_R.1.exr", HS_EYE_RIGHT, "/left/a_L.1.exr");
  assert_swaps ("/s/bright_copyright/A001C003_R1AB.1.ari", HS_N_EYES, "");
  assert_swaps ("/s/left_right.exr", HS_N_EYES, "");
}

static void
test_found_by_name (void)
{
  write_clip ("L/a_L", 101, 106, 10);
  write_clip ("R/a_R", 501, 506, 12);

  HsSession *session = open_path ("R/a_R.0502.exr");
  await_pair (session, 104, 502);
  g_assert_cmpint (hs_session_pair (session, HS_EYE_LEFT).kind, ==, HS_PAIR_EYES);
  g_assert_cmpint (hs_session_other (session)->lineup.rule, ==, HS_LINEUP_TIMECODE);
  hs_session_set_slip (session, -2);
  await_pair (session, 102, 502);
  hs_session_set_slip (session, 0);
  hs_session_seek (session, 505);
  await_pair (session, 0, 505);
  hs_session_set_lineup (session, HS_LINEUP_START);
  await_pair (session, 105, 505);
  close_session (session);
}

static void
assert_in_step (HsSession *session)
{
  const int32_t left = number_on (session, HS_EYE_LEFT);
  g_assert_cmpint (number_on (session, HS_EYE_RIGHT), ==, left >= 3 && left <= 18 ? left : 0);
}

static void
test_plays_in_step (void)
{
  write_clip ("a", 1, 20, -1);
  write_clip ("b", 3, 18, -1);

  g_autofree char *other = support_path ("b.####.exr");
  HsSession *session = open_path ("a.0003.exr");
  g_object_set (session, "loop", FALSE, "cache-megabytes", 1, NULL);
  hs_session_pair_with_path (session, other, HS_PAIR_CLIPS, HS_EYE_LEFT);
  await_pair (session, 3, 3);
  AWAIT (!hs_session_listing (session)->searching && hs_session_other (session)->lined_up);
  await_pair (session, 3, 3);
  g_signal_connect (session, "changed", G_CALLBACK (assert_in_step), NULL);
  hs_session_play (session, 1);
  for (int64_t now = 1; hs_session_playback (session).speed != 0; now += 5000)
    {
      g_main_context_iteration (NULL, FALSE);
      hs_session_tick (session, now);
    }
  g_assert_cmpint (number_on (session, HS_EYE_LEFT), ==, 20);
  close_session (session);
}

static void
test_still_as_reference (void)
{
  write_clip ("card/a", 1, 3, -1);
  write_clip ("card/b", 11, 13, -1);
  write_clip ("card/c", 77, 77, -1);

  HsSession *session = open_path ("card");
  const HsListing *listing = hs_session_listing (session);
  AWAIT (number_on (session, HS_EYE_LEFT) == 1 && !listing->searching);
  hs_session_pair_with_clip (session, listing->clips->pdata[2], HS_PAIR_CLIPS, HS_EYE_LEFT);
  await_pair (session, 1, 77);
  hs_session_choose_clip (session, listing->clips->pdata[1]);
  hs_session_step (session, 1);
  await_pair (session, 12, 77);
  hs_session_unpair (session);
  g_assert_cmpint (hs_session_pair (session, HS_EYE_LEFT).kind, ==, HS_PAIR_NONE);
  close_session (session);
}

static void
test_timecode_break (void)
{
  write_clip ("a_left", 1, 4, 0);
  write_clip ("a_right", 1, 2, 0);
  write_clip ("a_right", 3, 4, 9);

  HsSession *session = open_path ("a_left.0002.exr");
  await_pair (session, 2, 2);
  g_assert_null (hs_session_pair_warning (session));
  hs_session_step (session, 1);
  await_pair (session, 3, 3);
  assert_warns (session, "timecodes do not agree");
  close_session (session);
}

static void
test_damaged_partner (void)
{
  GByteArray *cut = builder_build (&(BuilderSpec){ { 2, 0, 5, 3 } });

  write_clip ("a_left", 1, 3, -1);
  write_clip ("a_right", 1, 1, -1);
  write_file ("a_right.0002.exr", g_byte_array_set_size (cut, cut->len - 1));
  g_free (support_write ("a_right.0003.exr", "not a frame", 11));

  HsSession *session = open_path ("a_left.0002.exr");
  await_pair (session, 2, 2);
  assert_warns (session, "a_right.0002.exr is damaged");
  hs_session_step (session, 1);
  await_pair (session, 3, 0);
  assert_warns (session, "a_right.0003.exr: ");
  close_session (session);
}

static void
test_changing_clip (void)
{
  write_clip ("card/a", 1, 3, -1);
  write_clip ("card/b", 11, 13, -1);

  HsSession *session = open_path ("card");
  const HsListing *listing = hs_session_listing (session);
  AWAIT (number_on (session, HS_EYE_LEFT) == 1 && !listing->searching);
  hs_session_pair_with_clip (session, listing->clips->pdata[1], HS_PAIR_EYES, HS_EYE_LEFT);
  hs_session_set_slip (session, 1);
  await_pair (session, 1, 12);
  hs_session_choose_clip (session, listing->clips->pdata[1]);
  hs_session_seek (session, 13);
  g_assert_cmpint (hs_session_other (session)->main, ==, HS_EYE_RIGHT);
  await_pair (session, 2, 13);

  hs_session_set_pair_kind (session, HS_PAIR_CLIPS, HS_EYE_LEFT);
  hs_session_choose_clip (session, listing->clips->pdata[0]);
  g_assert_cmpint (hs_session_other (session)->slip, ==, 0);
  hs_session_seek (session, 2);
  await_pair (session, 2, 2);
  assert_warns (session, "the same file");
  close_session (session);
}

static void
write_arriraw (const char *name, uint32_t channel, uint32_t timecode)
{
  GByteArray *file = ari_build (&(AriSpec){ 16, 8, ari_noise });

  ari_put (file, 0x1a4, (const uint32_t[]){ 24000, timecode, 0, 24000, 0 }, 20);
  ari_put_u32 (file, 0x468, channel);
  write_file (name, file);
}

static void
test_found_by_image_channel (void)
{
  write_arriraw ("card/A001C002/A001C002.0001.ari", 1, 0x01000000);
  write_arriraw ("card/A001C003/A001C003.0001.ari", 1, 0x02000000);
  write_arriraw ("card/A001C004/A001C004.0001.ari", 0, 0x02000000);
  write_arriraw ("card/B007C001/B007C001.0901.ari", 2, 0x02000000);

  HsSession *session = open_path ("card/B007C001/B007C001.0901.ari");
  AWAIT (hs_session_pair (session, HS_EYE_LEFT).kind == HS_PAIR_EYES
         && hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_LEFT].picture != NULL);
  assert_contains (
      hs_document_path (hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_LEFT].document),
      "A001C003.0001");
  close_session (session);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/pairs/reads-eyes-in-names", test_names);
  g_test_add_func ("/app/pairs/finds-the-other-eye-by-name", test_found_by_name);
  g_test_add_func ("/app/pairs/finds-the-other-eye-by-image-channel", test_found_by_image_channel);
  g_test_add_func ("/app/pairs/plays-two-clips-in-step", test_plays_in_step);
  g_test_add_func ("/app/pairs/keeps-a-still-as-the-reference", test_still_as_reference);
  g_test_add_func ("/app/pairs/warns-of-a-timecode-break", test_timecode_break);
  g_test_add_func ("/app/pairs/warns-of-the-others-damage", test_damaged_partner);
  g_test_add_func ("/app/pairs/crosses-to-the-other-eye", test_changing_clip);
  return g_test_run ();
}
