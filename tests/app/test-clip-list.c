#include "app/clip-list.h"
#include "app/clip-row.h"
#include "app/desktop.h"
#include "support/exr-builder.h"

#define await(condition)                                                                           \
  for (const int64_t since_ = g_get_monotonic_time (); !(condition);)                              \
    if (!g_main_context_iteration (NULL, FALSE))                                                   \
  desktop_keep_waiting (since_, #condition)

typedef struct
{
  GtkWidget *window;
  HsClipList *list;
  GPtrArray *clips;
  GString *events; /* the positions chosen, and the keys that reached the window */
} Pane;

/* Fontconfig and GTK keep memory to the end. */
int
__lsan_is_turned_off (void)
{
  return 1;
}

static char *
frame_path (const char *stem, int32_t number)
{
  g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);
  return support_path (name);
}

/* Only the first @size bytes, unless that is 0. */
static void
write_frame (const char *stem, int32_t number, int32_t width, size_t size)
{
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  g_autofree char *name = g_strdup_printf ("%s.%04d.exr", stem, number);

  builder_add_attribute (attributes, "framesPerSecond", "rational", (int32_t[]){ 30000, 1001 }, 8);
  builder_add_attribute (attributes, "timeCode", "timecode", (uint32_t[]){ 0x01020344, 0 }, 8);

  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { 0, 0, width - 1, 35 }, .attributes = attributes });
  g_free (support_write (name, file->data, size > 0 ? size : file->len));
}

static HsClip *
clip_new (const char *stem, int32_t first, int32_t last)
{
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);

  for (int32_t number = first; number <= last; number++)
    g_ptr_array_add (paths, frame_path (stem, number));
  return hs_clip_new_for_frames (paths);
}

/* The clips c@first to c@last, of @length frames each. */
static GPtrArray *
clips_new (int32_t first, int32_t last, int32_t length)
{
  GPtrArray *clips = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);

  for (int32_t i = first; i <= last; i++)
    {
      g_autofree char *stem = g_strdup_printf ("c%d", i);
      g_ptr_array_add (clips, clip_new (stem, 1, length));
    }
  return clips;
}

/* Takes @clips. */
static void
show_clips (Pane *pane, GPtrArray *clips, uint32_t current)
{
  g_clear_pointer (&pane->clips, g_ptr_array_unref);
  pane->clips = clips;
  hs_clip_list_update (pane->list, clips, clips->pdata[current], FALSE);
}

static void
on_clip (GSimpleAction *action, GVariant *position, void *data)
{
  g_string_append_printf (((Pane *) data)->events, "%u ", g_variant_get_uint32 (position));
}

static gboolean
on_window_key (Pane *pane, guint key)
{
  g_string_append_printf (pane->events, "%s ", gdk_keyval_name (key));
  return TRUE;
}

static void
set_up (Pane *pane, const void *unused)
{
  g_autoptr (GSimpleActionGroup) actions = g_simple_action_group_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();

  pane->events = g_string_new (NULL);
  pane->list = g_object_new (HS_TYPE_CLIP_LIST, "halign", GTK_ALIGN_START, NULL);
  pane->window =
      g_object_new (GTK_TYPE_WINDOW, "title", g_test_get_path (), "decorated", FALSE,
                    "default-width", 400, "default-height", 500, "child", pane->list, NULL);
  g_action_map_add_action_entries (G_ACTION_MAP (actions), &(GActionEntry){ "clip", on_clip, "u" },
                                   1, pane);
  gtk_widget_insert_action_group (pane->window, "win", G_ACTION_GROUP (actions));
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_window_key), pane);
  gtk_widget_add_controller (pane->window, keys);
  gtk_window_present (GTK_WINDOW (pane->window));
  await (gtk_widget_get_width (GTK_WIDGET (pane->list)) > 0);
}

static void
tear_down (Pane *pane, const void *unused)
{
  gtk_window_destroy (GTK_WINDOW (pane->window));
  g_ptr_array_unref (pane->clips);
  g_string_free (pane->events, TRUE);
}

static void
collect (GtkWidget *widget, GType type, GPtrArray *found)
{
  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type) && gtk_widget_get_mapped (widget))
    g_ptr_array_add (found, widget);
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    collect (child, type, found);
}

static GPtrArray *
find_all (void *widget, GType type)
{
  GPtrArray *found = g_ptr_array_new ();

  collect (widget, type, found);
  return found;
}

/* The row whose labels, joined by "|", contain @part; or NULL. */
static GtkWidget *
find_row (const Pane *pane, const char *part)
{
  g_autoptr (GPtrArray) rows = find_all (pane->list, HS_TYPE_CLIP_ROW);

  for (guint i = 0; i < rows->len; i++)
    {
      g_autoptr (GPtrArray) labels = find_all (rows->pdata[i], GTK_TYPE_LABEL);
      g_autoptr (GString) text = g_string_new (NULL);

      for (guint k = 0; k < labels->len; k++)
        if (!gtk_widget_has_css_class (labels->pdata[k], "verdict"))
          g_string_append_printf (text, "|%s", gtk_label_get_text (labels->pdata[k]));
      if (strstr (text->str, part) != NULL)
        return rows->pdata[i];
    }
  return NULL;
}

