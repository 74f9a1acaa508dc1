#include "app/look-sliders.h"

#include "app/widgets.h"
#include "meta/number.h"

#include <math.h>

#define MOST_TYPED 1000.0
#define DRAGGED_STEPS 1000.0 /* in a unit */
#define SHOWN_DECIMALS 6

typedef struct
{
  const char *name;
  size_t offset;
  uint32_t count;
  double neutral;
  double reach; /* of a slider, to either side of neutral */
  double least; /* that may be typed */
} Term;

static const Term terms[] = {
  { N_ ("Slope"), offsetof (HsCdl, slope), 3, 1, 0.5, 0 },
  { N_ ("Offset"), offsetof (HsCdl, offset), 3, 0, 0.25, -MOST_TYPED },
  { N_ ("Power"), offsetof (HsCdl, power), 3, 1, 0.5, 0.01 },
  { N_ ("Saturation"), offsetof (HsCdl, saturation), 1, 1, 1, 0 },
};

static const struct
{
  const char *name;
  const char *css_class;
} channels[] = { { N_ ("Red"), "red" }, { N_ ("Green"), "green" }, { N_ ("Blue"), "blue" } };

/* One number, or the mean of a term's three, which move together. */
typedef struct
{
  HsLookSliders *owner;
  const Term *term;
  double *values;
  uint32_t count;
  GtkRange *scale;
  GtkEditable *entry;
  GtkWidget *reset;
  HsNumberText shown;
} Row;

#define N_ROWS 13

struct _HsLookSliders
{
  GtkGrid parent_instance;
  HsCdl cdl;
  Row rows[N_ROWS];
  int32_t n_rows;
};

G_DEFINE_FINAL_TYPE (HsLookSliders, hs_look_sliders, GTK_TYPE_GRID)

static double
mean_of (const Row *row)
{
  double sum = 0;

  for (uint32_t i = 0; i < row->count; i++)
    sum += row->values[i];
  return sum / row->count;
}

static void
show_row (Row *row)
{
  const HsNumberText text = hs_number_rounded (mean_of (row), SHOWN_DECIMALS);
  gboolean neutral = TRUE;

  for (uint32_t i = 0; i < row->count; i++)
    neutral = neutral && row->values[i] == row->term->neutral;
  gtk_range_set_value (row->scale, mean_of (row));
  /* What is being typed stays, unless the number has changed beneath it. */
  if (strcmp (text.text, row->shown.text) != 0)
    gtk_editable_set_text (row->entry, text.text);
  row->shown = text;
  hs_widget_set_class (row->entry, "altered", !neutral);
  gtk_widget_set_sensitive (row->reset, !neutral);
}

static void
show_rows (HsLookSliders *self)
{
  for (int32_t i = 0; i < self->n_rows; i++)
    show_row (&self->rows[i]);
}

static void
announce (HsLookSliders *self)
{
  show_rows (self);
  g_signal_emit_by_name (self, "changed");
}

/* The three keep their balance, so they stop when the lowest can go no further. */
static void
move_to (Row *row, double value)
{
  double shift = value - mean_of (row);

  for (uint32_t i = 0; i < row->count; i++)
    shift = MAX (shift, row->term->least - row->values[i]);
  for (uint32_t i = 0; i < row->count; i++)
    row->values[i] = row->count == 1 ? value : round ((row->values[i] + shift) * 1e9) / 1e9 + 0.0;
  announce (row->owner);
}

static gboolean
on_dragged (Row *row, GtkScrollType scroll, double value)
{
  const Term *term = row->term;

  value = CLAMP (value, term->neutral - term->reach, term->neutral + term->reach);
  move_to (row, round (value * DRAGGED_STEPS) / DRAGGED_STEPS + 0.0);
  return TRUE;
}

static void
on_reset (Row *row)
{
  for (uint32_t i = 0; i < row->count; i++)
    row->values[i] = row->term->neutral;
  announce (row->owner);
}

static void
on_typed (Row *row)
{
  g_autofree char *text = hs_text_printable (gtk_editable_get_text (row->entry));
  double value = 0;

  /* A file's number may have more decimals than are shown. */
  if (strcmp (text, row->shown.text) == 0)
    return;
  gtk_editable_set_text (row->entry, row->shown.text);
  if (hs_parse_quantity (text, HS_UNIT_NONE, 1, &value, NULL) && value >= row->term->least
      && value <= MOST_TYPED)
    move_to (row, value);
  else
    {
      g_autofree char *sentence = g_strdup_printf (
          _ ("%s: “%s” is not a number from %s%s to %s."), _ (row->term->name), text,
          row->term->least < 0 ? "−" : "", hs_number_rounded (fabs (row->term->least), 2).text,
          hs_number_rounded (MOST_TYPED, 2).text);
      g_signal_emit_by_name (row->owner, "refused", sentence);
    }
}

/* Gives the keys back to the picture. */
static void
on_entered (Row *row)
{
  on_typed (row);
  gtk_widget_activate_action (GTK_WIDGET (row->owner), "win.focus-picture", NULL);
}

