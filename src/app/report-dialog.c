#include "app/report-dialog.h"

#include "app/output-jobs.h"
#include "clip/name.h"
#include "jobs/outputs.h"
#include "jobs/report.h"

#define CHECKS_A_ROW 5

static const HsReportRows row_choices[] = { HS_REPORT_PER_CLIP, HS_REPORT_PER_FRAME };

typedef struct
{
  HsOutputDialog *dialog;
  GtkDropDown *format_chooser;
  GtkDropDown *rows_chooser;
  GtkGrid *grid;
  GPtrArray *checks; /* one for each of hs_columns_all(); NULL where it does not suit the rows */
  GtkEditable *attributes_entry;

  HsReportOptions options;
  GString *columns;
} Report;

static void
report_free (void *data)
{
  Report *self = data;

  g_ptr_array_unref (self->checks);
  g_string_free (self->columns, TRUE);
  g_free (self);
}

static HsReportRows
chosen_rows (const Report *self)
{
  return row_choices[gtk_drop_down_get_selected (self->rows_chooser)];
}

static HsReportFormat
chosen_format (const Report *self)
{
  return (HsReportFormat) gtk_drop_down_get_selected (self->format_chooser);
}

static char *
prepare (void *data, const GArray *spans, const char *destination, GError **error)
{
  Report *self = data;
  size_t count;
  const HsColumn *all = hs_columns_all (&count);

  g_string_truncate (self->columns, 0);
  for (guint i = 0; i < self->checks->len; i++)
    if (self->checks->pdata[i] != NULL && gtk_check_button_get_active (self->checks->pdata[i]))
      g_string_append_printf (self->columns, "%s,", all[i].name);
  g_string_append (self->columns, gtk_editable_get_text (self->attributes_entry));
  /* From here a CSV file goes to a spreadsheet, and Excel needs the mark. */
  self->options =
      (HsReportOptions){ chosen_format (self), chosen_rows (self), self->columns->str, TRUE };

  g_autoptr (GArray) columns = hs_columns_parse (self->options.columns, self->options.rows, error);
  return columns != NULL && hs_report_prepare_columns (self->options.format, columns, error)
             ? hs_text_from_path (destination)
             : NULL;
}

static void
run_report (void *data, HsOutputRun *run, HsProgress *progress)
{
  Report *self = data;
  const unsigned long long frames = hs_spans_count (run->spans);
  uint64_t n_troubled;
  g_autofree char *name = hs_text_from_basename (run->destination);

  if (!hs_output_run_report (run, self->options, progress, &n_troubled))
    return;

  g_autofree char *wrote =
      g_strdup_printf (ngettext ("Wrote %s, which covers %llu frame.",
                                 "Wrote %s, which covers %llu frames.", frames),
                       name, frames);
  g_autofree char *bad = g_strdup_printf (
      ngettext ("%llu is damaged or unreadable.", "%llu are damaged or unreadable.", n_troubled),
      (unsigned long long) n_troubled);
  run->headline = g_strjoin (" ", wrote, n_troubled > 0 ? bad : NULL, NULL);
}

static const HsOutputJob job = { prepare, run_report, NULL, report_free };

/* Down the columns of the grid, so that what belongs together stays together. */
static void
fill_checks (Report *self)
{
  const HsReportRows rows = chosen_rows (self);
  size_t count;
  const HsColumn *all = hs_columns_all (&count);
  int suited = 0, place = 0;

  for (GtkWidget *old; (old = gtk_widget_get_first_child (GTK_WIDGET (self->grid))) != NULL;)
    gtk_grid_remove (self->grid, old);
  g_ptr_array_set_size (self->checks, 0);
  for (size_t i = 0; i < count; i++)
    suited += (all[i].suits & rows) != 0;

  const int height = MAX ((suited + CHECKS_A_ROW - 1) / CHECKS_A_ROW, 1);
  for (size_t i = 0; i < count; i++)
    {
      GtkWidget *check =
          (all[i].suits & rows) == 0
              ? NULL
              : g_object_new (GTK_TYPE_CHECK_BUTTON, "label", _ (all[i].title), "active",
                              (all[i].usual & rows) != 0, "tooltip-text", all[i].name, NULL);

      g_ptr_array_add (self->checks, check);
      if (check == NULL)
        continue;
      g_signal_connect_object (check, "toggled", G_CALLBACK (hs_output_dialog_update), self->dialog,
                               G_CONNECT_SWAPPED);
      gtk_grid_attach (self->grid, check, place / height, place % height, 1, 1);
      place++;
    }
}

