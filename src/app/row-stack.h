#pragma once

#include <gtk/gtk.h>
#include <stdint.h>

/* Any number of equally tall rows, for a GtkScrolledWindow. Unlike GtkListView it has widgets only
 * for the rows in view, tells which those are, and takes no keys. */
#define HS_TYPE_ROW_STACK (hs_row_stack_get_type ())
G_DECLARE_FINAL_TYPE (HsRowStack, hs_row_stack, HS, ROW_STACK, GtkWidget)

typedef struct
{
  GType row_type;
  void (*bind) (void *data, GtkWidget *row, uint32_t position);
  void (*view_changed) (void *data); /* other rows are in view, or they were bound again */
  void *data;
} HsRowSource;

HsRowStack *hs_row_stack_new (const HsRowSource *source);

/* Binds the rows in view again. The row at the top is now @shift rows further on, and stays there.
 */
void hs_row_stack_update (HsRowStack *self, uint32_t length, int64_t shift);

/* The rows in view are @first to just before @end. */
void hs_row_stack_get_view (HsRowStack *self, uint32_t *first, uint32_t *end);

/* Scrolls as little as shows the whole row, now or when it first has a size. */
void hs_row_stack_reveal (HsRowStack *self, uint32_t position);

/* The y of a row's middle, or of the nearest edge if that is out of view. */
double hs_row_stack_middle_of (HsRowStack *self, uint32_t position);

gboolean hs_row_stack_row_at (HsRowStack *self, double y, uint32_t *position);
