/* The real program, as a screen reader and a keyboard meet it. */

#include "app/desktop.h"
#include "app/screen-reader.h"
#include "arriraw/ari-builder.h"
#include "support/exr-builder.h"

#define MAX_TABS 200

/* The paths of the objects so far. GTK goes on listing a page that it no longer shows. */
static GHashTable *met;

static gboolean
has_role (const Spoken *object, const char *role)
{
  return object != NULL && strcmp (object->role, role) == 0;
}

static gboolean
is_within (const Spoken *object, const char *role)
{
  return object->parent != NULL
         && (has_role (object->parent, role) || is_within (object->parent, role));
}

static gboolean
is_control (const Spoken *object)
{
  static const char *const roles[] = { "button",      "checkbox", "combo box", "slider",
                                       "spin button", "switch",   "text box",  "search box",
                                       "window",      "dialog",   NULL };

  /* Groups and lists pass the focus on to what they hold, and a chooser's button shows a row. */
  return g_strv_contains (roles, object->role)
         || (object->focusable && !has_role (object, "label") && !has_role (object, "group")
             && !has_role (object, "list") && !is_within (object, "button"));
}

/* For want of a name, GTK gives that of the class. */
static gboolean
is_well_named (const Spoken *object)
{
  return !g_regex_match_simple ("^\\s*$|\\b(Gtk|Adw|Hs)[A-Z]|(^| )_\\w", object->name, 0, 0);
}

static void
complain (const char *place, const Spoken *object, const char *fault)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (const Spoken *each = object; each != NULL; each = each->parent)
    if (each == object || each->name[0] != '\0')
      g_string_append_printf (text, " < %s “%s”", each->role, each->name);
  g_test_message ("%s: %s:%s", place, fault, text->str + 2);
  g_test_fail ();
}

static Spoken *
find (Spoken *root, const char *role, const char *name)
{
  g_autoptr (GPtrArray) all = spoken_list (root);

  for (guint i = 0; i < all->len; i++)
    {
      Spoken *each = all->pdata[i];
      if ((role == NULL || has_role (each, role)) && strstr (each->name, name) != NULL)
        return each;
    }
  return NULL;
}

/* All that is on the screen, once something of this role and name is. */
static Spoken *
await_object (const char *role, const char *name)
{
  for (const int64_t since = g_get_monotonic_time ();; desktop_keep_waiting (since, name))
    {
      g_autoptr (Spoken) root = reader_read ();
      if (find (root, role, name) != NULL)
        return g_steal_pointer (&root);
    }
}

static void
check_names (const char *place, Spoken *root)
{
  g_autoptr (GPtrArray) all = spoken_list (root);

  for (guint i = 0; i < all->len; i++)
    if (is_control (all->pdata[i]) && !is_well_named (all->pdata[i]))
      complain (place, all->pdata[i], "no name");
}

/* Returns where the key has moved the focus to. */
static char *
move_focus (const char *key)
{
  g_autofree char *before = g_strdup (reader_focus ());

  desktop_press (key);
  for (const int64_t since = g_get_monotonic_time ();
       reader_focus () == NULL || g_strcmp0 (reader_focus (), before) == 0;)
    desktop_keep_waiting (since, "the focus to move");
  return g_strdup (reader_focus ());
}

static gboolean
needs_a_stop (const Spoken *control)
{
  for (const Spoken *each = control; each != NULL; each = each->parent)
    if ((each->focusable && !each->sensitive) || strcmp (each->name, "AdwSqueezer") == 0)
      return FALSE;
  /* Rows have the arrows, the divider has F8, and the title bar's buttons the desktop's keys. */
  return control->focusable && is_control (control) && !has_role (control, "list item")
         && strcmp (control->name, "Width of the inspector") != 0
         && (control->children->len > 0
             || !g_regex_match_simple ("^(Minimize|Maximize|Close)$", control->name, 0, 0));
}

