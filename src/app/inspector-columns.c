#include "app/inspector-private.h"
#include "app/widgets.h"
#include "jobs/diff.h"

void
hs_inspector_set_column (HsInspector *self, size_t column)
{
  self->column = column;
  hs_widget_set_class (self->list, "first", column == 0);
  hs_widget_set_class (self->list, "second", column == 1);
}

static char *
describe_side (const HsColumns *columns, size_t side)
{
  const HsSide *source = &columns->sides[side];

  if (source->document == NULL)
    return NULL;
  if (columns->kind == HS_COLUMNS_FILES)
    return hs_text_from_path (hs_document_path (source->document));
  if (columns->kind == HS_COLUMNS_PARTS)
    return g_strdup_printf (_ ("Part %u"), source->part);
  return g_strdup (
      side == HS_EYE_LEFT
          ? _ ("The left. attributes. Where there is none, the right eye’s value is dimmed.")
          : _ ("The attributes without a prefix (ST 2065-4, clause 9)"));
}

static void
update_heading (GtkLabel *label, const HsColumns *columns, size_t side)
{
  const HsSide *source = &columns->sides[side];
  const char *title = hs_diff_side_title (columns->eyes, side);
  const char *state = columns->kind != HS_COLUMNS_FILES || side == columns->main ? ""
                      : source->document == NULL                                 ? _ ("no frame")
                      : source->attributes == NULL ? _ ("no such part")
                                                   : _ ("read-only");
  g_autofree char *markup = g_markup_printf_escaped (
      "%s <span weight='normal' size='smaller' alpha='70%%'>%s</span>", title, state);
  g_autofree char *tooltip = describe_side (columns, side);

  if (strcmp (gtk_label_get_label (label), markup) != 0)
    gtk_label_set_markup (label, markup);
  gtk_widget_set_tooltip_text (GTK_WIDGET (label), tooltip);
}

static void
update_count (HsInspector *self, const HsColumns *columns)
{
  const gboolean known = columns->sides[0].document != NULL && columns->sides[1].document != NULL;
  g_autofree char *label =
      known ? g_strdup_printf (_ ("_Differences (%u)"), hs_tree_count_differences (self->tree))
            : g_strdup (_ ("_Differences"));

  if (g_strcmp0 (gtk_check_button_get_label (self->differences_button), label) != 0)
    gtk_check_button_set_label (self->differences_button, label);
}

void
hs_inspector_update_columns (HsInspector *self)
{
  const HsColumns columns = hs_columns_find (self->session);
  const gboolean paired = hs_tree_is_paired (self->tree);
  const size_t clip_side = columns.kind == HS_COLUMNS_FILES ? columns.main : 0;
  GtkWidget *button = GTK_WIDGET (self->pair_button);

  gtk_widget_set_visible (self->headings, paired);
  update_count (self, &columns);
  /* Blank rows keep the place of an unreadable frame, under the headings that they had. */
  if (paired && columns.kind == HS_COLUMNS_ONE)
    return;

  gtk_widget_set_visible (button, columns.kind != HS_COLUMNS_ONE);
  gtk_widget_set_sensitive (button, columns.kind != HS_COLUMNS_ALIKE);
  gtk_widget_set_tooltip_text (button, columns.kind == HS_COLUMNS_ALIKE
                                           ? _ ("The eyes of this file share all their attributes")
                                       : columns.eyes ? _ ("Show both eyes’ values side by side")
                                                      : _ ("Show both clips’ values side by side"));
  if (columns.kind != self->layout || clip_side != self->clip_side)
    hs_inspector_set_column (self, columns.main);
  self->layout = columns.kind;
  self->clip_side = clip_side;
  if (!paired)
    return;
  update_heading (self->first_heading, &columns, 0);
  update_heading (self->second_heading, &columns, 1);
}