static GdkPaintable *
thumbnail_of (GtkWidget *row)
{
  g_autoptr (GPtrArray) pictures = find_all (row, GTK_TYPE_PICTURE);
  return gtk_picture_get_paintable (pictures->pdata[0]);
}

static gboolean
is_selected (GtkWidget *row)
{
  return (gtk_widget_get_state_flags (row) & GTK_STATE_FLAG_SELECTED) != 0;
}

static double
top_of (const Pane *pane, GtkWidget *row)
{
  graphene_rect_t bounds;

  g_assert_true (gtk_widget_compute_bounds (row, pane->window, &bounds));
  return bounds.origin.y;
}

static void
await_layout (const Pane *pane)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (pane->window);
  const int64_t frame = gdk_frame_clock_get_frame_counter (clock);

  gtk_widget_queue_draw (pane->window);
  await (gdk_frame_clock_get_frame_counter (clock) > frame);
}

static void
test_facts (Pane *pane, const void *unused)
{
  GPtrArray *clips = clips_new (0, 1, 24);

  write_frame ("c0", 1, 64, 0);
  g_free (support_write ("c1.0001.exr", "SDPX", 4));
  show_clips (pane, clips, 0);
  await (find_row (pane, "|c0.#.exr|1–24|64 × 36|29.97 fps|01:02:03;04") != NULL);
  await (find_row (pane, "|This is a file of type DPX") != NULL);
  g_assert_nonnull (thumbnail_of (find_row (pane, "|c0.")));
  g_assert_null (thumbnail_of (find_row (pane, "|c1.")));
  await_layout (pane);
  g_assert_cmpint (gtk_widget_get_width (GTK_WIDGET (pane->list)), ==, 200);

  g_autofree char *path = frame_path ("c0", 1);
  write_frame ("c0", 1, 48, 0);
  hs_clip_list_forget (pane->list, path);
  await (find_row (pane, "48 × 36") != NULL);
}

static void
test_subfolders (Pane *pane, const void *unused)
{
  GPtrArray *clips = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_clip_unref);

  g_ptr_array_add (clips, clip_new ("card/day1/<b>", 1, 2));
  g_ptr_array_add (clips, clip_new ("card/day10/A/b", 1, 2));
  g_ptr_array_add (clips, clip_new ("card/c", 1, 2));
  show_clips (pane, clips, 0);
  await (find_row (pane, "|c.#.exr|card|") != NULL);
  g_assert_nonnull (find_row (pane, "|<b>.#.exr|day1|"));
  g_assert_nonnull (find_row (pane, "|b.#.exr|day10/A|"));
}

static void
test_gaps (Pane *pane, const void *unused)
{
  static const int32_t numbers[] = { 998, 999, 1003 };
  g_autoptr (GPtrArray) paths = g_ptr_array_new_with_free_func (g_free);
  GPtrArray *clips = clips_new (0, 0, 5);

  for (size_t i = 0; i < G_N_ELEMENTS (numbers); i++)
    g_ptr_array_add (paths, frame_path ("g", numbers[i]));
  g_ptr_array_add (clips, hs_clip_new_for_frames (paths));
  show_clips (pane, clips, 0);
  await (find_row (pane, "|g.#.exr|3 missing|998–1003|") != NULL);
  g_assert_nonnull (find_row (pane, "|c0.#.exr|1–5|"));
}

static void
test_half_written (Pane *pane, const void *unused)
{
  write_frame ("c0", 1, 64, 30);
  show_clips (pane, clips_new (0, 0, 2), 0);
  await (find_row (pane, "header") != NULL);
  write_frame ("c0", 1, 64, 4000);
  await (find_row (pane, "64 × 36") != NULL);

  g_autoptr (GdkPaintable) partial = g_object_ref (thumbnail_of (find_row (pane, "|c0.")));
  write_frame ("c0", 1, 64, 0);
  await (thumbnail_of (find_row (pane, "|c0.")) != partial);
}

static void
test_growth (Pane *pane, const void *unused)
{
  write_frame ("c3000", 1, 64, 0);
  show_clips (pane, clips_new (100, 5000, 2), 2900);
  await (find_row (pane, "|c3000.#.exr|1–2|64") != NULL);
  await_layout (pane);

  GtkWidget *row = find_row (pane, "|c3000.");
  const double top = top_of (pane, row);
  g_autoptr (GdkPaintable) thumbnail = g_object_ref (thumbnail_of (row));
  g_autoptr (GPtrArray) rows = find_all (pane->list, HS_TYPE_CLIP_ROW);
  g_assert_cmpuint (rows->len, <, 10);

  show_clips (pane, clips_new (50, 5000, 3), 2950);
  await_layout (pane);
  g_assert_true (find_row (pane, "|c3000.#.exr|1–3|64") == row);
  g_assert_true (thumbnail_of (row) == thumbnail && is_selected (row));
  g_assert_cmpfloat (top_of (pane, row), ==, top);

  show_clips (pane, clips_new (0, 1, 3), 1);
  await (find_row (pane, "|c0.") != NULL);
  hs_clip_list_update (pane->list, NULL, NULL, TRUE);
  await_layout (pane);
  g_assert_null (find_row (pane, "|c"));
}

