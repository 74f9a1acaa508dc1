#include "app/tree-row.h"

#include "app/widgets.h"
#include "base/error.h"
#include "meta/catalogue.h"

#define LABEL_CHARACTERS 200
#define INDENT 12
#define NAME_COLUMN 178
#define PAIRED_NAME_COLUMN 140 /* the headings in inspector.ui follow it */
#define SIGN_WIDTH 12
#define VARIES_WIDTH 22
#define DIFFERING_LINES 3

struct _HsTreeRow
{
  GtkBox parent_instance;
  GtkBox *line;
  GtkImage *expander;
  GtkLabel *name_label;
  GtkLabel *value_labels[2]; /* the second and the sign are made when the row is first paired */
  GtkLabel *sign_label;
  GtkLabel *varies_label;
  GtkImage *mark;
  GtkBox *value_box;

  /* Made when the row is first edited: entries are slow to build, and most rows never need one. */
  GtkEntry *entry;
  GtkBox *entry_line; /* has the entry under two values, where either column is too narrow */
  GtkLabel *scope_label;
  GtkWidget *one_eye_button;
  GtkLabel *refusal_label;
  GtkLabel *elsewhere_label;

  GtkListItem *list_item;
  HsTreeItem *item;
  gboolean updating;
};

G_DEFINE_FINAL_TYPE (HsTreeRow, hs_tree_row, GTK_TYPE_BOX)

static void *
append (GtkBox *box, GtkWidget *child, const char *css_class)
{
  gtk_widget_add_css_class (child, css_class);
  gtk_box_append (box, child);
  return child;
}

static void
act (HsTreeRow *self, const char *action)
{
  gtk_widget_activate_action (GTK_WIDGET (self), action, NULL);
}

static void
on_typed (HsTreeRow *self)
{
  if (!self->updating && self->item != NULL && self->item->draft != NULL)
    hs_tree_item_set_draft (self->item, gtk_editable_get_text (GTK_EDITABLE (self->entry)), NULL);
}

static void
on_entry_activated (HsTreeRow *self)
{
  act (self, "tree.commit");
}

static void
on_entry_left (HsTreeRow *self)
{
  if (!self->updating && self->item != NULL && self->item->draft != NULL)
    act (self, "tree.commit-soon");
}

static void
make_entry (HsTreeRow *self)
{
  GtkEventController *focus = gtk_event_controller_focus_new ();

  self->entry = g_object_new (GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 4, NULL);
  self->refusal_label = g_object_new (GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode",
                                      PANGO_WRAP_WORD_CHAR, "xalign", 0.0, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->refusal_label), "refusal");
  gtk_box_prepend (self->value_box, GTK_WIDGET (self->entry));
  self->entry_line =
      append (GTK_BOX (self), gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 6), "entry-line");
  self->scope_label = append (self->entry_line, gtk_label_new (NULL), "scope");
  self->one_eye_button =
      append (self->entry_line,
              g_object_new (
                  GTK_TYPE_BUTTON, "label", _ ("Right Only"), "action-name", "tree.commit-one-eye",
                  "focus-on-click", FALSE, "tooltip-text",
                  _ ("Change the right eye, and let the left keep its value (Shift+Enter)"), NULL),
              "one-eye");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->refusal_label));
  self->elsewhere_label =
      g_object_new (GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, "xalign", 0.0, NULL);
  gtk_widget_add_css_class (GTK_WIDGET (self->elsewhere_label), "elsewhere");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->elsewhere_label));
  gtk_accessible_update_relation (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_RELATION_LABELLED_BY,
                                  self->name_label, NULL, GTK_ACCESSIBLE_RELATION_ERROR_MESSAGE,
                                  self->refusal_label, -1);
  g_signal_connect_swapped (self->entry, "changed", G_CALLBACK (on_typed), self);
  g_signal_connect_swapped (self->entry, "activate", G_CALLBACK (on_entry_activated), self);
  g_signal_connect_swapped (focus, "leave", G_CALLBACK (on_entry_left), self);
  gtk_widget_add_controller (GTK_WIDGET (self->entry), focus);
}