static void
on_format_chosen (Report *self)
{
  GtkEditable *entry = hs_output_dialog_name (self->dialog);
  const char *name = gtk_editable_get_text (entry);
  const char *extension = hs_name_extension (hs_name_of_path (name));
  g_autofree char *renamed = g_strdup_printf ("%.*s.%s", (int) (extension - name), name,
                                              hs_report_format_id (chosen_format (self)));

  if (chosen_format (self) == HS_REPORT_ALE)
    gtk_drop_down_set_selected (self->rows_chooser, 0);
  gtk_editable_set_text (entry, renamed);
}

static char *
name_new (const HsListing *listing)
{
  g_autofree char *stem = listing->clips != NULL && listing->clips->len > 1
                              ? g_strdup ("report")
                              : hs_clip_stem (listing->clip);
  g_autofree char *valid = g_utf8_make_valid (stem, -1);

  return g_strconcat (valid, ".", hs_report_format_id (HS_REPORT_CSV), NULL);
}

HsOutputDialog *
hs_report_dialog_open (GtkWindow *parent, HsSession *session, HsFrameChoices *frame_choices)
{
  const HsListing *listing = hs_session_listing (session);
  const char *formats[HS_N_REPORT_FORMATS + 1] = { NULL };
  g_autofree char *name = name_new (listing);
  Report *self = g_new0 (Report, 1);

  for (HsReportFormat format = 0; format < HS_N_REPORT_FORMATS; format++)
    formats[format] = hs_report_format_title (format);
  self->checks = g_ptr_array_new ();
  self->columns = g_string_new (NULL);
  self->dialog =
      hs_output_dialog_new (parent, _ ("Report"), _ ("_Write"), frame_choices, &job, self);
  self->format_chooser =
      hs_output_dialog_add_choice (self->dialog, _ ("_As"), formats, HS_REPORT_CSV);
  self->rows_chooser = hs_output_dialog_add_choice (
      self->dialog, _ ("_Rows"),
      (const char *const[]){ _ ("One for each clip"), _ ("One for each frame"), NULL },
      listing->clips != NULL && listing->clips->len > 1 ? 0 : 1);
  self->grid = g_object_new (GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", 10, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->grid), "columns");
  hs_output_dialog_add_row (self->dialog, _ ("Columns"), GTK_WIDGET (self->grid));
  self->attributes_entry = g_object_new (GTK_TYPE_ENTRY, "placeholder-text",
                                         _ ("Any attributes by name: owner, left.focus"),
                                         "activates-default", TRUE, NULL);
  hs_output_dialog_add_row (self->dialog, _ ("_More"), GTK_WIDGET (self->attributes_entry));
  fill_checks (self);

  g_signal_connect_swapped (self->format_chooser, "notify::selected", G_CALLBACK (on_format_chosen),
                            self);
  g_signal_connect_swapped (self->rows_chooser, "notify::selected", G_CALLBACK (fill_checks), self);
  g_signal_connect_object (self->attributes_entry, "changed", G_CALLBACK (hs_output_dialog_update),
                           self->dialog, G_CONNECT_SWAPPED);
  hs_output_dialog_present (self->dialog, name, NULL);
  return self->dialog;
}