/* Had it read the frame too early, it would show the first width, and never look again. */
static void
test_only_when_seen (Pane *pane, const void *unused)
{
  for (int32_t way = 0; way < 3; way++)
    {
      const int32_t last = way * 100 + (way == 2 ? 50 : 0);
      g_autofree char *stem = g_strdup_printf ("c%d", last);
      g_autofree char *expected = g_strdup_printf ("|%s.#.exr|1–2|48 × 36", stem);

      write_frame (stem, 1, 64, 0);
      hs_clip_list_hold (pane->list, way == 0);
      gtk_widget_set_visible (GTK_WIDGET (pane->list), way != 1);
      show_clips (pane, clips_new (way * 100, last, 2), 0);
      for (int32_t frame = 0; frame < 10; frame++)
        await_layout (pane);

      write_frame (stem, 1, 48, 0);
      hs_clip_list_hold (pane->list, FALSE);
      gtk_widget_set_visible (GTK_WIDGET (pane->list), TRUE);
      show_clips (pane, g_ptr_array_ref (pane->clips), pane->clips->len - 1);
      await (find_row (pane, expected) != NULL);
    }
}

static void
test_keys (Pane *pane, const void *unused)
{
  show_clips (pane, clips_new (0, 50, 2), 1);
  await_layout (pane);
  desktop_await_window (g_test_get_path ());
  desktop_do ("mousemove 100 %d click 1", (int) top_of (pane, find_row (pane, "|c3.")) + 20);
  desktop_do ("key Down Up Left Right Home End space Page_Down Page_Up q");
  await (g_str_has_suffix (pane->events->str, "q "));
  g_assert_cmpstr (pane->events->str, ==, "3 2 0 Left Right Home End space Page_Down Page_Up q ");
  g_assert_true (is_selected (find_row (pane, "|c1.")));
  g_assert_false (is_selected (find_row (pane, "|c3.")));

  desktop_do ("click --repeat 10 --delay 10 5");
  await (find_row (pane, "|c0.") == NULL);
}

static void
ignore_news (void *data)
{
}

static void
test_capacity (void)
{
  HsPreviews *previews = hs_previews_new (2, ignore_news, NULL);
  static const char *const order[] = { "/a.exr", "/b.exr", "/a.exr", "/c.exr", "/d.exr" };

  for (size_t i = 0; i < G_N_ELEMENTS (order); i++)
    {
      g_autofree char *path = support_path (order[i]);
      g_autofree char *first = support_path (order[0]);
      g_autofree char *second = support_path (order[1]);
      GPtrArray *wanted = g_ptr_array_new_with_free_func (g_free);

      g_ptr_array_add (wanted, g_strdup (path));
      hs_previews_want (previews, wanted);
      await (hs_previews_find (previews, path) != NULL);
      g_assert_cmpint (hs_previews_find (previews, first) != NULL, ==, i < 4);
      g_assert_cmpint (hs_previews_find (previews, second) != NULL, ==, i == 1 || i == 2);
    }
  hs_previews_free (previews);
}

int
main (int argc, char **argv)
{
  desktop_isolate ();
  desktop_start (640, 600);
  support_init (&argc, &argv);
  /* A bare X server earns warnings that are not ours. */
  g_log_set_always_fatal (G_LOG_LEVEL_CRITICAL);
  gtk_init ();

  g_test_add ("/app/clip-list/shows-facts-or-the-cause", Pane, NULL, set_up, test_facts, tear_down);
  g_test_add ("/app/clip-list/counts-missing-frames", Pane, NULL, set_up, test_gaps, tear_down);
  g_test_add ("/app/clip-list/names-subfolders", Pane, NULL, set_up, test_subfolders, tear_down);
  g_test_add ("/app/clip-list/retries-a-half-written-frame", Pane, NULL, set_up, test_half_written,
              tear_down);
  g_test_add ("/app/clip-list/keeps-its-place-as-clips-grow", Pane, NULL, set_up, test_growth,
              tear_down);
  g_test_add ("/app/clip-list/reads-only-what-is-seen", Pane, NULL, set_up, test_only_when_seen,
              tear_down);
  g_test_add ("/app/clip-list/leaves-the-transport-its-keys", Pane, NULL, set_up, test_keys,
              tear_down);
  g_test_add_func ("/app/clip-list/keeps-the-latest-previews", test_capacity);

  const int status = g_test_run ();
  gdk_display_close (gdk_display_get_default ());
  desktop_stop ();
  return status;
}
