#include "app/widgets.h"
#include "app/window-private.h"

static void start_save (HsWindow *self);
static void ask_about_changes (HsWindow *self);
static void choose_output (HsWindow *self);
static gboolean save_next (HsWindow *self);
static void save_the_rest (HsWindow *self);

void
hs_window_stay (HsWindow *self)
{
  g_clear_pointer (&self->leave.arguments, g_ptr_array_unref);
  g_clear_pointer (&self->leave.clip, hs_clip_unref);
  self->leave.kind = HS_LEAVE_NOWHERE;
}

/* The attributes for export are kept by clip, so they last as long as the list of clips. */
static gboolean
ends_listing (HsLeaveKind kind)
{
  return kind == HS_LEAVE_CLOSE || kind == HS_LEAVE_OPEN || kind == HS_LEAVE_DEMO;
}

/* Shows a clip that has changes to export, unless the one on show will do. */
static void
open_export (HsWindow *self, const HsClip *wanted)
{
  const HsListing *listing = hs_session_listing (self->session);

  hs_window_stay (self);
  if (wanted == NULL || (listing->clip != NULL && hs_clip_is_same (wanted, listing->clip)))
    {
      g_action_group_activate_action (G_ACTION_GROUP (self), "export", NULL);
      return;
    }

  g_autofree char *path = hs_clip_path (wanted, 0);
  hs_session_show_path (self->session, path);
  hs_session_inspect_export (self->session, TRUE);
  hs_session_note (self->session, _ ("This clip’s attributes have not been exported yet."));
}

static void
go (HsWindow *self)
{
  const HsLeave leave = self->leave;
  g_autoptr (GPtrArray) arguments = leave.arguments;

  g_autoptr (HsClip) clip = leave.clip;

  self->leave = (HsLeave){ HS_LEAVE_NOWHERE };
  if (leave.kind != HS_LEAVE_NOWHERE)
    hs_session_discard (self->session, NULL);
  if (ends_listing (leave.kind))
    hs_session_discard_export_edits (self->session);
  if (leave.kind == HS_LEAVE_CLOSE)
    gtk_window_destroy (GTK_WINDOW (self));
  else if (leave.kind == HS_LEAVE_OPEN)
    hs_session_open (self->session, arguments);
  else if (leave.kind == HS_LEAVE_DEMO)
    hs_session_open_demo (self->session);
  else if (leave.kind == HS_LEAVE_CLIP)
    hs_session_choose_clip (self->session, clip);
  else if (leave.kind == HS_LEAVE_FOR_JOB)
    leave.begin_job (self);
  else if (leave.kind == HS_LEAVE_RELOAD)
    hs_session_reload (self->session);
}

