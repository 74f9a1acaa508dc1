#pragma once

#include "app/frame-choices.h"
#include "jobs/progress.h"

#include <adwaita.h>

/* What Export and Report share: the frames, a destination with an example, progress, the question
 * before overwriting, and a summary. */
#define HS_TYPE_OUTPUT_DIALOG (hs_output_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HsOutputDialog, hs_output_dialog, HS, OUTPUT_DIALOG, AdwWindow)

typedef struct
{
  GArray *spans;
  char *destination;
  gboolean replace; /* the user has agreed */

  /* The job sets `existing` to have the user asked, or else `headline`. All text is printable. */
  char *existing;
  uint64_t n_existing;
  char *headline;
  gboolean troubled;
  GPtrArray *details;
} HsOutputRun;

typedef struct
{
  /* Reads the owner's widgets, and returns the names that would be written. It is not called during
   * a run. */
  char *(*prepare) (void *data, const GArray *spans, const char *destination, GError **error);

  /* Runs on a thread, and touches no widget. */
  void (*run) (void *data, HsOutputRun *run, HsProgress *progress);

  void (*finished) (void *data); /* may be NULL */
  GDestroyNotify free;
} HsOutputJob;

/* Takes @frame_choices and @data. @verb, with a mnemonic, goes on the button. */
HsOutputDialog *hs_output_dialog_new (GtkWindow *parent, const char *title, const char *verb,
                                      HsFrameChoices *frame_choices, const HsOutputJob *job,
                                      void *data);

/* @label has a mnemonic, or is NULL. */
void hs_output_dialog_add_row (HsOutputDialog *self, const char *label, GtkWidget *widget);

/* Adds a row that only tells something. */
GtkWidget *hs_output_dialog_add_statement (HsOutputDialog *self, const char *label,
                                           const char *text);

/* Shows or hides the row of @widget, which may be NULL. */
void hs_output_dialog_show_row (HsOutputDialog *self, void *widget, gboolean shown);

/* Adds a row with a field that may be left empty, for what @placeholder says. */
GtkEditable *hs_output_dialog_add_entry (HsOutputDialog *self, const char *label,
                                         const char *placeholder);

/* Adds a row with a drop-down of @titles, which ends with NULL. */
GtkDropDown *hs_output_dialog_add_choice (HsOutputDialog *self, const char *label,
                                          const char *const *titles, guint selected);

/* Adds the destination's rows, and shows the dialog. @hint may be NULL. */
void hs_output_dialog_present (HsOutputDialog *self, const char *name, const char *hint);

GtkEditable *hs_output_dialog_name (HsOutputDialog *self);

/* Call it when one of the owner's widgets has changed. */
void hs_output_dialog_update (HsOutputDialog *self);