static void
place_entry (HsTreeRow *self)
{
  const HsTreeItem *item = self->item;
  const HsCell *cell = hs_tree_item_cell (item, item->draft_column);
  GtkBox *box = item->content.paired ? self->entry_line : self->value_box;
  GtkWidget *parent = gtk_widget_get_parent (GTK_WIDGET (self->entry));

  gtk_widget_set_visible (GTK_WIDGET (self->entry_line),
                          item->draft != NULL && item->content.paired);
  gtk_label_set_text (self->scope_label, cell->scope);
  gtk_widget_set_visible (self->one_eye_button, cell->shared);
  if (parent == GTK_WIDGET (box))
    return;

  g_autoptr (GtkWidget) entry = g_object_ref (GTK_WIDGET (self->entry));
  self->item->wants_focus |=
      item->draft != NULL && (gtk_widget_get_state_flags (entry) & GTK_STATE_FLAG_FOCUS_WITHIN);
  gtk_box_remove (GTK_BOX (parent), entry);
  gtk_box_insert_child_after (box, entry,
                              item->content.paired ? GTK_WIDGET (self->scope_label) : NULL);
}

static void
update_entry (HsTreeRow *self)
{
  HsTreeItem *item = self->item;

  if (item->draft == NULL && self->entry == NULL)
    return;
  if (self->entry == NULL)
    make_entry (self);

  /* The keyboard stays in the list when the entry goes. */
  if (item->draft == NULL
      && (gtk_widget_get_state_flags (GTK_WIDGET (self->entry)) & GTK_STATE_FLAG_FOCUS_WITHIN))
    gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)),
                        gtk_widget_get_parent (GTK_WIDGET (self)));
  place_entry (self);
  gtk_widget_set_visible (GTK_WIDGET (self->entry), item->draft != NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->refusal_label), item->refusal != NULL);
  gtk_label_set_text (self->refusal_label, item->refusal);
  hs_widget_set_class (self->entry, "error", item->refusal != NULL);

  g_autofree char *elsewhere = item->draft != NULL && item->content.elsewhere != NULL
                                   ? g_strdup_printf (_ ("For %s"), item->content.elsewhere)
                                   : NULL;
  gtk_label_set_text (self->elsewhere_label, elsewhere);
  gtk_widget_set_visible (GTK_WIDGET (self->elsewhere_label), elsewhere != NULL);
  if (item->draft == NULL)
    return;

  const HsAttribute *attribute = item->content.property->attribute;
  gtk_entry_set_placeholder_text (
      self->entry, item->content.kind == HS_ITEM_ATTRIBUTE
                       ? hs_known_example (hs_catalogue_find (attribute->name), attribute->type)
                       : NULL);
  if (strcmp (gtk_editable_get_text (GTK_EDITABLE (self->entry)), item->draft) != 0)
    gtk_editable_set_text (GTK_EDITABLE (self->entry), item->draft);
  if (item->wants_focus && gtk_widget_get_root (GTK_WIDGET (self)) != NULL)
    {
      item->wants_focus = FALSE;
      gtk_widget_grab_focus (GTK_WIDGET (self->entry));
    }
}

static void
strike_out (GtkLabel *label, gboolean struck)
{
  g_autoptr (PangoAttrList) attributes = struck ? pango_attr_list_new () : NULL;

  if (struck)
    pango_attr_list_insert (attributes, pango_attr_strikethrough_new (TRUE));
  gtk_label_set_attributes (label, attributes);
}

static GtkLabel *
append_value_label (HsTreeRow *self)
{
  return append (self->value_box,
                 g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END,
                               "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL),
                 "numeric");
}

