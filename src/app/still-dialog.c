#include "app/still-dialog.h"

#include "app/output-jobs.h"
#include "app/widgets.h"
#include "clip/name.h"
#include "drawing/still-burn-in.h"
#include "drawing/still-colour.h"
#include "jobs/still-format.h"

#define USUAL_NAME "{name}"

static const struct
{
  const char *id;
  const char *title;
} usual_burn_ins[] = {
  { HS_BURN_IN_NAME, N_ ("Name") },
  { HS_BURN_IN_FRAME, N_ ("Frame") },
  { HS_BURN_IN_TIMECODE, N_ ("Timecode") },
  { HS_BURN_IN_VIEW, N_ ("View and look") },
};

typedef struct
{
  HsSession *session;
  GSettings *settings;
  HsStillJob job;
  char *layer;
  GStrv burn_ins;
  HsClip *clip;
  HsClip *other; /* the second clip of a pair, or NULL */
  HsEye main;
  HsOutputLineup lineup;

  HsOutputDialog *dialog;
  GtkDropDown *format_chooser;
  GtkEditable *size_entry;
  GtkLabel *picture_label;
  GtkCheckButton *checks[G_N_ELEMENTS (usual_burn_ins)];
  GtkEditable *attributes_entry;
} Stills;

static void
stills_free (void *data)
{
  Stills *self = data;

  hs_look_unref ((HsLook *) self->job.still.appearance.look);
  g_object_unref (self->session);
  g_object_unref (self->settings);
  g_free (self->layer);
  g_strfreev (self->burn_ins);
  hs_clip_unref (self->clip);
  g_clear_pointer (&self->other, hs_clip_unref);
  g_free (self);
}

static HsStillFormat
chosen_format (const Stills *self)
{
  return (HsStillFormat) gtk_drop_down_get_selected (self->format_chooser);
}

static void
keep_text (GSettings *settings, const char *key, const char *text)
{
  g_autofree char *kept = g_settings_get_string (settings, key);

  if (strcmp (kept, text) != 0)
    g_settings_set_string (settings, key, text);
}

static gboolean
read_choices (Stills *self, GError **error)
{
  const char *typed = gtk_editable_get_text (self->size_entry);
  const char *size = typed[0] != '\0' ? typed : "full";
  g_autoptr (GString) list = g_string_new (NULL);

  for (size_t i = 0; i < G_N_ELEMENTS (usual_burn_ins); i++)
    if (gtk_check_button_get_active (self->checks[i]))
      g_string_append_printf (list, "%s,", usual_burn_ins[i].id);
  g_string_append (list, gtk_editable_get_text (self->attributes_entry));
  g_strfreev (self->burn_ins);
  self->burn_ins = hs_burn_ins_parse (list->str);
  self->job.still.burn_ins = (const char *const *) self->burn_ins;

  g_autofree char *burn_ins = g_strjoinv (",", self->burn_ins);
  keep_text (self->settings, "still-burn-ins", burn_ins);
  keep_text (self->settings, "still-format", hs_still_format_extension (chosen_format (self)) + 1);
  if (!hs_still_size_parse (size, &self->job.still.size, error))
    return FALSE;
  keep_text (self->settings, "still-size", size);
  return TRUE;
}

/* Of the frame on show. */
static void
tell_picture (const Stills *self)
{
  HsStillOptions options = self->job.still;
  const HsPair pair = hs_session_pair (
      self->session,
      options.appearance.mixing.mode == HS_STEREO_RIGHT ? HS_EYE_RIGHT : HS_EYE_LEFT);
  g_autoptr (GError) error = NULL;
  g_autofree char *text = NULL;
  HsStillLayout layout;

  if (pair.kind == HS_PAIR_CLIPS)
    options.appearance.mixing.mode = self->job.compare;
  if (hs_still_lay_out (&layout, &pair, &options, &error))
    {
      options.appearance.mixing = layout.mixing;

      g_autofree char *colour = hs_still_describe (&layout, &options.appearance);
      text = g_strdup_printf (hs_still_suits_display (&layout, &options.appearance)
                                  ? _ ("%d × %d. %s.")
                                  : _ ("%d × %d. %s. No colour profile."),
                              layout.width, layout.height, colour);
    }
  else
    text = hs_sentence_new (error->message);
  gtk_label_set_text (self->picture_label, text);
}

