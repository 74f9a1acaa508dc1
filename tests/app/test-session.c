#include "app/scene.h"
#include "app/tree.h"
#include "support/exr-builder.h"
#include "support/support.h"

static void
settle (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);

  while (shown->busy || (shown->pictures == NULL && shown->error == NULL)
         || hs_session_listing (session)->searching
         || shown->position != hs_session_playback (session).wanted)
    g_main_context_iteration (NULL, TRUE);
}

static HsSession *
open_paths (const char *first, const char *second)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);
  HsSession *session = hs_session_new ();

  g_ptr_array_add (arguments, g_strdup (first));
  if (second != NULL)
    g_ptr_array_add (arguments, g_strdup (second));
  hs_session_open (session, arguments);
  settle (session);
  return session;
}

static float
position (const char *channel, int32_t x, int32_t y)
{
  return channel[0] == 'R' ? (float) x : channel[0] == 'G' ? (float) y : 0.1f;
}

static void
assert_probe (HsSession *session, HsPoint point, const char *expected)
{
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  const HsScene scene = hs_scene_new (session, options, (HsViewport){ .zoom = 4 }, 200, 100);
  g_autofree char *text = hs_scene_probe (&scene, point);
  g_autoptr (GRegex) spaces = g_regex_new (" +", 0, 0, NULL);
  g_autofree char *plain = g_regex_replace_literal (spaces, text, -1, 0, " ", 0, NULL);

  g_assert_cmpstr (plain, ==, expected);
}

static void
test_probe (void)
{
  g_autofree char *path = builder_write (
      "a.exr", &(BuilderSpec){ { -10, 20, 9, 29 }, .pixel = position, .decreasing_y = TRUE });
  g_autoptr (HsSession) session = open_paths (path, NULL);

  /* 20 × 10 pixels at four times the size, centred in 200 × 100, start at 60, 30. */
  assert_probe (session, (HsPoint){ 60, 30 }, "x -10 y 20 R -10 G 20 B 0.1 +5.9 stops");
  assert_probe (session, (HsPoint){ 63, 34 }, "x -10 y 21 R -10 G 21 B 0.1 +6.0 stops");
  assert_probe (session, (HsPoint){ 139, 69 }, "x 9 y 29 R 9 G 29 B 0.1 +7.1 stops");
  assert_probe (session, (HsPoint){ 59, 30 }, "x -11 y 20 outside the data window");
}

static void
test_cut_file (void)
{
  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { -10, 20, 9, 29 }, .pixel = position });
  g_autofree char *path = support_write ("a.exr", file->data, file->len - 1);
  g_autoptr (HsSession) session = open_paths (path, NULL);

  assert_probe (session, (HsPoint){ 139, 65 }, "x 9 y 28 R 9 G 28 B 0.1 +7.0 stops");
  assert_probe (session, (HsPoint){ 139, 66 }, "x 9 y 29 missing from the file");
}

static void
assert_one_file_on_show (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);

  if (shown->document != NULL)
    g_assert_cmpstr (hs_document_path (shown->document), ==, shown->path);
  if (shown->pictures != NULL)
    g_assert_true (hs_box_equal (shown->pictures->eyes[0]->frame->data_window,
                                 hs_document_part (shown->document, 0)->data_window));
}

static void
test_stepping (void)
{
  g_autofree char *first = builder_write ("a.0.exr", &(BuilderSpec){ { 0, 0, 9, 9 } });
  g_autofree char *second = builder_write ("a.1.exr", &(BuilderSpec){ { 0, 0, 299, 199 } });
  g_autoptr (HsSession) session = open_paths (first, second);
  const HsShown *shown = hs_session_shown (session);

  g_signal_connect (session, "changed", G_CALLBACK (assert_one_file_on_show), NULL);
  for (uint32_t i = 1; i < 40; i++)
    {
      hs_session_seek (session, i % 2);
      if (i % 3 == 0)
        hs_session_reload (session);
      for (uint32_t turn = 0; turn < i % 5; turn++, g_usleep (300))
        g_main_context_iteration (NULL, FALSE);
    }
  settle (session);
  g_assert_cmpstr (hs_document_path (shown->document), ==, second);

  g_free (support_write ("a.0.exr", "not a frame", 11));
  hs_session_seek (session, 0);
  while (shown->error == NULL)
    g_main_context_iteration (NULL, TRUE);
  g_assert_null (shown->pictures);
  assert_contains (shown->error->message, "a.0.exr: ");
}