/* The key comes round to where it began, by way of every control in @root. */
static void
check_round (const char *place, Spoken *root, const char *key)
{
  g_autoptr (GHashTable) stops = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr (GPtrArray) all = spoken_list (root);

  g_test_message ("%s", place);
  while (g_hash_table_add (stops, move_focus (key)))
    g_assert_cmpuint (g_hash_table_size (stops), <, MAX_TABS);
  for (guint i = 0; i < all->len; i++)
    {
      const Spoken *each = all->pdata[i];
      const gboolean is_new = g_hash_table_add (met, g_strdup (each->path));
      const gboolean reached = g_hash_table_contains (stops, each->path);

      if (reached && !is_well_named (each))
        complain (place, each, "a stop with no name");
      if (!reached && is_new && needs_a_stop (each))
        complain (place, each, "out of the keyboard's reach");
    }
}

static void
check_window (const char *place, const char *role, const char *landmark)
{
  g_autoptr (Spoken) root = await_object (role, landmark);

  check_names (place, root);
  check_round (place, root, "Tab");
}

/* Two stereo clips of two frames, and one of ARRIRAW. */
static GSubprocess *
open_card (void)
{
  static const char views[] = "\5\0\0\0right\4\0\0\0left";
  static const char *const names[] = { "a.1.exr", "a.2.exr", "b.1.exr", "b.2.exr" };
  g_autoptr (GByteArray) attributes = g_byte_array_new ();
  g_autoptr (GByteArray) raw = ari_build (&(AriSpec){ 64, 48 });
  g_autofree char *raw_path = support_write ("c.ari", raw->data, raw->len);
  g_autofree char *folder = g_path_get_dirname (raw_path);

  builder_add_attribute (attributes, "multiView", "stringvector", views, sizeof views - 1);
  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    g_free (builder_write (names[i], &(BuilderSpec){ { 0, 0, 63, 47 },
                                                     .channels = "B G R left.B left.G left.R",
                                                     .attributes = attributes }));

  GSubprocess *program = reader_launch ((const char *[]){ HALFSTOP, folder, NULL });
  desktop_await_window ("a.1.exr");
  return program;
}

static void
quit (GSubprocess *program)
{
  desktop_do ("key ctrl+q");
  desktop_await_exit (program);
  g_hash_table_remove_all (met);
}

static void
test_empty (void)
{
  g_autoptr (GSubprocess) program = reader_launch ((const char *[]){ HALFSTOP, NULL });

  desktop_await_window ("Halfstop");
  check_window ("the empty window", "button", "Try the Demo");
  quit (program);
}

static void
test_pages (void)
{
  static const char *const pages[][3] = {
    { "alt+1", "list item", "dataWindow" },  { "alt+2", NULL, "Choose a File" },
    { "alt+3", "button", "Check the Clip" }, { "alt+5", "combo box", "cope" },
    { "alt+6", "switch", "Show the look" },
  };
  g_autoptr (GSubprocess) program = open_card ();

  for (size_t i = 0; i < G_N_ELEMENTS (pages); i++)
    {
      desktop_do ("key %s", pages[i][0]);
      check_window (pages[i][0], pages[i][1], pages[i][2]);
    }
  reader_activate ("clip(uint32 2)");
  spoken_free (await_object ("tab", "Raw"));
  desktop_do ("key alt+4");
  check_window ("alt+4", "spin button", "Tint");
  quit (program);
}

static void
check_popup (const char *place, const char *landmark, const char *key)
{
  g_autoptr (Spoken) root = await_object (NULL, landmark);
  Spoken *popup = find (root, NULL, landmark);

  while (!has_role (popup, "menu") && strcmp (popup->name, "GtkPopoverContent") != 0)
    popup = popup->parent;
  check_names (place, popup);
  check_round (place, popup, key);
  desktop_close_popup ();
}