static void
on_answer (HsWindow *self, const char *answer, GtkWindow *dialog)
{
  /* The answer may close the window, which libadwaita's dialog would go on using. */
  if (g_str_has_prefix (answer, "discard"))
    gtk_window_set_transient_for (dialog, NULL);
  if (strcmp (answer, "replace-digest") == 0)
    self->save.replace_wrong_digest = TRUE;
  if (strcmp (answer, "replace-file") == 0)
    self->save.output_mode = HS_REPLACE_ANY_FILE;
  if (strcmp (answer, "save") == 0)
    hs_window_save (self);
  else if (strcmp (answer, "save-as") == 0)
    choose_output (self);
  else if (g_str_has_prefix (answer, "replace-") || strcmp (answer, "retry") == 0)
    start_save (self);
  else if (strcmp (answer, "discard-typing") == 0 && hs_inspector_leave_edit (self->inspector))
    ask_about_changes (self);
  else if (strcmp (answer, "discard") == 0)
    go (self);
  else if (strcmp (answer, "discard-export") == 0)
    {
      hs_session_discard_export_edits (self->session);
      ask_about_changes (self);
    }
  else if (strcmp (answer, "export") == 0)
    open_export (self, hs_session_unexported_clip (self->session));
  else if (strcmp (answer, "skip") == 0)
    {
      hs_session_discard (self->session, self->save_path);
      save_the_rest (self);
    }
  else
    {
      hs_window_stay (self);
      if (strcmp (answer, "reload") == 0)
        hs_session_discard (self->session, self->save_path);
      else if (strcmp (answer, "merge") == 0)
        hs_session_merge (self->session, self->save_path);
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
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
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
  else if (g_error_matches (error, HS_ERROR, HS_ERROR_EXISTS))
    {
      g_autofree char *name = hs_text_from_basename (self->save_output);
      g_autofree char *warning =
          g_strdup_printf (_ ("%s would get this frame’s pixels as well as its metadata. The "
                              "picture that it holds now would be lost for good."),
                           name);
      ask (self, _ ("Destroy the Other File?"), warning,
           &(Answer){ "replace-file", _ ("_Replace It"), ADW_RESPONSE_DESTRUCTIVE }, 1);
    }
  else if (g_error_matches (error, HS_ERROR, HS_ERROR_GONE))
    {
      g_autofree char *advice = g_strdup_printf (
          "%s %s", body,
          _ ("Saving copies the pixels from the original, so put it or its card back first."));
      g_autoptr (GPtrArray) modified = hs_session_list_modified (self->session);
      const Answer answers[] = { { "skip", _ ("_Drop Its Changes and Save the Rest"),
                                   ADW_RESPONSE_DESTRUCTIVE },
                                 { "retry", _ ("_Try Again"), ADW_RESPONSE_SUGGESTED } };
      const size_t first = self->save_output == NULL && modified->len > 1 ? 0 : 1;
      ask (self, _ ("The File Is Gone"), advice, answers + first, G_N_ELEMENTS (answers) - first);
    }
  else
    ask (self, _ ("Could Not Save"), body,
         &(Answer){ "save-as", _ ("Save _As…"), ADW_RESPONSE_SUGGESTED }, 1);
}

static void
on_saved (const GError *error, void *window)
{
  g_autoptr (HsWindow) self = window;

  if (error != NULL)
    {
      if (g_strcmp0 (hs_session_shown (self->session)->path, self->save_path) != 0)
        hs_session_show_path (self->session, self->save_path);
      explain_failure (self, error);
      return;
    }
  self->n_saved++;
  save_the_rest (self);
}

static void
save_the_rest (HsWindow *self)
{
  if (self->save_output == NULL && save_next (self))
    return;
  if (self->n_saved > 1)
    {
      g_autofree char *note = g_strdup_printf (
          ngettext ("Saved %u frame", "Saved %u frames", self->n_saved), self->n_saved);
      hs_session_note (self->session, note);
    }
  if (self->leave.kind != HS_LEAVE_NOWHERE)
    {
      /* A value may have been typed while the file was being written. */
      const HsLeave leave = self->leave;
      self->leave = (HsLeave){ HS_LEAVE_NOWHERE };
      hs_window_leave (self, leave);
    }
}

static void
start_save (HsWindow *self)
{
  if (hs_session_save (self->session, self->save_path, self->save, on_saved, self))
    g_object_ref (self);
  else
    {
      hs_window_stay (self);
      hs_session_note (self->session,
                       _ ("Nothing was saved: the frame is busy or no longer on show."));
    }
}

/* @output is NULL for the file itself. Any other that exists is replaced only after our own
 * question: the file chooser's is answered by Enter, and does not speak of pixels. */
static void
save_to (HsWindow *self, const char *output)
{
  g_free (self->save_output);
  self->save_output = g_strdup (output);
  self->save =
      (HsSaveRequest){ .output = self->save_output,
                       .output_mode = output != NULL ? HS_REPLACE_NEW_FILE : HS_REPLACE_ANY_FILE };
  start_save (self);
}

static void
take_file (HsWindow *self, const char *path)
{
  g_free (self->save_path);
  self->save_path = g_strdup (path);
  hs_session_play (self->session, 0);
}

/* FALSE if no file has changes left. */
static gboolean
save_next (HsWindow *self)
{
  g_autoptr (GPtrArray) modified = hs_session_list_modified (self->session);

  if (modified->len == 0)
    return FALSE;
  take_file (self, modified->pdata[0]);
  save_to (self, NULL);
  return TRUE;
}

gboolean
hs_window_save_exports (HsWindow *self)
{
  g_autoptr (GPtrArray) modified = hs_session_list_modified (self->session);

  return modified->len == 0
         && (hs_session_shown (self->session)->for_export
             || hs_session_unexported_clip (self->session) != NULL);
}

void
hs_window_save (HsWindow *self)
{
  if (hs_session_shown (self->session)->busy || !hs_inspector_finish_edit (self->inspector))
    return;
  self->n_saved = 0;
  if (hs_window_save_exports (self))
    open_export (self, hs_session_shown (self->session)->for_export
                           ? NULL
                           : hs_session_unexported_clip (self->session));
  else if (!save_next (self))
    hs_session_note (self->session, _ ("There are no changes to save."));
}

static void
on_output_chosen (HsWindow *self, int response, GtkFileChooser *chooser)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (chooser) : NULL;

  const char *path = file != NULL ? g_file_peek_path (file) : NULL;
  g_autoptr (GFile) own = g_file_new_for_path (self->save_path);

  if (path != NULL)
    save_to (self, g_file_equal (file, own) ? NULL : path);
  else
    hs_window_stay (self);
  hs_session_end_typing (self->session);
  if (file != NULL && path == NULL)
    hs_session_note (self->session, _ ("Nothing was saved: that place is not on a mounted disk."));
}

