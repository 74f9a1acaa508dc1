#include "app/tree-item.h"

#include "app/widgets.h"
#include "jobs/diff.h"
#include "meta/format.h"

#define TOOLTIP_CHARACTERS 400

G_DEFINE_FINAL_TYPE (HsTreeItem, hs_tree_item, G_TYPE_OBJECT)

static guint changed_signal;

static void
content_clear (HsItemContent *content)
{
  g_free (content->elsewhere);
  g_free (content->name);
  hs_cell_clear (&content->cells[0]);
  hs_cell_clear (&content->cells[1]);
  g_clear_pointer (&content->property, hs_property_unref);
}

static void
finalize (GObject *object)
{
  HsTreeItem *self = HS_TREE_ITEM (object);

  content_clear (&self->content);
  g_free (self->key);
  g_free (self->draft);
  g_free (self->refusal);
  G_OBJECT_CLASS (hs_tree_item_parent_class)->finalize (object);
}

static void
hs_tree_item_class_init (HsTreeItemClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = finalize;
  changed_signal = g_signal_new ("changed", HS_TYPE_TREE_ITEM, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void
hs_tree_item_init (HsTreeItem *self)
{
}

HsTreeItem *
hs_tree_item_new (const char *key)
{
  HsTreeItem *self = g_object_new (HS_TYPE_TREE_ITEM, NULL);

  self->key = g_strdup (key);
  return self;
}

static gboolean
looks_same (const HsItemContent *a, const HsItemContent *b)
{
  return g_strcmp0 (a->name, b->name) == 0 && hs_cell_looks_same (&a->cells[0], &b->cells[0])
         && hs_cell_looks_same (&a->cells[1], &b->cells[1])
         && g_strcmp0 (a->elsewhere, b->elsewhere) == 0 && a->paired == b->paired
         && a->differs == b->differs && a->expandable == b->expandable
         && a->expanded == b->expanded;
}

void
hs_tree_item_set_content (HsTreeItem *self, HsItemContent content)
{
  const gboolean same = looks_same (&self->content, &content);

  content_clear (&self->content);
  self->content = content;
  if (!same)
    g_signal_emit (self, changed_signal, 0);
}

void
hs_tree_item_set_draft (HsTreeItem *self, const char *draft, const char *refusal)
{
  G_GNUC_UNUSED g_autofree char *old_draft = self->draft; /* the arguments may be these */
  G_GNUC_UNUSED g_autofree char *old_refusal = self->refusal;

  self->draft = g_strdup (draft);
  self->refusal = g_strdup (refusal);
  g_signal_emit (self, changed_signal, 0);
}

const HsCell *
hs_tree_item_plotted_cell (const HsTreeItem *self, size_t column)
{
  const HsCell *chosen = hs_tree_item_cell (self, column);
  const HsCell *other = hs_tree_item_cell (self, !column);

  if (other->plottable && (!chosen->plottable || (other->varies && !chosen->varies)))
    return other;
  return chosen->plottable ? chosen : NULL;
}

char *
hs_tree_item_edit_text (const HsTreeItem *self, size_t column)
{
  const HsCell *cell = hs_tree_item_cell (self, column);

  if (cell->blank || self->content.kind != HS_ITEM_ATTRIBUTE)
    return g_strdup (cell->blank ? NULL : cell->edit_text);
  if (cell->property == NULL)
    return g_strdup ("");
  return cell->property->unset ? NULL : hs_attribute_to_edit_text (cell->property->attribute);
}

char *
hs_tree_item_copy_text (const HsTreeItem *self, size_t column)
{
  const HsCell *cell = hs_tree_item_cell (self, column);

  if (cell->property == NULL || cell->blank)
    return NULL;

  const HsAttribute *attribute = cell->property->attribute;
  /* Bytes are shown abridged. */
  if (self->content.of_file)
    return attribute->type == HS_TYPE_UNKNOWN ? hs_text_hex (attribute->data, attribute->size)
                                              : g_strdup (cell->text);

  const gboolean is_text = self->content.kind == HS_ITEM_ATTRIBUTE
                           && attribute->type == HS_TYPE_STRING && hs_attribute_is_text (attribute);
  const gboolean editable =
      cell->why_locked == NULL || hs_tree_item_cell (self, !column)->why_locked == NULL;

  /* What is copied from a row that can be edited can be pasted into another, or into its other
   * column. */
  char *text = editable || is_text ? hs_tree_item_edit_text (self, column) : NULL;
  return text != NULL ? text : g_strdup (cell->text);
}

static void
append_value (GString *text, const char *title, const HsCell *cell)
{
  g_autofree char *value = hs_text_shorten (g_strdup (cell->text), TOOLTIP_CHARACTERS);

  g_string_append_printf (text, "%s: %s", title,
                          cell->property != NULL || cell->blank ? value : _ ("(absent)"));
}

static void
append_pair (GString *text, const HsItemContent *content)
{
  const HsCell *cells = content->cells;
  g_autofree char *hidden =
      content->differs && content->kind == HS_ITEM_ATTRIBUTE
          ? hs_properties_hidden_difference (hs_cell_value (&cells[0]), hs_cell_value (&cells[1]))
          : NULL;

  g_string_append (text, content->name);
  for (size_t side = 0; side < 2; side++)
    append_value (g_string_append_c (text, '\n'), hs_diff_side_title (content->eyes, side),
                  &cells[side]);
  if (hidden != NULL)
    g_string_append_printf (text, "\n%s", hidden);
  if (cells[0].inherited)
    g_string_append_printf (text, "\n%s",
                            _ ("The left eye has no value of its own, and takes the right’s."));
}

static void
append_state (GString *text, const HsCell *cell)
{
  if (cell->removed)
    g_string_append_printf (text, "\n\n%s",
                            _ ("Saving will remove it. Enter or a double click brings it back."));
  else if (cell->saved_text != NULL)
    {
      g_autofree char *saved = hs_text_shorten (g_strdup (cell->saved_text), TOOLTIP_CHARACTERS);
      g_string_append (text, "\n\n");
      g_string_append_printf (text, _ ("In the file: %s"), saved);
    }
  else if (cell->why_locked != NULL)
    {
      g_autofree char *why = hs_sentence_new (cell->why_locked);
      g_string_append_printf (text, "\n\n%s", why);
    }
}

char *
hs_tree_item_tooltip (const HsTreeItem *self, size_t column)
{
  const HsItemContent *content = &self->content;
  if (content->kind == HS_ITEM_GROUP)
    return NULL;

  GString *text = g_string_new (NULL);
  if (content->paired)
    append_pair (text, content);
  else
    append_value (text, content->name, &content->cells[0]);
  g_string_append_printf (text, "\n\n%s", content->property->description);
  if (content->cells[0].varies || content->cells[1].varies)
    g_string_append_printf (
        text, "\n\n%s",
        hs_tree_item_plotted_cell (self, column) != NULL
            ? _ ("It varies along the clip. Click the curve, or press P, to plot it.")
            : _ ("It varies along the clip."));
  append_state (text, hs_tree_item_cell (self, column));
  return g_string_free (text, FALSE);
}
