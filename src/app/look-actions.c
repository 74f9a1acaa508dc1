#include "app/look-chooser.h"
#include "app/look-menu.h"
#include "app/look-page.h"
#include "app/preferences.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/frame-path.h"

static HsLookState *
looks_of (void *window)
{
  return HS_WINDOW (window)->options->looks;
}

static const HsLookChoice *
choice_of (void *window)
{
  return &hs_look_state_load (looks_of (window))->choice;
}

static void
on_cdl_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autofree char *path = hs_look_chooser_path (chooser, response);

  if (path != NULL && gtk_file_chooser_get_action (chooser) == GTK_FILE_CHOOSER_ACTION_SAVE)
    hs_look_state_save_cdl (looks_of (self), path);
  else if (path != NULL)
    hs_look_state_open_cdl (looks_of (self), path);
}

static void
on_lut_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autofree char *path = hs_look_chooser_path (chooser, response);

  if (path != NULL)
    hs_look_state_open (looks_of (self), path);
}

/* It starts beside the last file of the kind, or else beside the frame. */
static GtkNativeDialog *
make_chooser (HsWindow *self, const char *title, GtkFileChooserAction action, HsLookFileKind kind)
{
  const gboolean for_cdl = kind == HS_LOOK_FILE_CDL;
  const char *last = for_cdl ? choice_of (self)->cdl_path : choice_of (self)->recipe.lut_path;
  const HsDocument *document = hs_session_shown (self->session)->document;
  g_autofree char *frame = document != NULL && !hs_session_listing (self->session)->demo
                               ? hs_frame_path_file (hs_document_path (document))
                               : NULL;

  g_clear_object (&self->chooser);
  self->chooser =
      hs_look_chooser_new (GTK_WINDOW (self), title, action, kind, last != NULL ? last : frame,
                           for_cdl ? G_CALLBACK (on_cdl_chosen) : G_CALLBACK (on_lut_chosen));
  return GTK_NATIVE_DIALOG (self->chooser);
}

static void
open_cdl (GSimpleAction *action, GVariant *parameter, void *window)
{
  gtk_native_dialog_show (
      make_chooser (window, _ ("Open a CDL"), GTK_FILE_CHOOSER_ACTION_OPEN, HS_LOOK_FILE_CDL));
}

/* The file's own name, unless it is one of many there or came from the sliders. */
static char *
suggest_name (const HsLookLoad *load)
{
  const HsLookChoice *choice = &load->choice;
  const gboolean by_id =
      load->corrections != NULL && load->corrections->len > 1 && choice->cdl_id != NULL;
  g_autofree char *stem = by_id ? g_strdelimit (hs_text_printable (choice->cdl_id), "/", '_')
                          : choice->cdl_path != NULL
                              ? g_filename_display_basename (choice->cdl_path)
                              : g_strdup (_ ("look"));
  char *point = strrchr (stem, '.');

  if (point != NULL && !by_id)
    *point = '\0';
  return g_strconcat (stem, ".cdl", NULL);
}

static void
save_cdl (GSimpleAction *action, GVariant *parameter, void *window)
{
  /* A number that is still being typed counts. */
  g_action_group_activate_action (window, "focus-picture", NULL);

  GtkNativeDialog *chooser =
      make_chooser (window, _ ("Save the CDL"), GTK_FILE_CHOOSER_ACTION_SAVE, HS_LOOK_FILE_CDL);
  g_autofree char *name = suggest_name (hs_look_state_load (looks_of (window)));

  gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (chooser), name);
  gtk_native_dialog_show (chooser);
}

static void
open_lut (GSimpleAction *action, GVariant *parameter, void *window)
{
  gtk_native_dialog_show (
      make_chooser (window, _ ("Open a LUT"), GTK_FILE_CHOOSER_ACTION_OPEN, HS_LOOK_FILE_LUT));
}

static void
clear_cdl (GSimpleAction *action, GVariant *parameter, void *window)
{
  const HsLookChoice none = hs_look_choice_none ();

  hs_look_state_change (looks_of (window), HS_LOOK_PART_CDL, &none);
}

