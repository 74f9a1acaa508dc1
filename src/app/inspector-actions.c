#include "app/inspector-private.h"
#include "app/tree-row.h"
#include "app/widgets.h"
#include "meta/catalogue.h"

static HsTreeItem *
selected_item (GtkWidget *inspector)
{
  return gtk_single_selection_get_selected_item (HS_INSPECTOR (inspector)->selection);
}

static void
say (HsInspector *self, const char *message)
{
  g_autofree char *sentence = hs_sentence_new (message);
  hs_session_note (self->session, sentence);
}

void
hs_inspector_drop_edit (HsInspector *self)
{
  g_autoptr (HsTreeItem) item = g_steal_pointer (&self->editing);

  g_clear_handle_id (&self->commit_soon, g_source_remove);
  g_clear_pointer (&self->edit_start, g_free);
  g_free ((char *) self->edit.name);
  g_free ((char *) self->edit.type_name);
  self->edit = (HsEdit){ 0 };
  if (item == NULL)
    return;
  hs_tree_item_set_draft (item, NULL, NULL);
  hs_session_end_typing (self->session);
}

void
hs_inspector_end_edit (HsInspector *self)
{
  const gboolean was_editing = self->editing != NULL;

  hs_inspector_drop_edit (self);
  if (was_editing)
    hs_inspector_update (self);
}

/* For a value that only the other column has had so far. */
static const char *
type_to_add (const HsTreeItem *item)
{
  const gboolean absent = hs_tree_item_cell (item, item->draft_column)->property == NULL;
  const HsAttribute *model = item->content.property->attribute;

  return absent && hs_catalogue_find (model->name) == NULL ? model->type_name : NULL;
}

static gboolean
commit_to (HsInspector *self, gboolean one_eye, gboolean focus_on_refusal)
{
  g_autoptr (GError) error = NULL;
  HsTreeItem *item = self->editing;

  /* Text that was only looked at must not round the stored value. */
  if (item != NULL && strcmp (item->draft, self->edit_start) != 0)
    {
      const char *name = self->edit.name;
      HsEdit edit = self->edit;

      edit.text = item->draft;
      edit.keep_left = one_eye && hs_tree_item_cell (item, item->draft_column)->shared;
      if (!hs_session_edit (self->session, edit, &error))
        {
          g_autofree char *refusal = hs_refusal_new (error, name);
          item->wants_focus = focus_on_refusal;
          hs_tree_item_set_draft (item, item->draft, refusal);
          return FALSE;
        }
    }
  hs_inspector_end_edit (self);
  return TRUE;
}

static gboolean
commit (HsInspector *self, gboolean focus_on_refusal)
{
  return commit_to (self, FALSE, focus_on_refusal);
}

gboolean
hs_inspector_finish_edit (HsInspector *self)
{
  if (commit (self, TRUE))
    return TRUE;

  /* The field may be scrolled or folded out of sight. */
  g_autofree char *message =
      g_strdup_printf ("%s: %s", self->editing->content.property->name, self->editing->refusal);
  hs_session_note (self->session, message);
  return FALSE;
}

gboolean
hs_inspector_leave_edit (HsInspector *self)
{
  if (self->editing != NULL && self->editing->refusal != NULL)
    hs_inspector_end_edit (self);
  return hs_inspector_finish_edit (self);
}

static void
commit_edit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  commit_to (HS_INSPECTOR (widget), strcmp (action, "tree.commit-one-eye") == 0, TRUE);
}

static void
commit_if_left (void *data)
{
  HsInspector *self = data;
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self)));
  GtkWidget *row = hs_tree_row_find (self->list, self->editing);
  GtkWidget *focus = window != NULL ? gtk_window_get_focus (window) : NULL;

  /* Going to another window, or to the entry's own menu, leaves the edit open. */
  self->commit_soon = 0;
  if (focus != NULL && (row == NULL || !gtk_widget_is_ancestor (focus, row)))
    commit (self, FALSE);
}

static void
commit_soon (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);

  if (self->commit_soon == 0)
    self->commit_soon = g_idle_add_once (commit_if_left, self);
}

static void
toggle (GtkWidget *widget, const char *action, GVariant *parameter)
{
  g_autoptr (HsTreeItem) item =
      selected_item (widget) != NULL ? g_object_ref (selected_item (widget)) : NULL;
  const gboolean either_way = strcmp (action, "tree.toggle") == 0;

  if (item != NULL && item->content.expandable && hs_inspector_leave_edit (HS_INSPECTOR (widget)))
    hs_tree_set_expanded (HS_INSPECTOR (widget)->tree, item,
                          either_way ? !item->content.expanded
                                     : strcmp (action, "tree.expand") == 0);
}

/* Beside two values the arrows first cross to the other, and then open or close the row. */
static void
go_sideways (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);
  const HsTreeItem *item = selected_item (widget);
  const size_t column = strcmp (action, "tree.right") == 0;

  if (item != NULL && item->content.paired && self->column != column)
    hs_inspector_set_column (self, column);
  else
    toggle (widget, column == 1 ? "tree.expand" : "tree.collapse", NULL);
}

