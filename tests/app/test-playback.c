#include "app/disk-guard.h"
#include "app/strip.h"
#include "app/tree.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define REFRESH 16667

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

/* Frame @number is @number + 1 pixels wide, and its timecode is 01:00:00:@number at 25 a second. */
static GByteArray *
build_frame (int32_t number, const char *reel)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  const uint32_t timecode[2] = { 0x01000000U | (uint32_t) (number / 10 << 4 | number % 10) };

  builder_add_attribute (attributes, "focus", "float", &(float){ (float) number }, 4);
  builder_add_attribute (attributes, "framesPerSecond", "rational", (const int32_t[]){ 25, 1 }, 8);
  builder_add_attribute (attributes, "reelName", "string", reel, strlen (reel));
  builder_add_attribute (attributes, "timeCode", "timecode", timecode, 8);
  builder_add_attribute (attributes, "timecodeRate", "int", &(int32_t){ 25 }, 4);
  return builder_build (&(BuilderSpec){ { 0, 0, number, 3 }, .attributes = attributes });
}

static char *
frame_path (const char *clip, int32_t number)
{
  g_autofree char *name = g_strdup_printf ("card/%s.%04d.exr", clip, number);
  return support_path (name);
}

static void
write_frame (const char *clip, int32_t number, const char *reel, size_t cut)
{
  g_autoptr (GByteArray) file = build_frame (number, reel);
  g_autofree char *path = frame_path (clip, number);
  g_autofree char *folder = g_path_get_dirname (path);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_assert_true (
      g_file_set_contents (path, (const char *) file->data, (gssize) (file->len - cut), NULL));
}

static gboolean
is_at (HsSession *session, int64_t position)
{
  const HsShown *shown = hs_session_shown (session);
  return shown->position == position && (shown->pictures != NULL || shown->error != NULL);
}

static void
assert_picture_is_its_frames (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);

  if (shown->pictures != NULL)
    g_assert_cmpint (shown->pictures->eyes[0]->frame->data_window.x_max, ==, shown->number);
}

/* Frames 1 to 4 and 8 to 10. */
static HsSession *
open_card (void)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  for (int32_t number = 1; number <= 10; number++)
    if (number < 5 || number > 7)
      write_frame ("a", number, "A001", 0);
  g_ptr_array_add (arguments, support_path ("card"));
  g_signal_connect (session, "changed", G_CALLBACK (assert_picture_is_its_frames), NULL);
  g_object_set (session, "loop", FALSE, "keep-time", FALSE, NULL);
  disk_guard_set (TRUE);
  hs_session_open (session, arguments);
  AWAIT (is_at (session, 1) && !hs_session_listing (session)->searching);
  return session;
}

static void
close_card (HsSession *session)
{
  g_object_unref (session);
  disk_guard_set (FALSE);
  g_assert_cmpuint (disk_guard_calls (), >, 0);
}

static void
go (HsSession *session, int64_t number)
{
  hs_session_seek (session, number);
  AWAIT (is_at (session, number));
}

/* Each position that came on show, with the frame held there in brackets. */
static void
assert_plays (HsSession *session, int32_t speed, const char *expected)
{
  const HsShown *shown = hs_session_shown (session);
  g_autoptr (GString) seen = g_string_new (NULL);
  int64_t last = G_MININT64;

  hs_session_play (session, speed);
  AWAIT (is_at (session, hs_session_playback (session).wanted));
  for (int64_t now = 1; hs_session_playback (session).speed != 0; now += REFRESH)
    {
      if (shown->position != last)
        g_string_append_printf (seen, shown->position == shown->number ? "%d " : "%d(%d) ",
                                (int) shown->position, (int) shown->number);
      last = shown->position;
      g_main_context_iteration (NULL, FALSE);
      hs_session_tick (session, now);
    }
  g_assert_cmpstr (g_strchomp (seen->str), ==, expected);
}