static gboolean
check_name (const Stills *self, const GArray *spans, const char *destination, GError **error)
{
  const uint64_t count = hs_spans_count (spans);
  HsStillFormat format;

  if (!hs_still_format_of_path (destination, &format) || format != chosen_format (self))
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("the name must end in %s"),
                    hs_still_format_extension (chosen_format (self)));
  if (count == 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("there is no frame in that range"));
  if (self->other != NULL && spans->len > 1)
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("only this clip is paired: export it alone, or end the pairing"));
  return hs_destination_check (destination, count - MIN (count, spans->len - 1), spans->len > 1,
                               error);
}

static char *
prepare (void *data, const GArray *spans, const char *destination, GError **error)
{
  Stills *self = data;

  if (!read_choices (self, error))
    return NULL;
  tell_picture (self);
  if (!check_name (self, spans, destination, error))
    return NULL;
  return hs_output_names (spans, destination, hs_spans_count (spans), FALSE);
}

static void
add_frames (const Stills *self, HsConversion *conversion, const HsSpan *span)
{
  const gboolean paired = self->other != NULL && hs_clip_is_same (span->clip, self->clip);

  hs_output_add_span (conversion, span, paired ? self->other : NULL, self->lineup, self->main);
  if (paired)
    hs_conversion_protect (conversion, self->other);
}

static void
summarise (const HsConvertResult *result, gboolean stopped, HsOutputRun *run)
{
  const unsigned long long written = result->n_written, total = result->n_frames;

  run->headline =
      written == total
          ? g_strdup_printf (ngettext ("Wrote %llu still.", "Wrote %llu stills.", written), written)
          : g_strdup_printf (
              stopped ? ngettext ("Stopped after writing %llu of %llu still. Each file is whole.",
                                  "Stopped after writing %llu of %llu stills. Each file is whole.",
                                  total)
                      : ngettext ("Wrote only %llu of %llu still.",
                                  "Wrote only %llu of %llu stills.", total),
              written, total);
}

static void
run_stills (void *data, HsOutputRun *run, HsProgress *progress)
{
  const Stills *self = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (HsConversion) conversion =
      hs_still_conversion_new (run->destination, &self->job, &error);

  if (conversion == NULL)
    {
      hs_output_run_refuse (run, error);
      return;
    }
  for (guint i = 0; i < run->spans->len; i++)
    add_frames (self, conversion, &g_array_index (run->spans, HsSpan, i));

  const HsConvertResult *result = hs_output_run_convert (run, conversion, progress);
  if (result != NULL)
    summarise (result, g_cancellable_is_cancelled (progress->cancellable), run);
}

static const HsOutputJob output_job = { prepare, run_stills, NULL, stills_free };

static void
on_format_chosen (Stills *self)
{
  GtkEditable *entry = hs_output_dialog_name (self->dialog);
  const char *name = gtk_editable_get_text (entry);
  HsStillFormat format;
  const size_t kept = hs_still_format_of_path (name, &format)
                          ? (size_t) (hs_name_extension (hs_name_of_path (name)) - name)
                          : strlen (name);
  g_autofree char *renamed = g_strdup_printf ("%.*s%s", (int) kept, name,
                                              hs_still_format_extension (chosen_format (self)));

  gtk_editable_set_text (entry, renamed);
}

