#pragma once

#include "app/output-dialog.h"
#include "jobs/convert.h"

/* The rows that the Export dialog has for an MXF output. */
typedef struct
{
  GtkWidget *statement;
  GtkDropDown *wrapping_chooser;
  GtkEditable *rate_entry;
  GtkEditable *timecode_entry;
  GtkCheckButton *verify_check;
  char *timecode; /* a copy for the job's thread */
} HsWrapRows;

/* @document is on show, and may be NULL. */
void hs_wrap_rows_add (HsWrapRows *self, HsOutputDialog *dialog, const HsDocument *document,
                       gboolean paired);
void hs_wrap_rows_show (const HsWrapRows *self, HsOutputDialog *dialog, gboolean shown);

/* @options borrow from @self until the next call. */
gboolean hs_wrap_rows_read (HsWrapRows *self, HsConvertOptions *options, GError **error);

void hs_wrap_rows_clear (HsWrapRows *self);
