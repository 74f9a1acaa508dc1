/* The inspector's two columns and the panel of differences, as real widgets over a session. What
 * was saved is read back by exrheader. */

#include "app/desktop.h"
#include "app/difference-panel.h"
#include "app/inspector-private.h"
#include "mxf/mxf-builder.h"

#define await(condition)                                                                           \
  for (const int64_t since_ = g_get_monotonic_time (); !(condition);)                              \
    if (!g_main_context_iteration (NULL, FALSE))                                                   \
  desktop_keep_waiting (since_, #condition)

#define STEREO_CHANNELS "B G R left.B left.G left.R"

typedef struct
{
  GtkWidget *window;
  HsSession *session;
  HsInspector *inspector;
  GtkWidget *panel;
} Desk;

/* Fontconfig and GTK keep memory to the end. */
int
__lsan_is_turned_off (void)
{
  return 1;
}

static void
set_up (Desk *desk, const void *unused)
{
  g_autoptr (GSettingsSchemaSource) source =
      g_settings_schema_source_new_from_directory (SCHEMAS, NULL, FALSE, NULL);
  g_autoptr (GSettingsSchema) schema = g_settings_schema_source_lookup (source, HS_APP_ID, FALSE);
  g_autoptr (GSettings) settings = g_settings_new_full (schema, NULL, NULL);
  g_autoptr (HsViewOptions) options = hs_view_options_new ();
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 0);

  desk->session = hs_session_new ();
  desk->inspector = g_object_new (HS_TYPE_INSPECTOR, NULL);
  desk->panel = g_object_new (HS_TYPE_DIFFERENCE_PANEL, NULL);
  hs_inspector_bind (desk->inspector, desk->session, settings);
  hs_difference_panel_bind (HS_DIFFERENCE_PANEL (desk->panel), desk->session, options);
  gtk_box_append (GTK_BOX (box), GTK_WIDGET (desk->inspector));
  gtk_box_append (GTK_BOX (box), desk->panel);
  desk->window = g_object_new (GTK_TYPE_WINDOW, "default-height", 600, "child", box, NULL);
  gtk_window_present (GTK_WINDOW (desk->window));
  await (gtk_widget_get_mapped (desk->panel));
}

static void
tear_down (Desk *desk, const void *unused)
{
  hs_session_stop (desk->session);
  gtk_window_destroy (GTK_WINDOW (desk->window));
  g_object_unref (desk->session);
}

static void
go_to (const Desk *desk, int64_t number)
{
  const HsShown *shown = hs_session_shown (desk->session);

  hs_session_seek (desk->session, number);
  await (shown->number == number && shown->pictures != NULL);
}

static void
open_path (const Desk *desk, const char *name)
{
  g_autoptr (GPtrArray) arguments = g_ptr_array_new_with_free_func (g_free);

  g_ptr_array_add (arguments, support_path (name));
  hs_session_open (desk->session, arguments);
  await (hs_session_shown (desk->session)->pictures != NULL
         && !hs_session_listing (desk->session)->searching);
}

static void
open_pair (const Desk *desk, const char *first, const char *second)
{
  g_autofree char *path = support_path (second);

  open_path (desk, first);
  hs_session_pair_with_path (desk->session, path, HS_PAIR_CLIPS, HS_EYE_LEFT);
  await (hs_session_pair (desk->session, HS_EYE_LEFT).sides[1].picture != NULL);
}

/* Selects the first row called @name, or returns NULL. */
static HsTreeItem *
select_row (const Desk *desk, const char *name)
{
  GListModel *rows = hs_tree_model (desk->inspector->tree);

  for (guint i = 0; i < g_list_model_get_n_items (rows); i++)
    {
      g_autoptr (HsTreeItem) item = g_list_model_get_item (rows, i);
      if (strcmp (item->content.name, name) == 0)
        {
          gtk_single_selection_set_selected (desk->inspector->selection, i);
          return gtk_single_selection_get_selected_item (desk->inspector->selection);
        }
    }
  return NULL;
}

/* @expected has both values, with = or ≠ between them, and ~ before one that is inherited. */
static void
assert_row (const Desk *desk, const char *name, const char *expected)
{
  const HsTreeItem *item = select_row (desk, name);
  g_assert_nonnull (item);

  const HsCell *cells = item->content.cells;
  g_autofree char *text =
      g_strdup_printf ("%s%s %s %s", cells[0].inherited ? "~" : "", cells[0].text,
                       item->content.differs ? "≠" : "=", cells[1].text);
  g_assert_cmpstr (text, ==, expected);
}

static HsTreeItem *
act (const Desk *desk, const char *name, uint32_t column, const char *action)
{
  HsTreeItem *item = select_row (desk, name);

  g_assert_nonnull (item);
  gtk_widget_activate_action (GTK_WIDGET (desk->inspector), "tree.column", "u", column);
  gtk_widget_activate_action (GTK_WIDGET (desk->inspector), action, NULL);
  return desk->inspector->editing;
}

