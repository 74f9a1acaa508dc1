#include "app/export-dialog.h"

#include "app/export-mxf.h"
#include "app/output-jobs.h"
#include "app/widgets.h"

/* One clip's attributes for export, as they were when the dialog opened. */
typedef struct
{
  HsClip *clip;
  GArray *changes;
  gboolean written; /* with every frame of the clip */
} Edited;

typedef struct
{
  HsSession *session;
  GArray *edited;
  HsDocument *document; /* on show; may be NULL */
  HsClip *other;        /* the other eye's, or NULL */
  HsEye eye;
  HsOutputLineup lineup;

  HsOutputDialog *dialog;
  HsOutputKind kind;
  gboolean numbered; /* the clip on show */
  GtkDropDown *kind_chooser;
  HsWrapRows mxf;
  GtkWidget *statement; /* about frames; these four may be NULL */
  GtkDropDown *layer_chooser;
  GtkDropDown *eyes_chooser;
  GtkDropDown *space_chooser;
  GtkCheckButton *digest_check;

  HsConvertOptions options;
  gboolean paired;
  gboolean met_wrong_digest;
} Export;

static void
edited_clear (void *data)
{
  const Edited *edited = data;

  hs_clip_unref (edited->clip);
  g_array_unref (edited->changes);
}

static void
export_free (void *data)
{
  Export *self = data;

  hs_wrap_rows_clear (&self->mxf);
  g_array_unref (self->edited);
  g_object_unref (self->session);

  g_clear_pointer (&self->document, hs_document_unref);
  g_clear_pointer (&self->other, hs_clip_unref);
  g_free (self);
}

static void
read_choices (Export *self)
{
  const guint layer =
      self->layer_chooser != NULL ? gtk_drop_down_get_selected (self->layer_chooser) : 0;

  /* The first layer of one clip stands for the first of any other. */
  self->options.source.layer =
      layer > 0 ? ((const HsLayer *) hs_document_layers (self->document)->pdata[layer])->title
                : NULL;
  if (self->space_chooser != NULL)
    self->options.source.space = (HsSpace) gtk_drop_down_get_selected (self->space_chooser);
  self->options.source.accept_wrong_digest = gtk_check_button_get_active (self->digest_check);
  self->paired = self->kind != HS_OUTPUT_MXF && self->eyes_chooser != NULL
                 && gtk_drop_down_get_selected (self->eyes_chooser) == 0;
}

static char *
prepare (void *data, const GArray *spans, const char *destination, GError **error)
{
  Export *self = data;
  const gboolean whole_clips = hs_output_kind_holds_clip (self->kind);
  const uint64_t count =
      MIN (hs_spans_count (spans), whole_clips ? spans->len : UINT64_MAX); /* of files */
  HsOutputKind kind;

  read_choices (self);
  self->options.source.rate = (HsRational){ 0 };
  if ((self->kind == HS_OUTPUT_MXF && !hs_wrap_rows_read (&self->mxf, &self->options, error))
      || !hs_destination_kind (destination, &kind, error)
      || (kind == self->kind
          && !hs_destination_check (destination, count - MIN (count, spans->len - 1),
                                    spans->len > 1, error)))
    return NULL;
  if (kind != self->kind)
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("the name must end in %s, unless you export as %s"),
                  hs_output_kind_extension (self->kind), hs_output_kind_title (kind));
  else if (count == 0)
    hs_error_set (error, HS_ERROR_INVALID_VALUE, _ ("there is no frame in that range"));
  else if (self->paired && spans->len > 1)
    hs_error_set (error, HS_ERROR_INVALID_VALUE,
                  _ ("only this clip is paired: export it alone, or choose one eye"));
  else
    return hs_output_names (spans, destination, count, whole_clips);
  return NULL;
}