static void
test_menus (void)
{
  static const char *const menus[][3] = {
    { "Main menu", "Keyboard Shortcuts", "Down" }, { "View, display", "Un-tone-mapped", "Down" },
    { "Channels and alpha", "Luminance", "Down" }, { "Guides, windows", "Mask Outside", "Down" },
    { "Zoom", "Actual Pixels", "Down" },           { "Rate and playback", "Mark In", "Down" },
    { "How the two eyes", "Flop", "Tab" },
  };
  g_autoptr (GSubprocess) program = open_card ();
  g_autoptr (Spoken) root = await_object ("button", "How the two eyes");

  for (size_t i = 0; i < G_N_ELEMENTS (menus); i++)
    {
      const Spoken *button = find (root, "button", menus[i][0]);

      g_assert_nonnull (button);
      reader_press (button->children->pdata[0]);
      check_popup (menus[i][0], menus[i][1], menus[i][2]);
    }
  desktop_do ("key ctrl+f Down shift+F10");
  check_popup ("an attribute's menu", "Copy Name", "Down");
  quit (program);
}

static void
test_dialogs (void)
{
  static const char *const actions[] = { "add-attribute", "edit-many", "undo-batch",    "export",
                                         "export-still",  "report",    "contact-sheet", "fix",
                                         "preferences",   "about",     "shortcuts" };
  g_autoptr (GSubprocess) program = open_card ();

  spoken_free (await_object ("list item", "dataWindow"));
  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    {
      reader_activate (actions[i]);
      desktop_await_dialog ();

      g_autoptr (Spoken) dialog = reader_read_dialog ();
      check_names (actions[i], dialog);
      if (strcmp (actions[i], "undo-batch") != 0) /* Close is all that it has */
        check_round (actions[i], dialog, "Tab");
      for (const int64_t since = g_get_monotonic_time (); reader_count_windows () > 1;)
        {
          desktop_press ("Escape");
          desktop_keep_waiting (since, "Escape to close the dialog");
        }
      desktop_await_window ("a.1.exr");
    }
  quit (program);
}

static void
await_focus (const Spoken *object)
{
  for (const int64_t since = g_get_monotonic_time ();
       g_strcmp0 (reader_focus (), object->path) != 0;)
    desktop_keep_waiting (since, object->name);
}

static void
test_typing (void)
{
  g_autoptr (GSubprocess) program = open_card ();
  g_autoptr (Spoken) root = await_object ("list item", "pixelAspectRatio 1");

  desktop_do ("key ctrl+g");

  g_autoptr (Spoken) asking = await_object ("text box", "Go to");
  check_names ("the prompt for a frame", asking);
  desktop_close_popup ();
  desktop_do ("key ctrl+f");
  await_focus (find (root, "search box", "Search attributes"));

  /* The keys go back to the picture when their pane is hidden. */
  desktop_do ("key ctrl+i");
  await_focus (find (root, "widget", "Picture"));
  quit (program);
}

static void
test_clip_list (void)
{
  g_autoptr (GSubprocess) program = open_card ();
  g_autoptr (Spoken) root = await_object ("list item", "c.ari");
  const Spoken *list = find (root, "list", "Clips");

  for (int32_t tabs = 0; g_strcmp0 (reader_focus (), list->path) != 0; tabs++)
    {
      g_assert_cmpint (tabs, <, MAX_TABS);
      g_free (move_focus ("Tab"));
    }
  desktop_do ("key shift+Down shift+Down shift+Up shift+F10");
  spoken_free (await_object ("menu item", "Compare With This Clip"));
  desktop_press ("Return");
  await_focus (list);
  desktop_do ("key alt+2");

  g_autoptr (Spoken) paired = await_object ("button", "b.");
  assert_contains (find (paired, "button", "b.")->name, "The other clip");
  quit (program);
}

int
main (int argc, char **argv)
{
  reader_start ();
  desktop_start (1280, 720);
  support_init (&argc, &argv);
  met = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  g_test_add_func ("/app/access/the-empty-window", test_empty);
  g_test_add_func ("/app/access/every-page", test_pages);
  g_test_add_func ("/app/access/every-menu", test_menus);
  g_test_add_func ("/app/access/every-dialog", test_dialogs);
  g_test_add_func ("/app/access/fields-that-come-and-go", test_typing);
  g_test_add_func ("/app/access/compare-a-clip-from-the-list", test_clip_list);

  const int status = g_test_run ();
  g_hash_table_unref (met);
  desktop_stop ();
  reader_stop ();
  return status;
}