static void
begin_typing (const Desk *desk, const char *name, uint32_t column, const char *text)
{
  HsTreeItem *item = act (desk, name, column, "tree.edit");

  g_assert_nonnull (item);
  hs_tree_item_set_draft (item, text, NULL);
}

static void
type (const Desk *desk, const char *name, uint32_t column, const char *text)
{
  begin_typing (desk, name, column, text);
  g_assert_true (hs_inspector_finish_edit (desk->inspector));
}

static void
on_saved (const GError *error, void *done)
{
  g_assert_no_error (error);
  *(gboolean *) done = TRUE;
}

/* Saves @name, which must be the only file with edits, and returns its header. */
static char *
save (const Desk *desk, const char *name)
{
  g_autofree char *path = support_path (name);
  g_autoptr (GPtrArray) modified = hs_session_list_modified (desk->session);
  gboolean done = FALSE;

  g_assert_cmpuint (modified->len, ==, 1);
  g_assert_cmpstr (modified->pdata[0], ==, path);
  g_assert_true (hs_session_save (desk->session, path, (HsSaveRequest){ 0 }, on_saved, &done));
  await (!hs_session_shown (desk->session)->busy);
  g_assert_true (done);

  g_autoptr (SupportRun) run =
      support_run ("sh", "-c", "exrheader \"$0\" | tr -d '\\000'", path, NULL);
  return g_steal_pointer (&run->out);
}

static void
add_text (GByteArray *attributes, const char *name, const char *text)
{
  builder_add_attribute (attributes, name, "string", text, strlen (text));
}

static void
write_frame (const char *name, const char *channels, const char *reel, BuilderPixel pixel)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  add_text (attributes, "reelName", reel);
  builder_add_attribute (attributes, "timeCode", "timecode",
                         (const uint32_t[]){ 0x01020304, 0xcafe1234 }, 8);
  g_free (builder_write (
      name, &(BuilderSpec){
                { 0, 0, 3, 2 }, .channels = channels, .pixel = pixel, .attributes = attributes }));
}

static void
test_gap (Desk *desk, const void *unused)
{
  write_frame ("a.1.exr", NULL, "a1", NULL);
  write_frame ("a.2.exr", NULL, "a2", NULL);
  write_frame ("a.3.exr", NULL, "a3", NULL);
  write_frame ("b.1.exr", NULL, "b1", NULL);
  write_frame ("b.3.exr", NULL, "b3", NULL);
  open_pair (desk, "a.1.exr", "b.#.exr");
  assert_row (desk, "reelName", "a1 ≠ b1");
  g_assert_null (act (desk, "reelName", 1, "tree.edit"));
  g_assert_null (act (desk, "reelName", 1, "tree.remove"));
  g_assert_false (hs_session_is_modified (desk->session));

  go_to (desk, 2);
  assert_row (desk, "reelName", "a2 = ");
  assert_contains (gtk_label_get_text (desk->inspector->second_heading), "no frame");
  g_autofree char *copied = hs_tree_item_copy_text (select_row (desk, "reelName"), 1);
  g_assert_null (copied);
  g_assert_null (act (desk, "reelName", 1, "tree.remove"));
  g_assert_false (hs_session_is_modified (desk->session));
  go_to (desk, 3);
  assert_row (desk, "reelName", "a3 ≠ b3");
}

static void
test_other_part (Desk *desk, const void *unused)
{
  g_autofree char *pattern = support_path ("m.1-2@.exr");
  g_autoptr (SupportRun) made =
      support_run ("oiiotool", "--create", "4x3", "3", "--sattrib", "oiio:subimagename", "r",
                   "--sattrib", "view", "right", "--sattrib", "owner", "R", "--create", "4x3", "3",
                   "--sattrib", "oiio:subimagename", "l", "--sattrib", "view", "left", "--sattrib",
                   "owner", "L", "--siappend", "-d", "half", "-o", pattern, NULL);

  g_assert_cmpint (made->status, ==, 0);
  open_path (desk, "m.1.exr");
  assert_row (desk, "owner", "L ≠ R");
  begin_typing (desk, "owner", HS_EYE_RIGHT, "typed");
  go_to (desk, 2);
  g_assert_true (hs_inspector_finish_edit (desk->inspector));
  assert_row (desk, "owner", "L ≠ R");
  go_to (desk, 1);
  assert_row (desk, "owner", "L ≠ typed");
  act (desk, "owner", HS_EYE_LEFT, "tree.remove");

  g_autofree char *header = save (desk, "m.1.exr");
  g_auto (GStrv) parts = g_strsplit (header, " part 1", 2);
  assert_contains (parts[0], "view (type string): \"right\"");
  assert_contains (parts[0], "owner (type string): \"typed\"");
  assert_contains (parts[1], "view (type string): \"left\"");
  g_assert_null (strstr (parts[1], "\nowner"));
}

