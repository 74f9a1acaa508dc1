#include "app/row-stack.h"

#include <math.h>

#define NO_ROW UINT32_MAX

struct _HsRowStack
{
  GtkWidget parent_instance;
  HsRowSource source;
  GtkAdjustment *adjustment;
  GPtrArray *rows; /* the widgets of rows `first` to `end`, and then spare ones */
  uint32_t length;
  uint32_t first;
  uint32_t end;
  int32_t row_height; /* 0 until it has been laid out with a row */
  int32_t height;
  uint32_t to_reveal;
};

enum
{
  PROP_HADJUSTMENT = 1,
  PROP_VADJUSTMENT,
  PROP_HSCROLL_POLICY,
  PROP_VSCROLL_POLICY
};

G_DEFINE_FINAL_TYPE_WITH_CODE (HsRowStack, hs_row_stack, GTK_TYPE_WIDGET,
                               G_IMPLEMENT_INTERFACE (GTK_TYPE_SCROLLABLE, NULL))

static int64_t
offset (HsRowStack *self)
{
  return self->adjustment != NULL ? llround (gtk_adjustment_get_value (self->adjustment)) : 0;
}

/* Turns the widgets round, so that each stays with its row while that is in view. */
static void
follow_rows (HsRowStack *self, int64_t moved)
{
  if (llabs (moved) >= self->rows->len)
    return;
  for (int64_t i = 0; i < moved; i++)
    g_ptr_array_add (self->rows, g_ptr_array_remove_index (self->rows, 0));
  for (int64_t i = 0; i > moved; i--)
    g_ptr_array_insert (self->rows, 0, g_ptr_array_remove_index (self->rows, self->rows->len - 1));
}

/* Before the first layout there is one row, to measure. */
static void
bind_rows (HsRowStack *self, int64_t shift, gboolean always)
{
  const int64_t height = self->row_height;
  const int64_t top = height > 0 ? offset (self) / height : 0;
  const uint32_t end = (uint32_t) MIN (
      height > 0 ? (offset (self) + self->height + height - 1) / height : 1, self->length);
  const uint32_t first = (uint32_t) MIN (top, end);

  if (!always && first == self->first && end == self->end)
    return;
  while (self->rows->len < end - first)
    {
      GtkWidget *row = g_object_new (self->source.row_type, NULL);
      gtk_widget_set_parent (row, GTK_WIDGET (self));
      g_ptr_array_add (self->rows, row);
    }
  follow_rows (self, (int64_t) first - self->first - shift);
  self->first = first;
  self->end = end;
  for (uint32_t i = 0; i < self->rows->len; i++)
    {
      gtk_widget_set_child_visible (self->rows->pdata[i], first + i < end);
      if (first + i < end)
        self->source.bind (self->source.data, self->rows->pdata[i], first + i);
    }
  self->source.view_changed (self->source.data);
}

