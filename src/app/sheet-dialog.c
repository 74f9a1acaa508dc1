#include "app/sheet-dialog.h"

#include "app/output-jobs.h"
#include "drawing/sheet.h"

typedef struct
{
  GtkDropDown *check_chooser;
  HsReportOptions options;
} Sheet;

static char *
prepare (void *data, const GArray *spans, const char *destination, GError **error)
{
  Sheet *self = data;

  self->options = (HsReportOptions){ .maker = hs_sheet_stream,
                                     .check_every_frame =
                                         gtk_drop_down_get_selected (self->check_chooser) > 0 };
  return hs_text_from_path (destination);
}

static void
run_sheet (void *data, HsOutputRun *run, HsProgress *progress)
{
  Sheet *self = data;
  uint64_t n_troubled;
  g_autofree char *name = hs_text_from_basename (run->destination);

  if (!hs_output_run_report (run, self->options, progress, &n_troubled))
    return;

  g_autofree char *wrote =
      g_strdup_printf (ngettext ("Wrote %s, which shows %u clip.",
                                 "Wrote %s, which shows %u clips.", run->spans->len),
                       name, run->spans->len);

  run->headline = g_strjoin (
      " ", wrote, n_troubled > 0 ? _ ("Some frames are damaged or unreadable.") : NULL, NULL);
}

HsOutputDialog *
hs_sheet_dialog_open (GtkWindow *parent, HsFrameChoices *frame_choices)
{
  static const HsOutputJob job = { prepare, run_sheet, NULL, g_free };
  Sheet *self = g_new0 (Sheet, 1);

  hs_frame_choices_prefer_clips (frame_choices);

  HsOutputDialog *dialog =
      hs_output_dialog_new (parent, _ ("Contact Sheet"), _ ("_Write"), frame_choices, &job, self);
  self->check_chooser = hs_output_dialog_add_choice (
      dialog, _ ("Chec_k"),
      (const char *const[]){ _ ("The first frame of each clip"),
                             _ ("Every frame, which reads all the pixels"), NULL },
      0);
  g_signal_connect_object (self->check_chooser, "notify::selected",
                           G_CALLBACK (hs_output_dialog_update), dialog, G_CONNECT_SWAPPED);
  hs_output_dialog_present (dialog, _ ("contact-sheet.pdf"), NULL);
  return dialog;
}