static void
test_fields (Desk *desk, const void *unused)
{
  write_frame ("s.exr", STEREO_CHANNELS, "r", NULL);
  open_path (desk, "s.exr");
  act (desk, "timeCode", HS_EYE_LEFT, "tree.expand");
  assert_row (desk, "user bits", "~CAFE1234 = CAFE1234");
  type (desk, "user bits", HS_EYE_LEFT, "0000BEEF");
  assert_row (desk, "user bits", "0000BEEF ≠ CAFE1234");
  assert_row (desk, "timeCode", "01:02:03:04 ≠ 01:02:03:04");

  g_autofree char *header = save (desk, "s.exr");
  g_assert_true (g_regex_match_simple (
      "\nleft.timeCode .*\n +time 01:02:03:04\n( .*\n)* +user data 0xbeef\n", header, 0, 0));
  assert_contains (header, "user data 0xcafe1234");
}

static void
test_fields_by_name (Desk *desk, const void *unused)
{
  write_frame ("a.exr", "B G R", "r", NULL);
  write_frame ("b.exr", "A B G R", "r", NULL);
  open_pair (desk, "a.exr", "b.exr");
  act (desk, "channels", 0, "tree.expand");
  g_assert_false (select_row (desk, "B")->content.differs);
  g_assert_true (select_row (desk, "A")->content.differs);
  g_assert_cmpstr (select_row (desk, "A")->content.cells[0].text, ==, HS_ABSENT_TEXT);
}

/* Table 18 has reelName, and neither owner nor a maker's own attribute. */
static void
test_stray_left (Desk *desk, const void *unused)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();

  add_text (attributes, "left.reelName", "lone");
  add_text (attributes, "left.owner", "stray");
  add_text (attributes, "owner", "both");
  add_text (attributes, "left.acme", "odd");
  g_free (builder_write (
      "s.exr",
      &(BuilderSpec){ { 0, 0, 3, 2 }, .channels = STEREO_CHANNELS, .attributes = attributes }));
  open_path (desk, "s.exr");
  assert_row (desk, "reelName", "lone ≠ " HS_ABSENT_TEXT);
  assert_row (desk, "owner", "~both = both");
  assert_row (desk, "left.owner", "stray ≠ " HS_ABSENT_TEXT);
  assert_row (desk, "left.acme", "odd ≠ " HS_ABSENT_TEXT);
  g_assert_null (act (desk, "owner", HS_EYE_LEFT, "tree.edit"));
  g_assert_null (act (desk, "left.owner", HS_EYE_RIGHT, "tree.edit"));
  act (desk, "left.owner", HS_EYE_RIGHT, "tree.remove");
  type (desk, "reelName", HS_EYE_RIGHT, "new");

  g_autofree char *header = save (desk, "s.exr");
  g_assert_null (strstr (header, "left.owner"));
  assert_contains (header, "\nowner (type string): \"both\"");
  assert_contains (header, "\nleft.acme (type string): \"odd\"");
  assert_contains (header, "\nleft.reelName (type string): \"lone\"");
  assert_contains (header, "\nreelName (type string): \"new\"");
}

static void
test_half_typed (Desk *desk, const void *unused)
{
  write_frame ("s.1.exr", STEREO_CHANNELS, "one", NULL);
  write_frame ("s.2.exr", STEREO_CHANNELS, "two", NULL);
  write_frame ("s.3.exr", NULL, "mono", NULL);
  open_path (desk, "s.1.exr");
  begin_typing (desk, "reelName", HS_EYE_LEFT, "half");
  for (int64_t number = 3; number >= 2; number--)
    {
      go_to (desk, number);
      g_assert_cmpstr (select_row (desk, "reelName")->draft, ==, "half");
      g_assert_cmpstr (select_row (desk, "reelName")->content.elsewhere, ==, "s.1.exr");
    }
  g_assert_true (hs_inspector_finish_edit (desk->inspector));
  assert_row (desk, "reelName", "~two = two");

  g_autofree char *header = save (desk, "s.1.exr");
  assert_contains (header, "\nleft.reelName (type string): \"half\"");
  assert_contains (header, "\nreelName (type string): \"one\"");
}

static int32_t n_white;

static float
white_at_first (const char *channel, int32_t x, int32_t y)
{
  return y * 4 + x < n_white ? 1 : 0;
}

static const char *
count_text (const Desk *desk)
{
  return gtk_label_get_text (GTK_LABEL (
      gtk_widget_get_template_child (desk->panel, HS_TYPE_DIFFERENCE_PANEL, "count_label")));
}

