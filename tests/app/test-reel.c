#include "app/disk-guard.h"
#include "app/session.h"
#include "clip/reel.h"
#include "mxf/mxf-builder.h"
#include "support/support.h"

#include <glib/gstdio.h>

#define AWAIT(condition)                                                                           \
  while (!(condition))                                                                             \
  g_main_context_iteration (NULL, TRUE)

static int32_t
counter_of (const HsDocument *document)
{
  int32_t counter = -1;

  if (document != NULL)
    hs_attributes_get (hs_document_part (document, 0)->attributes, "imageCounter", HS_TYPE_INT,
                       &counter);
  return counter;
}

static gboolean
shows (HsSession *session, int32_t counter)
{
  const HsShown *shown = hs_session_shown (session);
  return shown->pictures != NULL && counter_of (shown->document) == counter;
}

static HsSession *
open_guarded (const char *path)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new ();
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, (char *) path);
  hs_session_set_start (session, &(int64_t){ 1 }, FALSE);
  disk_guard_set (TRUE);
  hs_session_open (session, arguments);
  AWAIT (shows (session, 1) && !hs_session_listing (session)->searching);
  return session;
}

static void
close_guarded (HsSession *session)
{
  g_object_unref (session);
  disk_guard_set (FALSE);
  g_assert_cmpuint (disk_guard_calls (), >, 0);
}

static GByteArray *
later_frame (uint32_t number, const MxfSpec *spec)
{
  return mxf_builder_frame (number + 100, spec);
}

static void
test_follows_replacement (void)
{
  g_autofree char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ 0 });
  g_autofree char *next = mxf_builder_write ("next", &(MxfSpec){ 5, later_frame });
  HsSession *session = open_guarded (path);

  hs_session_seek (session, 2);
  AWAIT (shows (session, 2));

  const HsTiming timing = hs_session_timing (session);
  g_autofree char *timecode = hs_timing_timecode_text (&timing);
  g_assert_cmpstr (timecode, ==, "01:00:00:02");
  g_assert_no_errno (g_rename (next, path));
  AWAIT (shows (session, 102) && hs_clip_length (hs_session_listing (session)->clip) == 5);
  close_guarded (session);
}

static void
test_edits_await_an_export (void)
{
  g_autofree char *path = mxf_builder_write ("a.mxf", &(MxfSpec){ 0 });
  HsSession *session = open_guarded (path);
  g_autoptr (GError) error = NULL;

  hs_session_edit (session, (HsEdit){ .kind = HS_EDIT_REMOVE, .name = "imageCounter" }, &error);
  g_assert_no_error (error);
  hs_session_seek (session, 2);
  AWAIT (shows (session, 2));
  g_assert_null (hs_attributes_find (hs_session_attributes (session, 0), "imageCounter"));
  g_assert_true (hs_session_unexported_clip (session) == hs_session_listing (session)->clip);

  g_autoptr (GPtrArray) to_save = hs_session_list_modified (session);
  g_assert_cmpuint (to_save->len, ==, 0);
  close_guarded (session);
}

static void
test_finds_the_other_eye (void)
{
  g_autofree char *left = mxf_builder_write ("a_left.mxf", &(MxfSpec){ 0 });
  g_autofree char *right = mxf_builder_write (
      "a_right.mxf", &(MxfSpec){ .frame = later_frame, .timecode_start = 24 * 3600 - 1 });
  HsSession *session = open_guarded (left);

  AWAIT (counter_of (hs_session_pair (session, HS_EYE_LEFT).sides[HS_EYE_RIGHT].document) == 102);

  const HsPair pair = hs_session_pair (session, HS_EYE_LEFT);
  g_autofree char *file =
      hs_reel_split (hs_document_path (pair.sides[HS_EYE_RIGHT].document), NULL);
  g_assert_cmpint (pair.kind, ==, HS_PAIR_EYES);
  g_assert_cmpstr (file, ==, right);
  close_guarded (session);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/reel/follows-a-replaced-file", test_follows_replacement);
  g_test_add_func ("/app/reel/edits-await-an-export", test_edits_await_an_export);
  g_test_add_func ("/app/reel/finds-the-other-eye", test_finds_the_other_eye);
  return g_test_run ();
}