static void
choose_output (HsWindow *self)
{
  /* A value begun during a save that failed would lose the frame that it belongs to. */
  if (!hs_inspector_finish_edit (self->inspector))
    {
      hs_window_stay (self);
      return;
    }
  GtkFileChooser *chooser = hs_window_make_chooser (
      self, _ ("Save As"), GTK_FILE_CHOOSER_ACTION_SAVE, G_CALLBACK (on_output_chosen));
  g_autofree char *name = g_filename_display_basename (self->save_path);

  hs_session_begin_typing (self->session); /* so that the frame on show stays */
  gtk_file_chooser_set_current_name (chooser, name);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (chooser));
}

void
hs_window_save_as (HsWindow *self)
{
  if (!hs_inspector_finish_edit (self->inspector))
    return;
  self->n_saved = 0;
  take_file (self, hs_session_shown (self->session)->path);
  choose_output (self);
}

static void
ask_about_changes (HsWindow *self)
{
  g_autoptr (GPtrArray) modified = hs_session_list_modified (self->session);

  const HsClip *unexported = hs_session_unexported_clip (self->session);

  if (unexported != NULL && ends_listing (self->leave.kind))
    {
      g_autofree char *warning =
          g_strdup_printf (_ ("You changed the attributes for the export of %s, and the whole clip "
                              "has not been exported with them. Its own files are never changed."),
                           hs_clip_title (unexported));
      hs_session_play (self->session, 0);
      ask (self, _ ("Export Your Changes?"), warning,
           (const Answer[]){ { "discard-export", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                             { "export", _ ("_Export…"), ADW_RESPONSE_SUGGESTED } },
           2);
      return;
    }
  if (modified->len == 0)
    {
      go (self);
      return;
    }

  const guint others = modified->len - 1;
  g_autofree char *name = hs_text_from_basename (modified->pdata[0]);
  g_autofree char *body =
      others == 0
          ? g_strdup_printf (_ ("The metadata of %s has changes that are not saved."), name)
          : g_strdup_printf (
              ngettext ("The metadata of %s and %u other frame has changes that are not saved.",
                        "The metadata of %s and %u other frames has changes that are not saved.",
                        others),
              name, others);
  hs_session_play (self->session, 0);
  ask (self, _ ("Save Changes?"), body,
       (const Answer[]){ { "discard", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE },
                         { "save", _ ("_Save"), ADW_RESPONSE_SUGGESTED } },
       2);
}

void
hs_window_leave (HsWindow *self, HsLeave leave)
{
  hs_window_stay (self);
  self->leave = leave;
  if (hs_session_shown (self->session)->saving)
    return; /* on_saved() goes on from here */

  if (hs_inspector_finish_edit (self->inspector))
    ask_about_changes (self);
  else
    ask (self, _ ("Discard What You Typed?"),
         _ ("The value was refused, so it cannot be saved as it is."),
         &(Answer){ "discard-typing", _ ("_Discard"), ADW_RESPONSE_DESTRUCTIVE }, 1);
}