/* Beside two values the curve takes its room from the name, so that the columns stay in line. */
static void
arrange (HsTreeRow *self, gboolean paired, gboolean differs)
{
  if ((paired || differs) && self->sign_label == NULL)
    {
      self->value_labels[1] = append_value_label (self);
      gtk_widget_add_css_class (GTK_WIDGET (self->value_labels[0]), "first");
      gtk_widget_add_css_class (GTK_WIDGET (self->value_labels[1]), "second");
      self->sign_label = append (
          self->line, g_object_new (GTK_TYPE_LABEL, "width-request", SIGN_WIDTH, NULL), "sign");
      gtk_box_reorder_child_after (self->line, GTK_WIDGET (self->sign_label),
                                   GTK_WIDGET (self->name_label));
    }
  if (self->sign_label == NULL)
    return;

  GtkWidget *leader = paired ? GTK_WIDGET (self->name_label) : GTK_WIDGET (self->value_box);
  if (gtk_widget_get_prev_sibling (GTK_WIDGET (self->varies_label)) != leader)
    gtk_box_reorder_child_after (self->line, GTK_WIDGET (self->varies_label), leader);
  gtk_box_set_homogeneous (self->value_box, paired);
  gtk_label_set_text (self->sign_label, differs ? "≠" : "");
  gtk_widget_set_visible (GTK_WIDGET (self->sign_label), paired || differs);
  gtk_widget_set_visible (GTK_WIDGET (self->value_labels[1]), paired);
  hs_widget_set_class (self, "paired", paired);
  hs_widget_set_class (self, "differs", differs);
}

static void
update_value (GtkLabel *label, const HsItemContent *content, const HsCell *cell)
{
  g_autofree char *text =
      hs_text_shorten (g_strdup (cell->text != NULL ? cell->text : ""), LABEL_CHARACTERS);
  /* Cut to a narrow column, two long values would read the same. */
  const gboolean wraps = content->paired && content->differs;

  gtk_label_set_text (label, text);
  gtk_label_set_single_line_mode (label, !wraps);
  gtk_label_set_wrap (label, wraps);
  gtk_label_set_lines (label, wraps ? DIFFERING_LINES : -1);
  gtk_label_set_max_width_chars (label, content->paired ? 1 : -1);
  strike_out (label, cell->removed);
  hs_widget_set_class (label, "changed", cell->changed);
  hs_widget_set_class (label, "inherited", cell->inherited);
  hs_widget_set_class (label, "dim-label", cell->property == NULL || cell->property->unset);
}