static void
summarise (Export *self, const HsConvertResult *result, gboolean stopped, HsOutputRun *run)
{
  const unsigned long long written = result->n_written, total = result->n_frames;

  if (written == total && self->kind == HS_OUTPUT_MXF)
    run->headline = g_strdup_printf (
        ngettext ("Wrapped %llu frame.", "Wrapped %llu frames.", written), written);
  else if (written == total)
    run->headline =
        g_strdup_printf (ngettext ("Wrote %llu frame.", "Wrote %llu frames.", written), written);
  else if (written == 0 && hs_output_kind_holds_clip (self->kind))
    run->headline =
        g_strdup (stopped ? _ ("Stopped. Nothing was written.") : _ ("Nothing was written."));
  else
    run->headline = g_strdup_printf (
        stopped
            ? ngettext ("Stopped after writing %llu of %llu frame. Each file is whole.",
                        "Stopped after writing %llu of %llu frames. Each file is whole.", total)
            : ngettext ("Wrote only %llu of %llu frame.", "Wrote only %llu of %llu frames.", total),
        written, total);
  run->troubled |= result->source_damaged;
  for (guint i = 0; i < result->failures->len; i++)
    self->met_wrong_digest |=
        g_error_matches (result->failures->pdata[i], HS_ERROR, HS_ERROR_WRONG_DIGEST);
}

static void
add_frames (const Export *self, HsConversion *conversion, const GArray *spans)
{
  for (guint i = 0; i < spans->len; i++)
    hs_output_add_span (conversion, &g_array_index (spans, HsSpan, i),
                        self->paired ? self->other : NULL, self->lineup, self->eye);
  for (guint i = 0; i < self->edited->len; i++)
    hs_conversion_change_clip (conversion, g_array_index (self->edited, Edited, i).clip,
                               g_array_index (self->edited, Edited, i).changes);
  if (self->other != NULL)
    hs_conversion_protect (conversion, self->other);
}

static void
mark_written (Export *self, const HsSpan *span)
{
  uint32_t begin, end;

  hs_span_indices (span, &begin, &end);
  for (guint i = 0; end - begin == hs_clip_length (span->clip) && i < self->edited->len; i++)
    g_array_index (self->edited, Edited, i).written |=
        hs_clip_is_same (span->clip, g_array_index (self->edited, Edited, i).clip);
}

static void
run_export (void *data, HsOutputRun *run, HsProgress *progress)
{
  Export *self = data;
  g_autoptr (GError) error = NULL;
  g_autoptr (HsConversion) conversion =
      hs_conversion_new (run->destination, &self->options, &error);

  if (conversion == NULL)
    {
      hs_output_run_refuse (run, error);
      return;
    }
  add_frames (self, conversion, run->spans);

  const HsConvertResult *result = hs_output_run_convert (run, conversion, progress);
  if (result == NULL)
    return;
  for (guint i = 0; result->n_written == result->n_frames && i < run->spans->len; i++)
    mark_written (self, &g_array_index (run->spans, HsSpan, i));
  summarise (self, result, g_cancellable_is_cancelled (progress->cancellable), run);
}

static void
finished (void *data)
{
  const Export *self = data;

  gtk_widget_set_visible (GTK_WIDGET (self->digest_check),
                          self->met_wrong_digest && self->kind == HS_OUTPUT_ACES);
  for (guint i = 0; i < self->edited->len; i++)
    if (g_array_index (self->edited, Edited, i).written)
      hs_session_mark_exported (self->session, g_array_index (self->edited, Edited, i).changes);
}

static const HsOutputJob job = { prepare, run_export, finished, export_free };

static char *
default_name (const Export *self, HsOutputKind kind)
{
  return g_strconcat (hs_output_kind_holds_clip (kind) ? "{clip}"
                      : self->numbered                 ? "{clip}/{name}"
                                                       : "{name}",
                      hs_output_kind_extension (kind), NULL);
}

/* A name that the user typed keeps all but its extension. */
static void
rename_for (const Export *self, HsOutputKind kind)
{
  GtkEditable *entry = hs_output_dialog_name (self->dialog);
  g_autofree char *usual = default_name (self, self->kind);
  g_autofree char *name = g_strdup (gtk_editable_get_text (entry));
  const char *extension = hs_output_kind_extension (self->kind);
  g_autofree char *renamed = NULL;

  if (strcmp (name, usual) == 0)
    renamed = default_name (self, kind);
  else if (g_str_has_suffix (name, extension))
    renamed = g_strdup_printf ("%.*s%s", (int) (strlen (name) - strlen (extension)), name,
                               hs_output_kind_extension (kind));
  if (renamed != NULL)
    gtk_editable_set_text (entry, renamed);
}

