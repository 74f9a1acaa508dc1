#include "app/batch-dialog.h"
#include "app/batch-history.h"
#include "app/batch-run.h"
#include "app/widgets.h"
#include "app/window-private.h"
#include "base/text.h"
#include "jobs/revert.h"

static void
open_dialog (HsWindow *self)
{
  HsFrameChoices *frame_choices =
      hs_session_shown (self->session)->editor != NULL ? hs_window_frame_choices (self) : NULL;

  if (frame_choices != NULL)
    gtk_window_present (hs_batch_dialog_new (GTK_WINDOW (self), self->session, frame_choices));
}

static void
open_history (HsWindow *self)
{
  hs_session_play (self->session, 0);
  gtk_window_present (hs_batch_history_new (GTK_WINDOW (self), self->session));
}

static void
edit_many (GSimpleAction *action, GVariant *parameter, void *window)
{
  HsWindow *self = window;

  /* Then the dialog offers them for the other frames, and there is nothing to ask. */
  if (hs_inspector_finish_edit (self->inspector)
      && hs_session_edits_are_all_on_show (self->session))
    open_dialog (self);
  else
    hs_window_leave (self, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_dialog });
}

static void
undo_batch (GSimpleAction *action, GVariant *parameter, void *window)
{
  hs_window_leave (window, (HsLeave){ HS_LEAVE_FOR_JOB, .begin_job = open_history });
}

static void
update_actions (HsWindow *self)
{
  const HsShown *shown = hs_session_shown (self->session);
  hs_window_enable_action (self, "edit-many",
                           shown->editor != NULL && !shown->for_export && !shown->busy);
}

static void
recover (GTask *task, void *window, void *notes, GCancellable *cancellable)
{
  g_task_return_boolean (task, hs_recover_all (notes));
}

static void
on_show_batches (HsWindow *self)
{
  undo_batch (NULL, NULL, self);
}

static void
on_recovered (GObject *window, GAsyncResult *result, void *unused)
{
  const GPtrArray *notes = g_task_get_task_data (G_TASK (result));
  HsWindow *self = HS_WINDOW (window);

  if (notes->len == 0 || self->session == NULL || !gtk_widget_get_visible (GTK_WIDGET (self)))
    return;

  g_autoptr (GPtrArray) sentences = hs_notes_new ();
  for (guint i = 0; i < notes->len; i++)
    g_ptr_array_add (sentences, hs_sentence_new (notes->pdata[i]));

  g_autofree char *body = hs_batch_join_messages (sentences, 0);
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (
      adw_message_dialog_new (GTK_WINDOW (self), _ ("An Edit Was Interrupted"), body));
  if (hs_session_listing (self->session)->clip != NULL)
    hs_session_reload (self->session);
  adw_message_dialog_add_responses (dialog, "close", _ ("_Close"), "show", _ ("_Show Batches"),
                                    NULL);
  gtk_window_set_title (GTK_WINDOW (dialog), _ ("An Edit Was Interrupted"));
  g_signal_connect_object (dialog, "response::show", G_CALLBACK (on_show_batches), self,
                           G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

void
hs_window_set_up_batches (HsWindow *self)
{
  static const GActionEntry actions[] = { { "edit-many", edit_many },
                                          { "undo-batch", undo_batch } };
  static const HsKey keys[] = { { "<Control>m", "win.edit-many", TRUE },
                                { "<Control><Shift>m", "win.undo-batch", TRUE } };
  g_autoptr (GTask) task = g_task_new (self, NULL, on_recovered, NULL);

  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  hs_widget_add_keys (GTK_WIDGET (self), keys, G_N_ELEMENTS (keys));
  g_signal_connect_object (self->session, "changed", G_CALLBACK (update_actions), self,
                           G_CONNECT_SWAPPED);
  g_task_set_task_data (task, hs_notes_new (), (GDestroyNotify) g_ptr_array_unref);
  g_task_run_in_thread (task, recover);
}