/* The focus is on the list's own widget around the row. */
static void
update_accessible (HsTreeRow *self)
{
  const HsItemContent *content = &self->item->content;
  GtkAccessible *holder = GTK_ACCESSIBLE (gtk_widget_get_parent (GTK_WIDGET (self)));
  g_autofree char *name =
      g_strjoin (" ", content->name, gtk_label_get_text (self->value_labels[0]),
                 content->paired && content->differs ? "≠" : NULL,
                 content->paired ? gtk_label_get_text (self->value_labels[1]) : NULL, NULL);

  if (holder == NULL)
    return;
  gtk_accessible_update_property (holder, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
  gtk_accessible_update_state (
      holder, GTK_ACCESSIBLE_STATE_EXPANDED,
      content->expandable ? content->expanded : GTK_ACCESSIBLE_VALUE_UNDEFINED, -1);
}

static void
update (HsTreeRow *self)
{
  const HsItemContent *content = &self->item->content;
  const HsCell *first = hs_tree_item_cell (self->item, 0);
  const HsCell *second = hs_tree_item_cell (self->item, 1);
  const gboolean group = content->kind == HS_ITEM_GROUP;
  const int32_t indent = content->kind == HS_ITEM_FIELD ? 2 * INDENT : group ? 0 : INDENT / 2;
  const gboolean read_only = first->why_locked != NULL && second->why_locked != NULL;
  const gboolean changed = first->changed || second->changed;
  const gboolean varies = first->varies || second->varies;
  const int32_t name_width =
      content->paired ? PAIRED_NAME_COLUMN - (varies ? VARIES_WIDTH + 2 : 0) : NAME_COLUMN;

  self->updating = TRUE;
  arrange (self, content->paired, content->differs);
  gtk_widget_set_margin_start (GTK_WIDGET (self->expander), indent);
  gtk_image_set_from_icon_name (self->expander, !content->expandable ? NULL
                                                : content->expanded  ? "pan-down-symbolic"
                                                                     : "pan-end-symbolic");
  gtk_label_set_text (self->name_label, content->name);
  gtk_label_set_max_width_chars (self->name_label, group ? -1 : 1);
  gtk_widget_set_size_request (GTK_WIDGET (self->name_label), name_width - indent, -1);
  strike_out (self->name_label, (first->removed || second->removed) && hs_cell_value (first) == NULL
                                    && hs_cell_value (second) == NULL);
  update_value (self->value_labels[0], content, first);
  if (content->paired)
    update_value (self->value_labels[1], content, second);
  gtk_widget_set_visible (GTK_WIDGET (self->value_labels[0]),
                          self->item->draft == NULL || content->paired);
  gtk_image_set_from_icon_name (self->mark, changed     ? "media-record-symbolic"
                                            : group     ? NULL
                                            : read_only ? "changes-prevent-symbolic"
                                                        : "document-edit-symbolic");
  gtk_widget_set_visible (GTK_WIDGET (self->varies_label), varies);
  hs_widget_set_class (self->varies_label, "dim-label",
                       hs_tree_item_plotted_cell (self->item, 0) == NULL);
  hs_widget_set_class (self, "group", group);
  hs_widget_set_class (self, "of-file", content->of_file);
  hs_widget_set_class (self, "changed", changed);
  update_entry (self);
  update_accessible (self);
  self->updating = FALSE;
}

static gboolean
holds (HsTreeRow *self, void *child, double x, double y)
{
  graphene_rect_t bounds;

  return gtk_widget_get_visible (child)
         && gtk_widget_compute_bounds (child, GTK_WIDGET (self), &bounds)
         && x >= bounds.origin.x - 4 && x <= bounds.origin.x + bounds.size.width + 4;
}

/* -1 beside the values. The pencil stands for the nearest one that can be edited. */
static int32_t
column_at (HsTreeRow *self, double x, double y)
{
  if (!self->item->content.paired)
    return -1;
  if (holds (self, self->value_labels[1], x - 4, y) && !holds (self, self->mark, x, y))
    return 1;
  if (holds (self, self->mark, x, y))
    return self->item->content.cells[1].why_locked == NULL;
  return holds (self, self->value_labels[0], x - 4, y) ? 0 : -1;
}

static void
on_pressed (HsTreeRow *self, int n_presses, double x, double y, GtkGestureSingle *gesture)
{
  if (self->item == NULL || self->item->draft != NULL)
    return;

  const HsItemContent *content = &self->item->content;
  const gboolean menu = gtk_gesture_single_get_current_button (gesture) == GDK_BUTTON_SECONDARY;
  const gboolean toggle =
      content->kind == HS_ITEM_GROUP || (content->expandable && holds (self, self->expander, x, y));
  const gboolean plot =
      hs_tree_item_plotted_cell (self->item, 0) != NULL && holds (self, self->varies_label, x, y);
  const int32_t column = column_at (self, x, y);

  if (column >= 0)
    gtk_widget_activate_action (GTK_WIDGET (self), "tree.column", "u", (guint) column);
  /* The list's own handling of a double click would take the keyboard back from the entry. */
  if (!menu && !toggle && !plot && n_presses < 2 && !holds (self, self->mark, x, y))
    return;

  gtk_gesture_set_state (GTK_GESTURE (gesture), GTK_EVENT_SEQUENCE_CLAIMED);
  gtk_widget_activate_action (GTK_WIDGET (self), "list.select-item", "(ubb)",
                              gtk_list_item_get_position (self->list_item), FALSE, FALSE);
  gtk_widget_grab_focus (gtk_widget_get_parent (GTK_WIDGET (self)));
  if (menu)
    gtk_widget_activate_action (GTK_WIDGET (self), "tree.menu", "d", x);
  else
    act (self, toggle ? "tree.toggle" : plot ? "tree.plot" : "tree.edit");
}

static size_t
tooltip_column (HsTreeRow *self, double x, double y)
{
  const int32_t column = column_at (self, x, y);
  return column >= 0 ? (size_t) column
                     : self->item->content.cells[0].why_locked != NULL
                           || self->item->content.cells[0].inherited;
}

static gboolean
on_query_tooltip (HsTreeRow *self, int x, int y, gboolean keyboard, GtkTooltip *tooltip)
{
  GtkRoot *root = gtk_widget_get_root (GTK_WIDGET (self));
  GtkWidget *focus = gtk_root_get_focus (root);
  const gboolean menu_is_open = focus != NULL && gtk_widget_get_native (focus) != GTK_NATIVE (root);
  g_autofree char *text = self->item != NULL && self->item->draft == NULL && !menu_is_open
                              ? hs_tree_item_tooltip (self->item, tooltip_column (self, x, y))
                              : NULL;

  gtk_tooltip_set_text (tooltip, text);
  return text != NULL;
}

static void
on_set_up (GtkSignalListItemFactory *factory, GtkListItem *list_item, void *unused)
{
  HsTreeRow *self = g_object_new (HS_TYPE_TREE_ROW, NULL);

  self->list_item = list_item;
  gtk_list_item_set_child (list_item, GTK_WIDGET (self));
}

static void
on_bind (GtkSignalListItemFactory *factory, GtkListItem *list_item, void *unused)
{
  HsTreeRow *self = HS_TREE_ROW (gtk_list_item_get_child (list_item));

  self->item = g_object_ref (gtk_list_item_get_item (list_item));
  g_signal_connect_swapped (self->item, "changed", G_CALLBACK (update), self);
  update (self);
}

static void
on_unbind (GtkSignalListItemFactory *factory, GtkListItem *list_item, void *unused)
{
  HsTreeRow *self = HS_TREE_ROW (gtk_list_item_get_child (list_item));

  g_signal_handlers_disconnect_by_data (self->item, self);
  g_clear_object (&self->item);
}

GtkListItemFactory *
hs_tree_row_factory_new (void)
{
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();

  g_signal_connect (factory, "setup", G_CALLBACK (on_set_up), NULL);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
  g_signal_connect (factory, "unbind", G_CALLBACK (on_unbind), NULL);
  return factory;
}

GtkWidget *
hs_tree_row_find (GtkListView *list, const HsTreeItem *item)
{
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (list)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    {
      GtkWidget *row = gtk_widget_get_first_child (child);
      if (HS_IS_TREE_ROW (row) && HS_TREE_ROW (row)->item == item)
        return row;
    }
  return NULL;
}

static void
hs_tree_row_class_init (HsTreeRowClass *klass)
{
  gtk_widget_class_set_css_name (GTK_WIDGET_CLASS (klass), "treerow");
}

/* Built in code: a list makes hundreds of these, and a template would be parsed for each. */
static void
hs_tree_row_init (HsTreeRow *self)
{
  GtkBox *line = append (GTK_BOX (self), gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 2), "line");
  GtkGesture *click = gtk_gesture_click_new ();

  g_object_set (self, "orientation", GTK_ORIENTATION_VERTICAL, "has-tooltip", TRUE, NULL);
  self->line = line;
  self->expander = append (line, gtk_image_new (), "expander");
  self->name_label = append (
      line, g_object_new (GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_START, NULL),
      "name");
  self->value_box = append (line, g_object_new (GTK_TYPE_BOX, "hexpand", TRUE, NULL), "value");
  self->value_labels[0] = append_value_label (self);
  self->varies_label = append (
      line, g_object_new (GTK_TYPE_LABEL, "label", "∿", "width-request", VARIES_WIDTH, NULL),
      "varies");
  self->mark = append (line, g_object_new (GTK_TYPE_IMAGE, "pixel-size", 12, NULL), "mark");

  gtk_gesture_single_set_button (GTK_GESTURE_SINGLE (click), 0);
  g_signal_connect_swapped (click, "pressed", G_CALLBACK (on_pressed), self);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (click));
  g_signal_connect (self, "query-tooltip", G_CALLBACK (on_query_tooltip), NULL);
}