static void
choose_column (GtkWidget *widget, const char *action, GVariant *parameter)
{
  hs_inspector_set_column (HS_INSPECTOR (widget), g_variant_get_uint32 (parameter) > 0);
}

static void
change (HsInspector *self, HsEditKind kind, const char *target, uint32_t part)
{
  g_autofree char *name = g_strdup (target);
  g_autoptr (GError) error = NULL;

  hs_session_play (self->session, 0);
  if (!hs_inspector_leave_edit (self))
    return;
  hs_session_choose_part (self->session, part);
  if (!hs_session_edit (self->session, (HsEdit){ kind, .name = name }, &error))
    say (self, error->message);
}

static void
begin_edit (HsInspector *self, HsTreeItem *item, const char *text)
{
  const HsCell *cell = hs_tree_item_cell (item, self->column);

  item->draft_column = self->column;
  self->edit =
      (HsEdit){ item->content.kind == HS_ITEM_FIELD ? HS_EDIT_SET_FIELD : HS_EDIT_SET,
                .name = g_strdup (cell->target), g_strdup (type_to_add (item)), cell->field };
  hs_session_choose_part (self->session, cell->part);
  hs_session_begin_typing (self->session);
  self->edit_start = g_strdup (text);
  self->editing = g_object_ref (item);
  item->wants_focus = TRUE;
  hs_tree_item_set_draft (item, text, NULL);
}

static void
edit (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);
  g_autoptr (HsTreeItem) item =
      selected_item (widget) != NULL ? g_object_ref (selected_item (widget)) : NULL;

  if (item == NULL || item == self->editing || !hs_inspector_leave_edit (self))
    return;
  if (item->content.kind != HS_ITEM_GROUP)
    hs_session_play (self->session, 0);

  const HsCell *cell = hs_tree_item_cell (item, self->column);
  const HsCell *owner = cell->inherited ? hs_tree_item_cell (item, HS_EYE_RIGHT) : cell;
  g_autofree char *text = hs_tree_item_edit_text (item, self->column);
  if (item->content.kind == HS_ITEM_GROUP)
    toggle (widget, "tree.toggle", NULL);
  else if (cell->removed)
    change (self, HS_EDIT_RESTORE, owner->target, owner->part);
  else if (cell->why_locked != NULL)
    say (self, cell->why_locked);
  else if (text == NULL)
    say (self, item->content.kind == HS_ITEM_FIELD
                   ? _ ("This part cannot be typed by itself. Edit the whole value.")
                   : _ ("This value cannot be typed. It can only be removed."));
  else
    begin_edit (self, item, text);
}

static void
remove_attribute (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);
  const HsTreeItem *item = selected_item (widget);

  if (item == NULL || item->content.kind != HS_ITEM_ATTRIBUTE)
    return;

  /* A row with one value has only that to remove. */
  const HsCell *cell = hs_tree_item_cell (item, self->column);
  if (cell->property == NULL && !cell->blank)
    cell = hs_tree_item_cell (item, !self->column);

  if (cell->removed || cell->property == NULL)
    return;
  if (cell->inherited)
    say (self,
         _ ("The left eye has no value of its own. Remove the right’s to take it from both."));
  else if (cell->target == NULL || hs_session_shown (self->session)->editor == NULL)
    say (self, cell->why_locked);
  else
    change (self, HS_EDIT_REMOVE, cell->target, cell->part);
}

/* A second time closes the plot. */
static void
plot (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);
  const HsTreeItem *item = selected_item (widget);
  const HsClip *clip = hs_session_listing (self->session)->clip;

  if (item == NULL || item->content.kind == HS_ITEM_GROUP)
    return;

  const HsCell *cell = hs_tree_item_plotted_cell (item, self->column);
  if (item->content.of_file)
    say (self, _ ("This is the same for the whole file, so there is nothing to plot."));
  else if (cell == NULL)
    say (self, _ ("Only a single number can be plotted."));
  else if (clip == NULL || hs_clip_length (clip) < 2)
    say (self, _ ("A plot needs a clip of several frames."));
  else
    {
      g_autofree char *name = g_strdup (cell->property->attribute->name);
      const uint32_t part = cell->inherited ? hs_session_shown (self->session)->part : cell->part;
      const gboolean is_open = g_strcmp0 (hs_session_plotted (self->session), name) == 0
                               && part == hs_session_shown (self->session)->part;

      hs_session_choose_part (self->session, part);
      hs_session_plot (self->session, is_open ? NULL : name);
    }
}

/* A part of a value pins the whole of it. */
static void
pin (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const HsTreeItem *item = selected_item (widget);

  if (item == NULL || item->content.kind == HS_ITEM_GROUP)
    return;

  g_autofree char *name = hs_text_printable (item->content.property->attribute->name);
  gtk_widget_activate_action (widget, "win.toggle-pin", "s", name);
}