static gboolean
on_key (Row *row, guint key, guint code, GdkModifierType modifiers)
{
  const double step = (modifiers & GDK_SHIFT_MASK ? 10 : 1) / DRAGGED_STEPS;

  if (key == GDK_KEY_Escape)
    {
      gtk_editable_set_text (row->entry, row->shown.text);
      on_entered (row);
    }
  else if (key == GDK_KEY_Up || key == GDK_KEY_Down)
    {
      on_typed (row);

      const double value = mean_of (row) + (key == GDK_KEY_Up ? step : -step);
      move_to (row, CLAMP (round (value * 1e9) / 1e9 + 0.0, row->term->least, MOST_TYPED));
    }
  else
    return FALSE;
  return TRUE;
}

static void
name_widget (void *widget, const char *name)
{
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

/* A wheel that scrolls the page must not grade the picture. */
static void
ignore_wheel (GtkWidget *widget)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (widget);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);
      if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

/* @channel is -1 for the term as a whole. */
static void
add_row (HsLookSliders *self, const Term *term, int32_t channel)
{
  Row *row = &self->rows[self->n_rows];
  const char *title = _ (channel < 0 ? term->name : channels[channel].name);
  g_autofree char *name = g_strconcat (_ (term->name), channel < 0 ? NULL : ", ", title, NULL);
  g_autofree char *reset_name = g_strdup_printf (_ ("Reset: %s"), name);
  GtkEventController *focus = gtk_event_controller_focus_new ();
  GtkEventController *keys = gtk_event_controller_key_new ();
  GtkWidget *cells[] = {
    g_object_new (GTK_TYPE_LABEL, "label", title, "xalign", 0.0, NULL),
    g_object_new (GTK_TYPE_SCALE, "hexpand", TRUE, "has-origin", FALSE, "focusable", FALSE,
                  "can-focus", FALSE, "adjustment",
                  gtk_adjustment_new (term->neutral, term->neutral - term->reach,
                                      term->neutral + term->reach, 0.001, 0.01, 0),
                  NULL),
    g_object_new (GTK_TYPE_ENTRY, "width-chars", 9, "max-width-chars", 9, "xalign", 1.0, NULL),
    g_object_new (GTK_TYPE_BUTTON, "icon-name", "edit-undo-symbolic", "has-frame", FALSE,
                  "focus-on-click", FALSE, "tooltip-text", reset_name, NULL),
  };

  *row = (Row){ self,
                term,
                (double *) G_STRUCT_MEMBER_P (&self->cdl, term->offset) + MAX (channel, 0),
                channel < 0 ? term->count : 1,
                GTK_RANGE (cells[1]),
                GTK_EDITABLE (cells[2]),
                cells[3] };
  for (size_t i = 0; i < G_N_ELEMENTS (cells); i++)
    {
      gtk_widget_add_css_class (cells[i], channel < 0 ? "term" : channels[channel].css_class);
      gtk_grid_attach (GTK_GRID (self), cells[i], (int) i, self->n_rows, 1, 1);
    }
  self->n_rows++;
  if (row->count > 1)
    gtk_widget_set_tooltip_text (cells[2], _ ("The mean of the three, which move together"));
  name_widget (row->scale, name);
  name_widget (row->entry, name);
  name_widget (row->reset, reset_name);
  ignore_wheel (cells[1]);
  g_signal_connect_swapped (row->scale, "change-value", G_CALLBACK (on_dragged), row);
  g_signal_connect_swapped (row->entry, "activate", G_CALLBACK (on_entered), row);
  g_signal_connect_swapped (row->reset, "clicked", G_CALLBACK (on_reset), row);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_typed), row);
  g_signal_connect_swapped (keys, "key-pressed", G_CALLBACK (on_key), row);
  gtk_event_controller_set_propagation_phase (keys, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (cells[2], focus);
  gtk_widget_add_controller (cells[2], keys);
}

const HsCdl *
hs_look_sliders_cdl (HsLookSliders *self)
{
  return &self->cdl;
}

void
hs_look_sliders_set_cdl (HsLookSliders *self, const HsCdl *cdl)
{
  self->cdl = *cdl;
  show_rows (self);
}

static void
hs_look_sliders_class_init (HsLookSlidersClass *klass)
{
  g_signal_new ("changed", HS_TYPE_LOOK_SLIDERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 0);
  g_signal_new ("refused", HS_TYPE_LOOK_SLIDERS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void
hs_look_sliders_init (HsLookSliders *self)
{
  gtk_widget_add_css_class (GTK_WIDGET (self), "cdl");
  gtk_grid_set_column_spacing (GTK_GRID (self), 2);
  for (size_t i = 0; i < G_N_ELEMENTS (terms); i++)
    for (int32_t channel = -1; channel < (terms[i].count > 1 ? 3 : 0); channel++)
      add_row (self, &terms[i], channel);
}