static void
follow_kind (Export *self)
{
  const HsOutputKind kind = (HsOutputKind) gtk_drop_down_get_selected (self->kind_chooser);
  void *const for_frames[] = { self->layer_chooser, self->eyes_chooser, self->space_chooser,
                               self->statement };

  rename_for (self, kind);
  self->kind = kind;
  for (size_t i = 0; i < G_N_ELEMENTS (for_frames); i++)
    hs_output_dialog_show_row (self->dialog, for_frames[i], kind != HS_OUTPUT_MXF);
  hs_output_dialog_show_row (self->dialog, self->digest_check,
                             self->met_wrong_digest && kind == HS_OUTPUT_ACES);
  hs_wrap_rows_show (&self->mxf, self->dialog, kind == HS_OUTPUT_MXF);
}

static void
add_kinds (Export *self, HsOutputDialog *dialog)
{
  const char *titles[HS_N_OUTPUT_KINDS + 1] = { NULL };

  for (HsOutputKind kind = 0; kind < HS_N_OUTPUT_KINDS; kind++)
    titles[kind] = hs_output_kind_title (kind);
  self->kind_chooser = hs_output_dialog_add_choice (dialog, _ ("_As"), titles, HS_OUTPUT_ACES);
  g_signal_connect_swapped (self->kind_chooser, "notify::selected", G_CALLBACK (follow_kind), self);
}

static void
add_layers (Export *self, HsOutputDialog *dialog, uint32_t shown)
{
  const GPtrArray *layers = hs_document_layers (self->document);
  g_autofree const char **titles = g_new0 (const char *, layers->len + 1);

  for (guint i = 0; i < layers->len; i++)
    titles[i] = ((const HsLayer *) layers->pdata[i])->title;
  self->layer_chooser = hs_output_dialog_add_choice (dialog, _ ("_Layer"), titles, shown);
  hs_chooser_set_up (self->layer_chooser);
}

static void
add_eyes (Export *self, HsOutputDialog *dialog, const HsOtherClip *other)
{
  g_autofree char *name = hs_text_shorten (g_strdup (hs_clip_title (other->clip)), 32);
  g_autofree char *both =
      g_strdup_printf (other->main == HS_EYE_LEFT ? _ ("Both, with %s as the right")
                                                  : _ ("Both, with %s as the left"),
                       name);

  self->other = hs_clip_ref (other->clip);
  self->eye = other->main;
  self->lineup = hs_output_lineup (self->session);
  self->eyes_chooser = hs_output_dialog_add_choice (
      dialog, _ ("E_yes"), (const char *const[]){ both, _ ("This clip alone"), NULL }, 0);
}

static void
add_spaces (Export *self, HsOutputDialog *dialog, const HsSide *side, HsSpace chosen)
{
  const char *titles[HS_N_SPACES + 1] = { NULL };
  g_autofree char *own = NULL;

  for (HsSpace space = 0; space < HS_N_SPACES; space++)
    titles[space] = hs_space_title (space);
  if (side->attributes != NULL)
    {
      const HsInputColor color = hs_input_color_new (side->attributes, HS_SPACE_FROM_FILE);
      own = g_strdup_printf (color.assumed ? _ ("From each file: here %s, only assumed")
                                           : _ ("From each file: here %s"),
                             color.name);
      titles[HS_SPACE_FROM_FILE] = own;
    }
  self->space_chooser = hs_output_dialog_add_choice (dialog, _ ("_Input space"), titles, chosen);
}

