#include "app/widgets.h"
#include "app/window-private.h"

static void start_save (HsWindow *self, gboolean replace_wrong_digest);

void
hs_window_stay (HsWindow *self)
{
  g_clear_pointer (&self->leave.arguments, g_ptr_array_unref);
  self->leave.kind = HS_LEAVE_NOWHERE;
}

static void
go (HsWindow *self)
{
  const HsLeave leave = self->leave;
  g_autoptr (GPtrArray) arguments = leave.arguments;

  self->leave = (HsLeave){ HS_LEAVE_NOWHERE };
  if (leave.kind == HS_LEAVE_CLOSE)
    gtk_window_destroy (GTK_WINDOW (self));
  else if (leave.kind == HS_LEAVE_OPEN)
    hs_session_open (self->session, arguments);
  else if (leave.kind == HS_LEAVE_DEMO)
    hs_session_open_demo (self->session);
  else if (leave.kind == HS_LEAVE_FRAME)
    hs_session_go_to (self->session, leave.frame);
}

static void
on_answer (HsWindow *self, const char *answer, GtkWindow *dialog)
{
  /* The answer may close the window, which libadwaita's dialog would go on using. */
  if (strcmp (answer, "discard") == 0)
    gtk_window_set_transient_for (dialog, NULL);
  if (strcmp (answer, "save") == 0)
    hs_window_save (self);
  else if (strcmp (answer, "save-as") == 0)
    hs_window_save_as (self);
  else if (strcmp (answer, "replace-digest") == 0)
    start_save (self, TRUE);
  else if (strcmp (answer, "discard") == 0)
    go (self);
  else
    {
      hs_window_stay (self);
      if (strcmp (answer, "reload") == 0)
        hs_session_go_to (self->session, hs_session_shown (self->session)->index);
      else if (strcmp (answer, "merge") == 0)
        hs_session_reload_keeping_edits (self->session);
    }
}

typedef struct
{
  const char *id;
  const char *label;
  AdwResponseAppearance appearance;
} Answer;

/* Cancel comes before @answers, and the suggested one is the default. */
static void
ask (HsWindow *self, const char *heading, const char *body, const Answer *answers, size_t count)
{
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG (adw_message_dialog_new (GTK_WINDOW (self), heading, body));

  adw_message_dialog_add_response (dialog, "close", _ ("_Cancel"));
  adw_message_dialog_set_default_response (dialog, "close");
  for (size_t i = 0; i < count; i++)
    {
      adw_message_dialog_add_response (dialog, answers[i].id, answers[i].label);
      adw_message_dialog_set_response_appearance (dialog, answers[i].id, answers[i].appearance);
      if (answers[i].appearance == ADW_RESPONSE_SUGGESTED)
        adw_message_dialog_set_default_response (dialog, answers[i].id);
    }
  g_signal_connect_object (dialog, "response", G_CALLBACK (on_answer), self, G_CONNECT_SWAPPED);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
explain_failure (HsWindow *self, const GError *error)
{
  g_autofree char *cause = hs_sentence_new (error->message);
  g_autofree char *body = g_strdup_printf ("%s\n\n%s", cause, _ ("Your changes are still here."));

  if (g_error_matches (error, HS_ERROR, HS_ERROR_WRONG_DIGEST))
    ask (self, _ ("The Metadata Digest Was Already Wrong"), cause,
         &(Answer){ "replace-digest", _ ("_Replace It and Save"), ADW_RESPONSE_DESTRUCTIVE }, 1);
  else if (g_error_matches (error, HS_ERROR, HS_ERROR_CHANGED_ON_DISK))
    ask (
        self, _ ("The File Has Changed on Disk"), body,
        (const Answer[]){ { "reload", _ ("Reload and _Drop My Changes"), ADW_RESPONSE_DESTRUCTIVE },
                          { "merge", _ ("Reload and _Keep My Changes"), ADW_RESPONSE_SUGGESTED } },
        2);
  else
    ask (self, _ ("Could Not Save"), body,
         &(Answer){ "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED }, 1);
}

static void
on_saved (const GError *error, void *window)
{
  g_autoptr (HsWindow) self = window;

  if (error != NULL)
    explain_failure (self, error);
  else
    go (self);
}

static void
start_save (HsWindow *self, gboolean replace_wrong_digest)
{
  const HsShown *shown = hs_session_shown (self->session);

  if (shown->editor != NULL && !shown->busy)
    hs_session_save (self->session, self->save_output, replace_wrong_digest, on_saved,
                     g_object_ref (self));
}

void
hs_window_save (HsWindow *self)
{
  if (!hs_inspector_finish_edit (self->inspector))
    return;
  g_clear_pointer (&self->save_output, g_free);
  if (hs_session_is_modified (self->session))
    start_save (self, FALSE);
  else
    hs_session_note (self->session, _ ("There are no changes to save."));
}

static void
on_output_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  g_free (self->save_output);
  self->save_output = file != NULL ? g_file_get_path (file) : NULL;
  if (self->save_output != NULL)
    start_save (self, FALSE);
  else
    hs_window_stay (self);
  if (file != NULL && self->save_output == NULL)
    hs_session_note (self->session, _ ("Nothing was saved: that place is not on a mounted disk."));
}

void
hs_window_save_as (HsWindow *self)
{
  if (!hs_inspector_finish_edit (self->inspector))
    return;

  GtkFileChooser *chooser = hs_window_make_chooser (
      self, _ ("Save As"), GTK_FILE_CHOOSER_ACTION_SAVE, G_CALLBACK (on_output_chosen));
  g_autofree char *name =
      g_filename_display_basename (hs_document_path (hs_session_shown (self->session)->document));
  gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
hs_window_leave (HsWindow *self, HsLeave leave)
{
  const HsShown *shown = hs_session_shown (self->session);

  hs_window_stay (self);
  self->leave = leave;
  if (shown->saving)
    return; /* on_saved() goes on from here */

  if (!hs_inspector_leave_edit (self->inspector))
    hs_window_stay (self);
  else if (!hs_session_is_modified (self->session))
    go (self);
  else
    {
      g_autofree char *name = hs_text_from_basename (hs_document_path (shown->document));
      g_autofree char *body =
          g_strdup_printf (_ ("The metadata of %s has changes that are not saved."), name);
      ask (self, _ ("Save Changes?"), body,
           (const Answer[]){ { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                             { "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED } },
           2);
    }
}
