#include "app/still-copy.h"
#include "app/still-dialog.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "drawing/still-burn-in.h"

static HsStillJob
job_of (HsWindow *self)
{
  /* A number that is being typed takes effect when its field loses the focus. */
  if (GTK_IS_EDITABLE (gtk_window_get_focus (GTK_WINDOW (self))))
    g_action_group_activate_action (G_ACTION_GROUP (self), "focus-picture", NULL);

  const HsScene scene = hs_canvas_scene (hs_viewer_canvas (self->viewer));
  return hs_still_job_as_seen (self->session, self->options, &scene);
}

static void
open_dialog (HsWindow *self)
{
  HsFrameChoices *frame_choices = hs_window_frame_choices (self);
  const HsStillJob job = job_of (self);

  if (frame_choices != NULL)
    hs_still_dialog_open (GTK_WINDOW (self), self->session, frame_choices, &job, self->settings);
}

static void
export_still (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_dialog });
}

static void
copy_picture (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsWindow *self = window;
  g_autofree char *size = g_settings_get_string (self->settings, "still-size");
  g_autofree char *list = g_settings_get_string (self->settings, "still-burn-ins");
  g_auto (GStrv) burn_ins = hs_burn_ins_parse (list);
  HsStillJob job = job_of (self);

  if (!hs_still_size_parse (size, &job.still.size, NULL))
    job.still.size = (HsStillSize){ 0 };
  job.still.burn_ins = (const char *const *) burn_ins;
  hs_still_copy (gtk_widget_get_clipboard (window), self->session, &job);
}

static void
update_actions (HsWindow *self)
{
  const HsShown *shown = hs_session_shown (self->session);

  hs_window_enable_action (self, "export-still", shown->path != NULL);
  hs_window_enable_action (self, "copy-picture", shown->pictures != NULL);
}

void
hs_window_set_up_stills (HsWindow *self)
{
  static const GActionEntry actions[] = { { "export-still", export_still },
                                          { "copy-picture", copy_picture } };
  static const HsKey keys[] = { { "<Control><Shift>e", "win.export-still", TRUE },
                                { "<Control><Alt>c", "win.copy-picture", TRUE } };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->session, "changed", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  update_actions (self);
}
