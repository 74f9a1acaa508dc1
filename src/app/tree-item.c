#include "app/tree-item.h"

#include "app/widgets.h"
#include "base/error.h"
#include "meta/format.h"

#define TOOLTIP_CHARACTERS 400

G_DEFINE_FINAL_TYPE (HsTreeItem, hs_tree_item, G_TYPE_OBJECT)

static guint changed_signal;

static void
content_clear (HsItemContent *content)
{
  g_free (content->elsewhere);
  g_free (content->name);
  g_free (content->text);
  g_free (content->edit_text);
  g_free (content->saved_text);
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
  return g_strcmp0 (a->name, b->name) == 0 && g_strcmp0 (a->text, b->text) == 0
         && g_strcmp0 (a->elsewhere, b->elsewhere) == 0 && a->why_locked == b->why_locked
         && a->expandable == b->expandable && a->expanded == b->expanded && a->changed == b->changed
         && a->removed == b->removed && a->varies == b->varies && a->plottable == b->plottable;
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
  g_autofree char *old_draft = self->draft; /* the arguments may be these */
  g_autofree char *old_refusal = self->refusal;

  self->draft = g_strdup (draft);
  self->refusal = g_strdup (refusal);
  g_signal_emit (self, changed_signal, 0);
}

char *
hs_tree_item_edit_text (const HsTreeItem *self)
{
  if (self->content.blank)
    return NULL;
  if (self->content.kind == HS_ITEM_ATTRIBUTE && !self->content.property->unset)
    return hs_attribute_to_edit_text (self->content.property->attribute);
  return g_strdup (self->content.edit_text);
}

char *
hs_tree_item_copy_text (const HsTreeItem *self)
{
  const HsProperty *property = self->content.property;
  const gboolean is_text = self->content.kind == HS_ITEM_ATTRIBUTE
                           && property->attribute->type == HS_TYPE_STRING
                           && hs_attribute_is_text (property->attribute);

  /* What is copied from a row that can be edited can be pasted into another. */
  char *text = self->content.why_locked == NULL || is_text ? hs_tree_item_edit_text (self) : NULL;
  return text != NULL ? text : g_strdup (self->content.text);
}

char *
hs_tree_item_tooltip (const HsTreeItem *self)
{
  const HsItemContent *content = &self->content;
  if (content->kind == HS_ITEM_GROUP)
    return NULL;

  g_autofree char *value = hs_text_shorten (g_strdup (content->text), TOOLTIP_CHARACTERS);
  GString *text = g_string_new (NULL);
  g_string_printf (text, "%s: %s\n\n%s", content->name, value, content->property->description);
  if (content->varies)
    g_string_append_printf (
        text, "\n\n%s",
        content->plottable
            ? _ ("It varies along the clip. Click the curve, or press P, to plot it.")
            : _ ("It varies along the clip."));
  if (content->removed)
    g_string_append_printf (text, "\n\n%s",
                            _ ("Saving will remove it. Enter or a double click brings it back."));
  else if (content->saved_text != NULL)
    {
      g_autofree char *saved = hs_text_shorten (g_strdup (content->saved_text), TOOLTIP_CHARACTERS);
      g_string_append (text, "\n\n");
      g_string_append_printf (text, _ ("In the file: %s"), saved);
    }
  else if (content->why_locked != NULL)
    {
      g_autofree char *why = hs_sentence_new (content->why_locked);
      g_string_append_printf (text, "\n\n%s", why);
    }
  return g_string_free (text, FALSE);
}