static void
clear_lut (GSimpleAction *action, GVariant *parameter, void *window)
{
  const HsLookChoice none = hs_look_choice_none ();

  hs_look_state_change (looks_of (window), HS_LOOK_PART_LUT, &none);
}

static void
compress_gamut (GSimpleAction *action, GVariant *state, void *window)
{
  hs_look_state_change (looks_of (window), HS_LOOK_PART_GAMUT,
                        &(HsLookChoice){ .recipe.gamut_compress = g_variant_get_boolean (state) });
}

static void
toggle_look (GSimpleAction *action, GVariant *parameter, void *window)
{
  if (hs_look_choice_is_graded (choice_of (window)))
    g_action_group_activate_action (window, "use-look", NULL);
  else
    hs_session_note (HS_WINDOW (window)->session,
                     _ ("There is no look yet. Drop a CDL or a LUT here, or press Alt+6."));
}

static void
show_preferences (GSimpleAction *action, GVariant *parameter, void *window)
{
  gtk_window_present (hs_preferences_new (window, HS_WINDOW (window)->session, looks_of (window)));
}

static void
update_actions (HsWindow *self)
{
  GAction *gamut = g_action_map_lookup_action (G_ACTION_MAP (self), "gamut-compress");
  if (self->options == NULL || gamut == NULL)
    return;

  const HsLookChoice *choice = choice_of (self);
  g_simple_action_set_state (G_SIMPLE_ACTION (gamut),
                             g_variant_new_boolean (choice->recipe.gamut_compress));
  hs_window_enable_action (self, "clear-cdl", choice->recipe.has_cdl || choice->cdl_path != NULL);
  /* A LUT that has gone is still stored, and can be taken off. */
  hs_window_enable_action (self, "clear-lut",
                           hs_look_state_wanted (looks_of (self))->recipe.lut_path != NULL);
}

static void
fill_page (AdwBin *holder, HsLookState *looks)
{
  if (adw_bin_get_child (holder) == NULL)
    adw_bin_set_child (holder, hs_look_page_new (looks));
}

gboolean
hs_window_open_look (HsWindow *self, const char *path)
{
  const HsLookFileKind kind = hs_look_file_kind (path);

  if (kind == HS_LOOK_FILE_NONE)
    return FALSE;
  hs_look_state_open (looks_of (self), path);
  /* A LUT does not say what it expects, and a file of several corrections needs a choice. */
  if (kind != HS_LOOK_FILE_CONFIG)
    hs_window_show_page (self, "look");
  if (!hs_session_listing (self->session)->opened)
    hs_session_note (self->session, _ ("Open a frame to see this look."));
  return TRUE;
}

void
hs_window_set_up_looks (HsWindow *self)
{
  static const GActionEntry actions[] = {
    { "open-cdl", open_cdl },
    { "save-cdl", save_cdl },
    { "clear-cdl", clear_cdl },
    { "open-lut", open_lut },
    { "clear-lut", clear_lut },
    { "gamut-compress", .state = "false", .change_state = compress_gamut },
    { "toggle-look", toggle_look },
    { "preferences", show_preferences },
  };
  static const HsKey keys[] = {
    { "y", "win.toggle-look" },
    { "<Alt>6", "win.page::look", TRUE },
    { "<Control>comma", "win.preferences", TRUE },
  };
  HsLookState *looks = looks_of (self);
  GtkWidget *holder = adw_bin_new ();

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_look_menu_add_actions (self->options, G_ACTION_MAP (self));
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  gtk_stack_add_titled (self->side_pages, holder, "look", _ ("Look"));
  g_signal_connect_object (holder, "map", G_CALLBACK (fill_page), looks, 0);
  g_signal_connect_object (looks, "changed", G_CALLBACK (update_actions), self, G_CONNECT_SWAPPED);
  g_signal_connect_object (looks, "note", G_CALLBACK (hs_session_note), self->session,
                           G_CONNECT_SWAPPED);
  update_actions (self);
  if (hs_look_state_trouble (looks) != NULL)
    hs_session_note (self->session, hs_look_state_trouble (looks));
}