static GtkWidget *
add_development (HsOutputDialog *dialog, const HsDevelopment *development)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (development->exposure_index > 0)
    g_string_append_printf (text, "EI %u, ", development->exposure_index);
  if (development->kelvin > 0)
    g_string_append_printf (text, "%u K, ", development->kelvin);
  if (development->has_tint)
    {
      g_string_append_printf (text, _ ("tint %s"), hs_number_rounded (development->tint, 2).text);
      g_string_append (text, ", ");
    }
  if (development->packing != HS_PACKING_BY_CAMERA || development->mosaic != HS_MOSAIC_BY_CAMERA)
    g_string_append_printf (text, "%s, ", _ ("your packing and mosaic"));
  g_string_append (text, text->len > 0 ? _ ("scene-linear, without the look")
                                       : _ ("As shot, scene-linear, without the look"));
  return hs_output_dialog_add_statement (dialog, _ ("Development"), text->str);
}

static void
add_edits (Export *self, HsOutputDialog *dialog)
{
  const GPtrArray *all = hs_session_export_edits (self->session);
  g_autoptr (GString) titles = g_string_new (NULL);

  self->edited = g_array_new (FALSE, FALSE, sizeof (Edited));
  g_array_set_clear_func (self->edited, edited_clear);
  for (guint i = 0; i < all->len; i++)
    {
      const HsExportEdits *edits = all->pdata[i];
      if (hs_export_edits_changes (edits)->len == 0)
        continue;
      g_array_append_vals (
          self->edited,
          &(Edited){ hs_clip_ref (edits->clip), g_array_ref (hs_export_edits_changes (edits)) }, 1);
      g_string_append_printf (titles, "%s%s", titles->len > 0 ? ", " : "",
                              hs_clip_title (edits->clip));
    }

  g_autofree char *text =
      g_strdup_printf (self->other != NULL ? _ ("With your changes to %s, for both eyes")
                                           : _ ("With your changes to %s"),
                       titles->str);
  if (titles->len > 0)
    hs_output_dialog_add_statement (dialog, _ ("Attributes"), text);
}

HsOutputDialog *
hs_export_dialog_open (GtkWindow *parent, HsSession *session, HsFrameChoices *frame_choices,
                       HsSpace space)
{
  const HsShown *shown = hs_session_shown (session);
  const HsOtherClip *other = hs_session_other (session);
  const HsPair pair = hs_session_pair (session, HS_EYE_RIGHT);
  Export *self = g_new0 (Export, 1);
  HsOutputDialog *dialog =
      hs_output_dialog_new (parent, _ ("Export"), _ ("_Export"), frame_choices, &job, self);

  self->document = shown->document != NULL ? hs_document_ref (shown->document) : NULL;
  self->session = g_object_ref (session);
  self->options.source.development = hs_session_development (session);

  const gboolean raw =
      self->document != NULL && hs_document_format (self->document) == HS_FORMAT_ARRIRAW;
  const gboolean wrapped = hs_clip_mxf_path (hs_session_listing (session)->clip) != NULL;
  self->dialog = dialog;
  self->numbered = hs_clip_is_numbered (hs_session_listing (session)->clip);
  add_kinds (self, dialog);
  if (self->document != NULL && !raw && !wrapped && hs_document_layers (self->document)->len > 1)
    add_layers (self, dialog, shown->layer);
  if (other->kind == HS_PAIR_EYES && other->clip != NULL && other->lined_up)
    add_eyes (self, dialog, other);
  if (raw)
    self->statement = add_development (dialog, &self->options.source.development);
  else if (wrapped)
    self->statement =
        hs_output_dialog_add_statement (dialog, _ ("Pixels"), _ ("Unwrapped as they are stored"));
  else
    add_spaces (self, dialog, &pair.sides[pair.main], space);
  hs_wrap_rows_add (&self->mxf, dialog, self->document, self->other != NULL);
  add_edits (self, dialog);
  self->digest_check = g_object_new (GTK_TYPE_CHECK_BUTTON, "label",
                                     _ ("Also convert frames that do not match their _digest"),
                                     "use-underline", TRUE, "visible", FALSE, NULL);
  hs_output_dialog_add_row (dialog, NULL, GTK_WIDGET (self->digest_check));
  follow_kind (self);

  g_autofree char *name = default_name (self, self->kind);
  hs_output_dialog_present (
      dialog, name, _ ("{name} is each file’s name, {clip} its clip’s, and #### its frame number"));
  return dialog;
}