/* Each row as name=text, with * for changed and - for removed. */
static void
assert_rows (HsTree *tree, const char *expected)
{
  g_autoptr (GString) rows = g_string_new (NULL);

  for (guint i = 0; i < g_list_model_get_n_items (hs_tree_model (tree)); i++)
    {
      g_autoptr (HsTreeItem) item = g_list_model_get_item (hs_tree_model (tree), i);
      g_string_append_printf (rows, "%s%s=%s|",
                              item->content.cells[0].removed   ? "-"
                              : item->content.cells[0].changed ? "*"
                                                               : "",
                              item->content.name, item->content.cells[0].text);
    }
  g_assert_cmpstr (rows->str, ==, expected);
}

static void
test_tree (void)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  builder_add_attribute (attributes, "com.example.note", "string", "<b>\x1b", 4);
  g_autofree char *path =
      builder_write ("a.exr", &(BuilderSpec){ { 0, 0, 9, 9 }, .attributes = attributes });
  g_autoptr (HsSession) session = open_paths (path, NULL);
  HsTree *tree = hs_tree_new ();

  hs_tree_update (tree, session, NULL);
  hs_tree_search (tree, " EXAMPLE  note");
  assert_rows (tree, "Vendor: com.example=|com.example.note=<b>\\x1b|");
  g_assert_true (
      hs_session_edit (session, (HsEdit){ HS_EDIT_REMOVE, .name = "com.example.note" }, NULL));
  hs_tree_update (tree, session, NULL);
  assert_rows (tree, "Vendor: com.example=|-com.example.note=<b>\\x1b|");

  hs_tree_search (tree, "screenWindowCenter");
  g_autoptr (HsTreeItem) item = g_list_model_get_item (hs_tree_model (tree), 1);
  hs_tree_set_expanded (tree, item, TRUE);
  g_assert_true (hs_session_edit (
      session,
      (HsEdit){ HS_EDIT_SET_FIELD, .name = "screenWindowCenter", .field = 1, .text = "0,25" },
      NULL));
  hs_tree_update (tree, session, NULL);
  assert_rows (tree, "Image=|*screenWindowCenter=0, 0.25|x=0|*y=0.25|");

  g_autoptr (HsTreeItem) same = g_list_model_get_item (hs_tree_model (tree), 1);
  g_assert_true (same == item);
  hs_tree_free (tree);
}

static void
test_levels (void)
{
  g_autofree char *path = support_path ("mipmap.exr");
  g_autoptr (SupportRun) run =
      support_run ("oiiotool", "--pattern", "constant:color=0.5,0.25,1", "64x32", "3", "-d", "half",
                   "--compression", "zip", "-otex", path, NULL);
  g_assert_cmpint (run->status, ==, 0);
  g_autoptr (HsSession) session = open_paths (path, NULL);
  g_autoptr (GArray) levels = hs_session_levels (session);

  g_assert_cmpuint (levels->len, ==, 7);
  hs_session_choose_level (session, 2);
  settle (session);
  /* 16 × 8 pixels at four times the size, centred in 200 × 100, start at 68, 34. */
  assert_probe (session, (HsPoint){ 131, 65 }, "x 15 y 7 R 0.5 G 0.25 B 1 +1.0 stops");
  assert_probe (session, (HsPoint){ 132, 65 }, "x 16 y 7 outside the data window");
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/app/probe/gives-pixel-space-and-stored-values", test_probe);
  g_test_add_func ("/app/probe/gives-no-value-for-missing-lines", test_cut_file);
  g_test_add_func ("/app/session/never-mixes-two-files", test_stepping);
  g_test_add_func ("/app/session/shows-a-mipmap-level", test_levels);
  g_test_add_func ("/app/tree/searches-and-marks-changes", test_tree);
  return g_test_run ();
}
