#include "app/export-dialog.h"
#include "app/report-dialog.h"
#include "app/sheet-dialog.h"
#include "app/widgets.h"
#include "app/window-private.h"

static void
open_export (HsWindow *self)
{
  HsFrameChoices *frame_choices = hs_window_frame_choices (self);

  if (frame_choices != NULL)
    hs_export_dialog_open (GTK_WINDOW (self), self->session, frame_choices,
                           self->options->input_space);
}

static void
open_report (HsWindow *self)
{
  HsFrameChoices *frame_choices = hs_window_frame_choices (self);

  if (frame_choices != NULL)
    hs_report_dialog_open (GTK_WINDOW (self), self->session, frame_choices);
}

static void export(GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_export });
}

static void
report (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_report });
}

static void
open_sheet (HsWindow *self)
{
  HsFrameChoices *frame_choices = hs_window_frame_choices (self);

  if (frame_choices != NULL)
    hs_sheet_dialog_open (GTK_WINDOW (self), frame_choices);
}

static void
contact_sheet (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_sheet });
}

static void
update_actions (HsWindow *self)
{
  const gboolean shown = hs_session_shown (self->session)->path != NULL;

  hs_window_enable_action (self, "export", shown);
  hs_window_enable_action (self, "report", shown);
  hs_window_enable_action (self, "contact-sheet", shown);
}

void
hs_window_set_up_exporting (HsWindow *self)
{
  static const GActionEntry actions[] = { { "export", export },
                                          { "report", report },
                                          { "contact-sheet", contact_sheet } };
  static const HsKey keys[] = { { "<Control>e", "win.export", TRUE } };

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->session, "changed", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  update_actions (self);
}
