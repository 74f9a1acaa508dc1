#include "app/widgets.h"
#include "app/window-private.h"
#include "base/limits.h"

/* The parameter is a place in the list of clips, and "compare", "left" or "right" for what that
 * clip is to be. */
static void
pair (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsWindow *self = window;
  const GPtrArray *clips = hs_session_listing (self->session)->clips;
  const char *role;
  uint32_t position;

  g_variant_get (parameter, "(u&s)", &position, &role);
  if (clips != NULL && position < clips->len)
    hs_session_pair_with_clip (self->session, clips->pdata[position],
                               strcmp (role, "compare") == 0 ? HS_PAIR_CLIPS : HS_PAIR_EYES,
                               strcmp (role, "left") == 0 ? HS_EYE_RIGHT : HS_EYE_LEFT);
}

static void
on_other_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;
  const HsOtherClip *other = hs_session_other (self->session);

  if (file != NULL && g_file_peek_path (file) != NULL)
    hs_session_pair_with_path (self->session, g_file_peek_path (file),
                               other->kind != HS_PAIR_NONE ? other->kind : HS_PAIR_CLIPS,
                               other->main);
}

static void
choose_other (GSimpleAction *action, GVariant *parameter, void *window)
{
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (hs_window_make_chooser (
      window, _ ("Compare With"), GTK_FILE_CHOOSER_ACTION_OPEN, G_CALLBACK (on_other_chosen))));
}

static void
unpair (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_session_unpair (HS_WINDOW (window)->session);
}

static void
slip (GSimpleAction *action, GVariant *distance, void *window)
{
  HsSession *session = HS_WINDOW (window)->session;
  const int32_t frames =
      (int32_t) CLAMP ((int64_t) hs_session_other (session)->slip + g_variant_get_int32 (distance),
                       -HS_MAX_FRAMES, HS_MAX_FRAMES);
  g_autofree char *note = g_strdup_printf (_ ("Slip: %+d"), frames);

  hs_session_set_slip (session, frames);
  hs_session_note (session, note);
}

static void
show_page (GSimpleAction *action, GVariant *name, void *window)
{
  hs_window_show_page (window, g_variant_get_string (name, NULL));
}

static const GActionEntry actions[] = {
  { "pair", pair, "(us)" }, { "pair-with-file", choose_other }, { "unpair", unpair },
  { "slip", slip, "i" },    { "page", show_page, "s" },
};

static const HsKey keys[] = {
  { "<Alt>Right", "win.slip(1)" },
  { "<Alt>Left", "win.slip(-1)" },
  { "<Alt>1", "win.page::attributes", TRUE },
  { "<Alt>2", "win.page::compare", TRUE },
  { "<Alt>4", "win.page::raw", TRUE },
};

/* When its other eye is found, the frame that was opened stays the one on show. */
static void
on_paired (HsWindow *self)
{
  const HsOtherClip *other = hs_session_other (self->session);
  const HsStereoMode mode = self->options->stereo;

  if (other->found && !self->had_found_eye && (mode == HS_STEREO_LEFT || mode == HS_STEREO_RIGHT))
    g_object_set (self->options, "stereo",
                  other->main == HS_EYE_LEFT ? HS_STEREO_LEFT : HS_STEREO_RIGHT, NULL);
  self->had_found_eye = other->found;
  hs_window_enable_action (self, "slip", other->kind != HS_PAIR_NONE);
  hs_window_enable_action (self, "unpair", other->kind != HS_PAIR_NONE);
}

void
hs_window_set_up_pairing (HsWindow *self)
{
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->session, "paired", G_CALLBACK (on_paired), self,
                           G_CONNECT_SWAPPED);
  on_paired (self);
}