static char *
copy_name (const HsTreeItem *item, size_t column)
{
  const HsProperty *own = hs_tree_item_cell (item, column)->property;
  return g_strdup (own != NULL ? own->name : item->content.property->name);
}

static void
copy (GtkWidget *widget, const char *action, GVariant *parameter)
{
  const HsTreeItem *item = selected_item (widget);
  g_autofree char *text = NULL;

  if (strcmp (action, "tree.copy-all") == 0)
    text = hs_tree_to_text (HS_INSPECTOR (widget)->tree);
  else if (item != NULL && item->content.kind != HS_ITEM_GROUP)
    text = strcmp (action, "tree.copy-name") == 0
               ? copy_name (item, HS_INSPECTOR (widget)->column)
               : hs_tree_item_copy_text (item, HS_INSPECTOR (widget)->column);
  if (text == NULL)
    return;
  gdk_clipboard_set_text (gtk_widget_get_clipboard (widget), text);
  hs_session_note (HS_INSPECTOR (widget)->session, _ ("Copied"));
}

/* The parameter is how far along the row the menu points. */
static void
show_menu (GtkWidget *widget, const char *action, GVariant *parameter)
{
  HsInspector *self = HS_INSPECTOR (widget);
  GtkWidget *row = hs_tree_row_find (self->list, selected_item (widget));
  graphene_rect_t bounds;

  if (row == NULL || !gtk_widget_compute_bounds (row, widget, &bounds))
    return;
  if (self->popover == NULL)
    {
      self->popover = GTK_POPOVER (gtk_popover_menu_new_from_model (self->row_menu));
      gtk_popover_set_has_arrow (self->popover, FALSE);
      gtk_widget_set_parent (GTK_WIDGET (self->popover), widget);
    }
  gtk_popover_set_pointing_to (
      self->popover, &(GdkRectangle){ (int) (bounds.origin.x + g_variant_get_double (parameter)),
                                      (int) bounds.origin.y, 1, (int) bounds.size.height });
  gtk_popover_popup (self->popover);
}

void
hs_inspector_class_install_actions (GtkWidgetClass *widget_class)
{
  static const struct
  {
    const char *name;
    GtkWidgetActionActivateFunc activate;
    const char *parameter;
  } actions[] = {
    { "tree.edit", edit },
    { "tree.commit", commit_edit },
    { "tree.commit-one-eye", commit_edit },
    { "tree.commit-soon", commit_soon },
    { "tree.remove", remove_attribute },
    { "tree.plot", plot },
    { "tree.pin", pin },
    { "tree.toggle", toggle },
    { "tree.expand", toggle },
    { "tree.collapse", toggle },
    { "tree.left", go_sideways },
    { "tree.right", go_sideways },
    { "tree.column", choose_column, "u" },
    { "tree.copy", copy },
    { "tree.copy-name", copy },
    { "tree.copy-all", copy },
    { "tree.menu", show_menu, "d" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (actions); i++)
    gtk_widget_class_install_action (widget_class, actions[i].name, actions[i].parameter,
                                     actions[i].activate);
}

static gboolean
cancel_edit (GtkWidget *list, GVariant *arguments, void *inspector)
{
  HsInspector *self = inspector;

  if (self->editing != NULL)
    hs_inspector_end_edit (self);
  else
    gtk_widget_activate_action (list, "win.focus-picture", NULL);
  return TRUE;
}

static gboolean
go_to_results (GtkWidget *search, GVariant *arguments, void *unused)
{
  g_signal_emit_by_name (search, "activate");
  return TRUE;
}

static void
add_shortcut (void *widget, guint keyval, GtkShortcutFunc func, void *data)
{
  GtkEventController *controller = gtk_shortcut_controller_new ();

  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (controller),
      gtk_shortcut_new (gtk_keyval_trigger_new (keyval, 0),
                        gtk_callback_action_new (func, data, NULL)));
  gtk_widget_add_controller (widget, controller);
}

void
hs_inspector_add_shortcuts (HsInspector *self)
{
  static const HsKey keys[] = {
    { "F2", "tree.edit" },
    { "p", "tree.plot" },
    { "<Shift>p", "tree.pin" },
    { "space", "win.toggle-play" },
    { "Delete|KP_Delete", "tree.remove" },
    { "Right", "tree.right" },
    { "Left", "tree.left" },
    { "<Shift>Return|<Shift>KP_Enter", "tree.commit-one-eye", TRUE },
    { "<Control>c", "tree.copy" },
    { "<Control><Shift>c", "tree.copy-all" },
    { "Menu|<Shift>F10", "tree.menu(100.0)" },
  };

  hs_widget_add_keys (GTK_WIDGET (self->list), keys, G_N_ELEMENTS (keys));
  add_shortcut (self->list, GDK_KEY_Escape, cancel_edit, self);
  add_shortcut (self->search, GDK_KEY_Down, go_to_results, NULL);
}