static void
add_format (Stills *self)
{
  const char *titles[HS_N_STILL_FORMATS + 1] = { NULL };
  g_autofree char *kept = g_settings_get_string (self->settings, "still-format");
  guint selected = HS_STILL_PNG;

  for (HsStillFormat format = 0; format < HS_N_STILL_FORMATS; format++)
    {
      titles[format] = hs_still_format_title (format);
      selected = strcmp (kept, hs_still_format_extension (format) + 1) == 0 ? format : selected;
    }
  self->format_chooser = hs_output_dialog_add_choice (self->dialog, _ ("_As"), titles, selected);
  g_signal_connect_swapped (self->format_chooser, "notify::selected", G_CALLBACK (on_format_chosen),
                            self);
}

static void
add_size (Stills *self)
{
  g_autofree char *kept = g_settings_get_string (self->settings, "still-size");

  self->size_entry =
      hs_output_dialog_add_entry (self->dialog, _ ("_Size"), _ ("Full; or 50%, 1920, 1920x1080"));
  gtk_editable_set_text (self->size_entry, strcmp (kept, "full") != 0 ? kept : "");
}

static void
add_burn_ins (Stills *self)
{
  g_autofree char *kept = g_settings_get_string (self->settings, "still-burn-ins");
  g_auto (GStrv) items = hs_burn_ins_parse (kept);
  g_autoptr (GString) attributes = g_string_new (NULL);
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 10);

  for (size_t i = 0; i < G_N_ELEMENTS (usual_burn_ins); i++)
    {
      self->checks[i] =
          g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ (usual_burn_ins[i].title), "active",
                        g_strv_contains ((const char *const *) items, usual_burn_ins[i].id), NULL);
      g_signal_connect_object (self->checks[i], "toggled", G_CALLBACK (hs_output_dialog_update),
                               self->dialog, G_CONNECT_SWAPPED);
      gtk_box_append (GTK_BOX (box), GTK_WIDGET (self->checks[i]));
    }
  for (char **item = items; *item != NULL; item++)
    if (hs_burn_in_is_attribute (*item))
      g_string_append_printf (attributes, "%s%s", attributes->len > 0 ? ", " : "", *item);
  hs_output_dialog_add_row (self->dialog, _ ("Burn in"), box);
  self->attributes_entry = hs_output_dialog_add_entry (
      self->dialog, _ ("_More"), _ ("Any attributes by name: focalLength, isoSpeed"));
  gtk_editable_set_text (self->attributes_entry, attributes->str);
}

HsOutputDialog *
hs_still_dialog_open (GtkWindow *parent, HsSession *session, HsFrameChoices *frame_choices,
                      const HsStillJob *job, GSettings *settings)
{
  const HsOtherClip *other = hs_session_other (session);
  Stills *self = g_new (Stills, 1);

  *self = (Stills){ g_object_ref (session),
                    g_object_ref (settings),
                    *job,
                    g_strdup (job->choice.layer_title),
                    .clip = hs_clip_ref (hs_session_listing (session)->clip),
                    .other = other->kind != HS_PAIR_NONE && other->clip != NULL && other->lined_up
                                 ? hs_clip_ref (other->clip)
                                 : NULL,
                    .main = other->main,
                    .lineup = hs_output_lineup (session) };
  self->job.choice.layer_title = self->layer;
  hs_look_ref (job->still.appearance.look);
  hs_frame_choices_prefer_frame (frame_choices);
  self->dialog = hs_output_dialog_new (parent, _ ("Export a Still"), _ ("_Export"), frame_choices,
                                       &output_job, self);
  add_format (self);
  add_size (self);
  self->picture_label =
      GTK_LABEL (hs_output_dialog_add_statement (self->dialog, _ ("Picture"), ""));
  add_burn_ins (self);

  g_autofree char *name =
      g_strconcat (USUAL_NAME, hs_still_format_extension (chosen_format (self)), NULL);
  hs_output_dialog_present (
      self->dialog, name,
      _ ("{name} is each file’s name, {clip} its clip’s, and #### its frame number"));
  return self->dialog;
}