static void
test_plays (void)
{
  HsSession *session = open_card ();

  g_assert_cmpint (hs_session_playback (session).rate.n, ==, 25);
  assert_plays (session, 1, "1 2 3 4 5(4) 6(4) 7(4) 8 9 10");
  assert_plays (session, -1, "10 9 8 7(8) 6(8) 5(8) 4 3 2 1");
  assert_plays (session, 2, "1 3 5(4) 7(4) 9 10");
  go (session, 2);
  hs_session_mark_in (session);
  go (session, 4);
  hs_session_mark_out (session);
  assert_plays (session, 1, "2 3 4");
  close_card (session);
}

static void
assert_goes_to (HsSession *session, const char *text, int64_t number)
{
  g_assert_true (hs_session_go_to_text (session, text, NULL));
  g_assert_cmpint (hs_session_playback (session).wanted, ==, number);
  AWAIT (is_at (session, number));
}

static void
test_goes_to (void)
{
  static const char *const refused[] = { "11", "0", "+99", "01:00:00:11", "01:00:00:25", "soon" };
  HsSession *session = open_card ();

  assert_goes_to (session, " 0009 ", 9);
  assert_goes_to (session, "-6", 3);
  assert_goes_to (session, "+1", 4);
  assert_goes_to (session, "01:00:00:08", 8);
  assert_goes_to (session, "01000002", 2);
  assert_goes_to (session, "1:00:00:06", 6);

  const HsTiming timing = hs_session_timing (session);
  g_autofree char *timecode = hs_timing_timecode_text (&timing);
  g_assert_cmpstr (timecode, ==, "01:00:00:06");
  for (size_t i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_false (hs_session_go_to_text (session, refused[i], NULL));
  close_card (session);
}

static gboolean
has_reel (HsSession *session, const char *expected)
{
  g_autofree char *reel = hs_session_value_text (session, "reelName");
  return g_strcmp0 (reel, expected) == 0;
}

static void
set_reel (HsSession *session, const char *reel)
{
  g_assert_true (hs_session_edit (session, (HsEdit){ .name = "reelName", .text = reel }, NULL));
}

static void
on_saved (const GError *error, void *code)
{
  *(int *) code = error != NULL ? error->code : -1;
}

/* The error's code, or -1. */
static int
save (HsSession *session, int32_t number)
{
  g_autofree char *path = frame_path ("a", number);
  int code = -2;

  g_assert_true (hs_session_save (
      session, path, (HsSaveRequest){ .output_mode = HS_REPLACE_ANY_FILE }, on_saved, &code));
  AWAIT (code != -2);
  return code;
}

static void
assert_stored_reel (int32_t number, const char *quoted)
{
  g_autofree char *path = frame_path ("a", number);
  g_autoptr (SupportRun) run = support_run ("exrheader", path, NULL);
  assert_contains (run->out, quoted);
}

static void
test_edits_stay_with_their_frames (void)
{
  HsSession *session = open_card ();

  set_reel (session, "first");
  go (session, 2);
  hs_session_begin_typing (session);
  assert_plays (session, 1, "2 3 4 5(4) 6(4) 7(4) 8 9 10");
  set_reel (session, "second");
  hs_session_end_typing (session);
  g_assert_true (has_reel (session, "A001"));
  g_assert_cmpint (save (session, 1), ==, -1);
  g_assert_cmpint (save (session, 2), ==, -1);
  g_assert_false (hs_session_is_modified (session));

  go (session, 1);
  g_assert_true (has_reel (session, "first"));
  hs_session_undo (session);
  g_assert_true (has_reel (session, "A001"));
  close_card (session);
  assert_stored_reel (1, "\"first\"");
  assert_stored_reel (2, "\"second\"");
  assert_stored_reel (10, "\"A001\"");
}

static void
test_follows (void)
{
  HsSession *session = open_card ();
  const HsShown *shown = hs_session_shown (session);
  const HsListing *listing = hs_session_listing (session);

  write_frame ("a", 1, "rewritten", 0);
  AWAIT (has_reel (session, "rewritten"));
  go (session, 6);
  write_frame ("a", 6, "A001", 0);
  AWAIT (shown->number == 6);

  g_object_set (session, "jump-to-newest", TRUE, NULL);
  write_frame ("a", 11, "A001", 20);
  AWAIT (is_at (session, 11));
  g_assert_nonnull (shown->pictures->eyes[0]->frame->damage);
  write_frame ("a", 11, "A001", 0);
  AWAIT (shown->pictures != NULL && shown->pictures->eyes[0]->frame->damage == NULL);
  write_frame ("b", 20, "B001", 0);
  AWAIT (is_at (session, 20));
  g_assert_cmpuint (listing->clips->len, ==, 2);

  /* Not away from an edit. */
  set_reel (session, "mine");
  write_frame ("b", 21, "B001", 0);
  AWAIT (hs_clip_last (listing->clip) == 21);
  g_assert_cmpint (hs_session_playback (session).wanted, ==, 20);
  close_card (session);
}

static void
test_rewritten_under_an_edit (void)
{
  HsSession *session = open_card ();
  const HsShown *shown = hs_session_shown (session);
  g_autofree char *path = frame_path ("a", 1);

  set_reel (session, "mine");
  write_frame ("a", 1, "theirs", 0);
  AWAIT (shown->outdated);
  g_assert_nonnull (shown->pictures);

  /* The old header must not stand beside the new file's picture. */
  go (session, 2);
  go (session, 1);
  g_assert_true (has_reel (session, "mine"));
  g_assert_null (shown->pictures);
  g_assert_cmpint (save (session, 1), ==, HS_ERROR_CHANGED_ON_DISK);
  hs_session_merge (session, path);
  AWAIT (!shown->busy && shown->pictures != NULL);
  g_assert_cmpint (save (session, 1), ==, -1);
  close_card (session);
  assert_stored_reel (1, "\"mine\"");
}

static void
test_pulled_card (void)
{
  HsSession *session = open_card ();
  const HsListing *listing = hs_session_listing (session);
  g_autofree char *card = support_path ("card");
  g_autofree char *pocket = support_path ("pocket");

  set_reel (session, "mine");
  g_object_set (session, "loop", TRUE, NULL);
  hs_session_play (session, 1);
  g_assert_no_errno (g_rename (card, pocket));
  AWAIT (listing->trouble != NULL);
  assert_contains (listing->trouble, "card");
  g_assert_cmpint (hs_session_playback (session).speed, ==, 0);
  hs_session_reload (session);
  go (session, 9);
  go (session, 1);
  g_assert_true (has_reel (session, "mine"));
  g_assert_cmpint (save (session, 1), ==, HS_ERROR_GONE);

  g_assert_no_errno (g_rename (pocket, card));
  AWAIT (listing->trouble == NULL && hs_session_shown (session)->pictures != NULL);
  g_assert_cmpint (save (session, 1), ==, -1);
  close_card (session);
  assert_stored_reel (1, "\"mine\"");
}

/* A lone frame has no transport to pause it with. */
static void
test_clip_shrinks (void)
{
  HsSession *session = open_card ();

  g_object_set (session, "loop", TRUE, NULL);
  hs_session_play (session, 1);
  for (int32_t number = 2; number <= 10; number++)
    {
      g_autofree char *path = frame_path ("a", number);
      (void) g_remove (path);
    }
  AWAIT (hs_clip_length (hs_session_listing (session)->clip) == 1);
  g_assert_cmpint (hs_session_playback (session).speed, ==, 0);
  close_card (session);
}

static void
test_rate_follows_edits (void)
{
  HsSession *session = open_card ();

  g_assert_true (
      hs_session_edit (session, (HsEdit){ .name = "framesPerSecond", .text = "50" }, NULL));
  g_assert_cmpint (hs_session_playback (session).rate.n, ==, 50);
  g_assert_true (
      hs_session_edit (session, (HsEdit){ HS_EDIT_REMOVE, .name = "timecodeRate" }, NULL));
  g_assert_true (
      hs_session_edit (session, (HsEdit){ HS_EDIT_REMOVE, .name = "framesPerSecond" }, NULL));
  g_assert_cmpint (hs_session_playback (session).rate_origin, ==, HS_RATE_ASSUMED);
  close_card (session);
}

static void
test_tree_follows (void)
{
  HsSession *session = open_card ();
  HsTree *tree = hs_tree_new ();

  g_free (support_write ("card/a.0005.exr", "not a frame", 11));
  AWAIT (hs_survey_progress (hs_session_survey (session)) == 8);
  hs_tree_update (tree, session, NULL);
  hs_tree_search (tree, "focus");

  g_autoptr (HsTreeItem) item = g_list_model_get_item (hs_tree_model (tree), 1);
  g_assert_true (item->content.cells[0].varies && item->content.cells[0].plottable);
  g_assert_false (hs_survey_varies (hs_session_survey (session), 0, "reelName"));
  go (session, 5);
  hs_tree_update (tree, session, NULL);
  g_assert_cmpstr (item->content.cells[0].text, ==, "");
  go (session, 8);
  hs_tree_update (tree, session, NULL);
  g_assert_cmpstr (item->content.cells[0].text, ==, "8 m");

  hs_session_begin_typing (session);
  go (session, 9);
  hs_tree_update (tree, session, "focus");
  g_assert_cmpstr (item->content.cells[0].text, ==, "8 m");
  g_assert_cmpstr (item->content.elsewhere, ==, "a.0008.exr");

  g_autoptr (HsTreeItem) same = g_list_model_get_item (hs_tree_model (tree), 1);
  g_assert_true (same == item);
  hs_tree_free (tree);
  close_card (session);
}

static void
assert_strip (const HsClip *clip, double width, const char *expected)
{
  const HsRuler ruler = hs_ruler_new (clip, width);
  g_autoptr (GByteArray) strip = hs_strip_new (clip, &ruler);
  g_autoptr (GArray) damaged = g_array_new (FALSE, FALSE, sizeof (int64_t));
  g_autoptr (GString) text = g_string_new (NULL);

  g_array_append_vals (damaged, (const int64_t[]){ 10, 99 }, 2);
  hs_strip_mark (strip, &ruler, damaged, HS_FRAME_DAMAGED);
  for (guint x = 0; x < strip->len; x++)
    g_string_append_c (text, ".c_xe"[strip->data[x]]);
  g_assert_cmpstr (text->str, ==, expected);
}

static void
test_strip (void)
{
  HsSession *session = open_card ();

  assert_strip (hs_session_listing (session)->clip, 20, "........______....xx");
  assert_strip (hs_session_listing (session)->clip, 3, "._x");
  close_card (session);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/playback/plays-both-ways-and-holds-in-gaps", test_plays);
  g_test_add_func ("/app/playback/goes-to-frames-and-timecodes", test_goes_to);
  g_test_add_func ("/app/playback/keeps-edits-with-their-frames",
                   test_edits_stay_with_their_frames);
  g_test_add_func ("/app/playback/follows-frames-as-they-land", test_follows);
  g_test_add_func ("/app/playback/keeps-edits-when-a-frame-is-rewritten",
                   test_rewritten_under_an_edit);
  g_test_add_func ("/app/playback/keeps-edits-when-the-card-is-pulled", test_pulled_card);
  g_test_add_func ("/app/playback/stops-when-one-frame-is-left", test_clip_shrinks);
  g_test_add_func ("/app/playback/assumes-a-rate-once-it-is-removed", test_rate_follows_edits);
  g_test_add_func ("/app/playback/tree-keeps-its-rows", test_tree_follows);
  g_test_add_func ("/app/playback/timeline-shows-gaps-and-damage", test_strip);
  return g_test_run ();
}