/* Frame N differs in N pixels, and 4 has no partner. Returns whether figures are on show. */
static gboolean
check_figures (const Desk *desk)
{
  const int64_t number = hs_session_shown (desk->session)->number;

  if (strcmp (count_text (desk), "—") == 0)
    return FALSE;
  g_assert_cmpint (number, !=, 4);
  g_assert_cmpint (g_ascii_strtoll (count_text (desk), NULL, 10), ==, number);
  return TRUE;
}

static void
test_figures_follow (Desk *desk, const void *unused)
{
  for (int32_t number = 1; number <= 6; number++)
    for (int32_t side = 0; side < (number == 4 ? 1 : 2); side++)
      {
        g_autofree char *name = g_strdup_printf ("%c.%d.exr", 'a' + side, number);
        n_white = side * number;
        write_frame (name, NULL, "r", white_at_first);
      }
  open_pair (desk, "a.1.exr", "b.#.exr");
  for (int32_t i = 0; i < 120; i++)
    {
      hs_session_seek (desk->session, 1 + i % 6);
      check_figures (desk);
      for (int32_t turn = 0; turn < i % 5; turn++, g_usleep (200))
        {
          g_main_context_iteration (NULL, FALSE);
          check_figures (desk);
        }
      if (i % 7 == 0 && i % 6 != 3)
        await (check_figures (desk) && hs_session_shown (desk->session)->number == 1 + i % 6);
    }
  await (check_figures (desk));
  hs_session_play (desk->session, 1);
  g_assert_false (check_figures (desk));
}

static void
test_mxf (Desk *desk, const void *unused)
{
  g_free (mxf_builder_write ("a.mxf", &(MxfSpec){ 0 }));
  open_path (desk, "a.mxf");

  const HsTreeItem *width = select_row (desk, "StoredWidth");
  g_assert_nonnull (width);
  g_assert_cmpstr (width->content.cells[0].text, ==, "8");
  g_assert_null (act (desk, "StoredWidth", 0, "tree.edit"));

  /* Another frame leaves the file's rows untouched. */
  const char *text = width->content.cells[0].text;
  go_to (desk, 2);
  g_assert_cmpstr (select_row (desk, "imageCounter")->content.cells[0].text, ==, "2");
  g_assert_true (select_row (desk, "StoredWidth") == width && width->content.cells[0].text == text);

  g_assert_null (select_row (desk, "KAGSize"));
  act (desk, "MXF: Partition 0 (header)", 0, "tree.toggle");
  g_assert_nonnull (select_row (desk, "KAGSize"));
  act (desk, "MXF: Partition 0 (header)", 0, "tree.toggle");
  g_assert_null (select_row (desk, "KAGSize"));

  hs_tree_search (desk->inspector->tree, "partition1.kag");
  g_autofree char *copied = hs_tree_to_text (desk->inspector->tree);
  g_assert_true (g_regex_match_simple ("^MXF: Partition 1 .body.\n  KAGSize +1\n$", copied, 0, 0));
}

static void
test_mxf_pair (Desk *desk, const void *unused)
{
  g_free (mxf_builder_write ("a.mxf", &(MxfSpec){ 0 }));
  g_free (mxf_builder_write ("b.mxf", &(MxfSpec){ .clip_wrapped = TRUE }));
  open_pair (desk, "a.mxf", "b.mxf");
  assert_row (desk, "Wrapping", "frame-wrapped ≠ clip-wrapped");
  assert_row (desk, "StoredWidth", "8 = 8");
  gtk_check_button_set_active (desk->inspector->differences_button, TRUE);
  g_assert_null (select_row (desk, "StoredWidth"));
  g_assert_nonnull (select_row (desk, "Wrapping"));
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    void (*run) (Desk *, const void *);
  } tests[] = {
    { "/app/columns/a-gap-has-no-values", test_gap },
    { "/app/columns/edits-the-other-part", test_other_part },
    { "/app/columns/a-left-field-starts-from-the-right", test_fields },
    { "/app/columns/matches-fields-by-name", test_fields_by_name },
    { "/app/columns/lone-and-stray-left-attributes", test_stray_left },
    { "/app/columns/a-half-typed-value-stays-with-its-frame", test_half_typed },
    { "/app/columns/an-mxf-file-beside-its-frame", test_mxf },
    { "/app/columns/two-mxf-files", test_mxf_pair },
    { "/app/differences/figures-belong-to-the-frame-on-show", test_figures_follow },
  };

  desktop_start (800, 640);
  desktop_isolate ();
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  gtk_init ();
  for (size_t i = 0; i < G_N_ELEMENTS (tests); i++)
    g_test_add (tests[i].path, Desk, NULL, set_up, tests[i].run, tear_down);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
