#include "app/check-fix.h"

#include "app/batch-run.h"
#include "app/widgets.h"
#include "jobs/check-fix.h"

#define MAX_NOTES_SHOWN 10

typedef struct
{
  HsCheckPage *page;
  HsFrameChoices *frame_choices;
  GtkDropDown *chooser;
  GtkCheckButton *repair;
  GtkCheckButton *digests;
  GtkCheckButton *uuid;

  HsFixOptions options;
  GArray *spans;
  HsBatchResult result;
  GPtrArray *notes;
  GError *error;
} Fix;

static void
fix_clear (void *data)
{
  Fix *self = data;

  g_object_unref (self->page);
  hs_frame_choices_free (self->frame_choices);
  g_ptr_array_unref (self->notes);
  g_clear_error (&self->error);
}

static void
fix_unref (void *self)
{
  g_rc_box_release_full (self, fix_clear);
}

static void
run (void *data, HsProgress *progress)
{
  Fix *self = data;
  hs_fix_run (self->options, (HsBatchRequest){ .spans = self->spans, .progress = progress },
              &self->result, self->notes, &self->error);
}

static void
tell_result (const Fix *self, GtkWindow *parent)
{
  const uint64_t changed = hs_batch_result_changed (&self->result);
  g_autofree char *heading =
      changed == 0
          ? g_strdup (_ ("No Frame Was Changed"))
          : g_strdup_printf (ngettext ("%ju Frame Was Changed", "%ju Frames Were Changed", changed),
                             (uintmax_t) changed);
  g_autofree char *cause = hs_batch_why_ended (self->error);
  g_autoptr (GString) body = g_string_new (cause);

  for (guint i = 0; i < MIN (self->notes->len, MAX_NOTES_SHOWN + 1); i++)
    g_string_append_printf (body, "%s%s", body->len > 0 ? "\n" : "",
                            i < MAX_NOTES_SHOWN ? (const char *) self->notes->pdata[i] : "…");
  if (body->len == 0)
    g_string_append (
        body, _ ("There was nothing to add, and nothing that can be repaired without a guess."));

  GtkWidget *dialog = adw_message_dialog_new (parent, heading, body->str);
  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  adw_message_dialog_set_default_response (ADW_MESSAGE_DIALOG (dialog), "close");
  gtk_window_set_title (GTK_WINDOW (dialog), heading);
  gtk_window_present (GTK_WINDOW (dialog));
}

static void
on_done (void *data, gboolean cancelled)
{
  Fix *self = data;
  GtkRoot *window = gtk_widget_get_root (GTK_WIDGET (self->page));

  for (guint i = 0;
       window != NULL && hs_batch_result_changed (&self->result) > 0 && i < self->spans->len; i++)
    hs_check_page_forget (self->page, g_array_index (self->spans, HsSpan, i).clip);
  if (window != NULL)
    tell_result (self, GTK_WINDOW (window));
  fix_unref (self);
}

static void
on_response (GtkWindow *dialog, const char *response, Fix *self)
{
  HsJobBar *bar = hs_check_page_job_bar (self->page);

  if (strcmp (response, "fix") != 0 || hs_job_bar_is_running (bar))
    return;
  self->options = (HsFixOptions){ gtk_check_button_get_active (self->repair),
                                  gtk_check_button_get_active (self->digests),
                                  gtk_check_button_get_active (self->uuid) };
  self->spans = hs_frame_choices_chosen (self->frame_choices, self->chooser);
  hs_job_bar_run (bar, run, on_done, g_rc_box_acquire (self));
}

static void
on_toggled (AdwMessageDialog *dialog)
{
  const Fix *self = g_object_get_data (G_OBJECT (dialog), "fix");

  adw_message_dialog_set_response_enabled (dialog, "fix",
                                           gtk_check_button_get_active (self->repair)
                                               || gtk_check_button_get_active (self->digests)
                                               || gtk_check_button_get_active (self->uuid));
}

static GtkCheckButton *
add_option (AdwMessageDialog *dialog, GtkBox *box, const char *label, gboolean active)
{
  GtkCheckButton *button = g_object_new (GTK_TYPE_CHECK_BUTTON, "label", label, "use-underline",
                                         TRUE, "active", active, NULL);

  g_signal_connect_object (button, "toggled", G_CALLBACK (on_toggled), dialog, G_CONNECT_SWAPPED);
  gtk_box_append (box, GTK_WIDGET (button));
  return button;
}

void
hs_fix_dialog_open (GtkWindow *parent, HsCheckPage *page, HsFrameChoices *frame_choices)
{
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG (adw_message_dialog_new (
      parent, _ ("Fix Headers"),
      _ ("Pixels stay as they are. The old headers are kept, so this can be undone.")));
  GtkBox *form = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 6));
  Fix *self = g_rc_box_new (Fix);

  *self = (Fix){ g_object_ref (page), frame_choices, GTK_DROP_DOWN (gtk_drop_down_new (NULL, NULL)),
                 .notes = hs_notes_new () };
  hs_frame_choices_fill_chooser (frame_choices, self->chooser);
  gtk_accessible_update_property (GTK_ACCESSIBLE (self->chooser), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                  _ ("Frames"), -1);
  gtk_box_append (form, GTK_WIDGET (self->chooser));
  self->repair = add_option (dialog, form, _ ("_Repair what needs no guess"), TRUE);
  self->digests = add_option (dialog, form, _ ("Add missing MD5 _digests"), FALSE);
  self->uuid = add_option (dialog, form, _ ("Add a missing _uuid"), FALSE);

  adw_message_dialog_set_extra_child (dialog, GTK_WIDGET (form));
  adw_message_dialog_add_responses (dialog, "close", _ ("_Cancel"), "fix", _ ("_Fix"), NULL);
  adw_message_dialog_set_response_appearance (dialog, "fix", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response (dialog, "fix");
  gtk_window_set_title (GTK_WINDOW (dialog), _ ("Fix Headers"));
  g_object_set_data_full (G_OBJECT (dialog), "fix", self, fix_unref);
  g_signal_connect (dialog, "response", G_CALLBACK (on_response), self);
  gtk_window_present (GTK_WINDOW (dialog));
}