static void
on_scrolled (HsRowStack *self)
{
  bind_rows (self, 0, FALSE);
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

static void
configure (HsRowStack *self, double value)
{
  const double upper = fmax ((double) self->length * self->row_height, self->height);

  if (self->adjustment == NULL)
    return;
  g_signal_handlers_block_by_func (self->adjustment, on_scrolled, self);
  gtk_adjustment_configure (self->adjustment, value, 0, upper, self->row_height, self->height * 0.9,
                            self->height);
  g_signal_handlers_unblock_by_func (self->adjustment, on_scrolled, self);
}

static void
measure (GtkWidget *widget, GtkOrientation orientation, int for_size, int *minimum, int *natural,
         int *minimum_baseline, int *natural_baseline)
{
  HsRowStack *self = HS_ROW_STACK (widget);

  *minimum = 0;
  if (orientation == GTK_ORIENTATION_HORIZONTAL && self->rows->len > 0)
    gtk_widget_measure (self->rows->pdata[0], orientation, -1, minimum, NULL, NULL, NULL);
  *natural = *minimum;
}

static int32_t
height_of (GtkWidget *row, int width)
{
  int height;

  gtk_widget_measure (row, GTK_ORIENTATION_VERTICAL, width, &height, NULL, NULL, NULL);
  return MAX (height, 1);
}

static void
size_allocate (GtkWidget *widget, int width, int height, int baseline)
{
  HsRowStack *self = HS_ROW_STACK (widget);
  double value = self->adjustment != NULL ? gtk_adjustment_get_value (self->adjustment) : 0;

  const gboolean first_layout = self->row_height == 0 && self->end > self->first;

  self->height = height;
  if (self->end > self->first)
    {
      const int32_t row_height = height_of (self->rows->pdata[0], width);

      if (self->row_height > 0)
        value *= (double) row_height / self->row_height;
      self->row_height = row_height;
    }
  if (self->to_reveal != NO_ROW && self->row_height > 0)
    {
      const double top = (double) self->to_reveal * self->row_height;

      value = fmin (fmax (value, top + self->row_height - height), top);
      self->to_reveal = NO_ROW;
    }
  configure (self, value);
  bind_rows (self, 0, first_layout);

  for (uint32_t position = self->first; position < self->end; position++)
    {
      GtkWidget *row = self->rows->pdata[position - self->first];
      const int64_t y = (int64_t) position * self->row_height - offset (self);

      gtk_widget_size_allocate (
          row,
          &(GtkAllocation){ 0, (int) y, width, MAX (self->row_height, height_of (row, width)) },
          -1);
    }
}

void
hs_row_stack_update (HsRowStack *self, uint32_t length, int64_t shift)
{
  self->length = length;
  /* At the very top, rows that arrive above are let in. */
  if (self->adjustment != NULL)
    configure (self, offset (self) == 0 ? 0
                                        : gtk_adjustment_get_value (self->adjustment)
                                              + (double) (shift * self->row_height));
  bind_rows (self, shift, TRUE);
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

void
hs_row_stack_get_view (HsRowStack *self, uint32_t *first, uint32_t *end)
{
  *first = self->first;
  *end = self->row_height > 0 ? self->end : self->first;
}

void
hs_row_stack_reveal (HsRowStack *self, uint32_t position)
{
  self->to_reveal = position;
  gtk_widget_queue_allocate (GTK_WIDGET (self));
}

double
hs_row_stack_middle_of (HsRowStack *self, uint32_t position)
{
  const double y = (position + 0.5) * self->row_height - (double) offset (self);
  return CLAMP (y, 0, self->height);
}

gboolean
hs_row_stack_row_at (HsRowStack *self, double y, uint32_t *position)
{
  if (self->row_height == 0 || y < 0 || y >= self->height)
    return FALSE;
  *position = (uint32_t) ((offset (self) + (int64_t) y) / self->row_height);
  return *position < self->length;
}

static void
set_adjustment (HsRowStack *self, GtkAdjustment *adjustment)
{
  if (self->adjustment != NULL)
    g_signal_handlers_disconnect_by_data (self->adjustment, self);
  g_clear_object (&self->adjustment);
  if (adjustment == NULL)
    return;
  self->adjustment = g_object_ref_sink (adjustment);
  g_signal_connect_swapped (adjustment, "value-changed", G_CALLBACK (on_scrolled), self);
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  if (id == PROP_VADJUSTMENT)
    set_adjustment (HS_ROW_STACK (object), g_value_get_object (value));
}

/* The other three keep their defaults. */
static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *spec)
{
  if (id == PROP_VADJUSTMENT)
    g_value_set_object (value, HS_ROW_STACK (object)->adjustment);
}

static void
hs_row_stack_dispose (GObject *object)
{
  HsRowStack *self = HS_ROW_STACK (object);

  set_adjustment (self, NULL);
  for (guint i = 0; self->rows != NULL && i < self->rows->len; i++)
    gtk_widget_unparent (self->rows->pdata[i]);
  g_clear_pointer (&self->rows, g_ptr_array_unref);
  G_OBJECT_CLASS (hs_row_stack_parent_class)->dispose (object);
}

static void
hs_row_stack_class_init (HsRowStackClass *stack_class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (stack_class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (stack_class);

  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->dispose = hs_row_stack_dispose;
  g_object_class_override_property (object_class, PROP_HADJUSTMENT, "hadjustment");
  g_object_class_override_property (object_class, PROP_VADJUSTMENT, "vadjustment");
  g_object_class_override_property (object_class, PROP_HSCROLL_POLICY, "hscroll-policy");
  g_object_class_override_property (object_class, PROP_VSCROLL_POLICY, "vscroll-policy");
  widget_class->measure = measure;
  widget_class->size_allocate = size_allocate;
  gtk_widget_class_set_css_name (widget_class, "rowstack");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LIST);
}

static void
hs_row_stack_init (HsRowStack *self)
{
  self->rows = g_ptr_array_new ();
  self->to_reveal = NO_ROW;
  gtk_widget_set_overflow (GTK_WIDGET (self), GTK_OVERFLOW_HIDDEN);
}

HsRowStack *
hs_row_stack_new (const HsRowSource *source)
{
  HsRowStack *self = g_object_new (HS_TYPE_ROW_STACK, NULL);

  self->source = *source;
  return self;
}
