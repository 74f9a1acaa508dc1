#include "app/tree-entries.h"

#include "jobs/diff.h"
#include "meta/format.h"

static gboolean
has_left_attribute (const HsAttributes *attributes)
{
  for (size_t i = 0; i < hs_attributes_length (attributes); i++)
    if (hs_name_without_left (hs_attributes_at (attributes, i)->name) != NULL)
      return TRUE;
  return FALSE;
}

static gboolean
has_eye_in (const HsLayer *layer, uint32_t part)
{
  return layer->stereo && (layer->views[0].part == part || layer->views[1].part == part);
}

/* The inspected part need not be one of the layer on show. */
static HsColumns
find_eyes (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);
  const GPtrArray *layers = hs_document_layers (shown->document);
  HsColumns columns = { HS_COLUMNS_PARTS, TRUE };
  uint32_t layer = shown->layer;

  for (uint32_t i = 0; i < layers->len && !has_eye_in (layers->pdata[layer], shown->part); i++)
    layer = i;
  if (!has_eye_in (layers->pdata[layer], shown->part))
    return (HsColumns){ HS_COLUMNS_ONE };

  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    {
      columns.sides[eye] = hs_side_new (shown->document, layer, NULL, eye);
      columns.sides[eye].attributes = hs_session_attributes (session, columns.sides[eye].part);
    }
  columns.main = columns.sides[HS_EYE_RIGHT].part == shown->part ? HS_EYE_RIGHT : HS_EYE_LEFT;

  const HsAttributes *stored = hs_document_part (shown->document, shown->part)->attributes;
  if (columns.sides[0].part == columns.sides[1].part)
    columns.kind = hs_attributes_have_aces_flag (stored) || has_left_attribute (stored)
                           || has_left_attribute (columns.sides[0].attributes)
                       ? HS_COLUMNS_HEADER
                       : HS_COLUMNS_ALIKE;
  return columns;
}

/* What an export of ARRIRAW would carry, which is in no file. An MXF's frames export their own
 * attributes. */
static gboolean
shows_developed_header (const HsShown *shown)
{
  return shown->for_export && hs_document_arriraw (shown->document) != NULL;
}

HsColumns
hs_columns_find (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);
  const HsPair pair = hs_session_pair (session, HS_EYE_LEFT);

  if (shown->document == NULL || shows_developed_header (shown))
    return (HsColumns){ HS_COLUMNS_ONE };
  if (pair.one_file)
    return find_eyes (session);

  HsColumns columns = {
    HS_COLUMNS_FILES, pair.kind == HS_PAIR_EYES, pair.main, { pair.sides[0], pair.sides[1] }
  };
  HsSide *own = &columns.sides[pair.main];
  HsSide *other = &columns.sides[!pair.main];

  if (own->part != shown->part && other->document != NULL)
    {
      const int32_t part = hs_diff_find_part (shown->document, shown->part, other->document);
      other->part = (uint32_t) MAX (part, 0);
      other->attributes =
          part >= 0 ? hs_document_part (other->document, other->part)->attributes : NULL;
    }
  own->part = shown->part;
  own->attributes = hs_session_attributes (session, shown->part);
  return columns;
}

static void
entry_clear (void *data)
{
  HsEntry *entry = data;

  g_clear_pointer (&entry->leader, hs_property_unref);
  hs_cell_clear (&entry->cells[0]);
  hs_cell_clear (&entry->cells[1]);
  g_free (entry->elsewhere);
}

GArray *
hs_entries_new (void)
{
  GArray *entries = g_array_new (FALSE, FALSE, sizeof (HsEntry));

  g_array_set_clear_func (entries, entry_clear);
  return entries;
}

/* The saved attributes in their order, edited or removed, and then the new ones. */
static GPtrArray *
list_properties (HsSession *session, uint32_t part)
{
  const HsShown *shown = hs_session_shown (session);

  if (shown->editor == NULL)
    return hs_document_properties (shown->document, part);

  const HsAttributes *saved = hs_editor_original_headers (shown->editor)->pdata[part];
  const HsAttributes *edited = hs_session_attributes (session, part);
  g_autoptr (HsAttributes) all = hs_attributes_new ();

  for (size_t i = 0; i < hs_attributes_length (saved); i++)
    {
      const HsAttribute *attribute = hs_attributes_at (saved, i);
      const HsAttribute *current = hs_attributes_find (edited, attribute->name);
      const gboolean shadowed = hs_attributes_find (saved, attribute->name) != attribute;
      hs_attributes_append (all,
                            hs_attribute_ref (current != NULL && !shadowed ? current : attribute));
    }
  for (size_t i = 0; i < hs_attributes_length (edited); i++)
    if (hs_attributes_find (saved, hs_attributes_at (edited, i)->name) == NULL)
      hs_attributes_append (all, hs_attribute_ref (hs_attributes_at (edited, i)));
  return hs_properties_from_attributes (all);
}

static void
compare_with_file (HsCell *cell, const HsEditor *editor)
{
  const HsAttributes *originals = hs_editor_original_headers (editor)->pdata[cell->part];
  const HsAttribute *saved = hs_attributes_find (originals, cell->target);
  const HsAttribute *current =
      hs_attributes_find (hs_editor_headers (editor)->pdata[cell->part], cell->target);

  cell->why_locked = hs_editor_why_locked (editor, cell->part, cell->target);
  cell->changed = !hs_attribute_same_value (saved, current);
  cell->removed = current == NULL && saved != NULL;
  if (cell->changed && saved != NULL)
    {
      cell->saved = hs_attribute_ref (saved);
      cell->saved_text = hs_attribute_to_text (saved, hs_attributes_have_aces_flag (originals));
    }
}

static HsCell
locked_cell (const HsProperty *property, const char *why)
{
  return (HsCell){ property != NULL ? hs_property_ref (property) : NULL,
                   g_strdup (property != NULL ? property->text : HS_ABSENT_TEXT),
                   .why_locked = why };
}

static HsCell
blank_cell (const HsProperty *property, const char *why)
{
  return (HsCell){ property != NULL ? hs_property_ref (property) : NULL, g_strdup (""),
                   .why_locked = why, .blank = TRUE };
}

/* Of the file on show. @property is NULL if it has no @name. */
static HsCell
own_cell (HsSession *session, uint32_t part, const char *name, const HsProperty *property)
{
  const HsShown *shown = hs_session_shown (session);
  HsCell cell = locked_cell (property, hs_document_why_read_only (shown->document));

  cell.target = g_strdup (name);
  cell.part = part;
  /* The survey knows the camera's fields, and not what an export makes of them. */
  cell.varies =
      !shows_developed_header (shown) && hs_survey_varies (hs_session_survey (session), part, name);
  cell.plottable = !shows_developed_header (shown) && property != NULL && !property->unset
                   && hs_survey_can_plot (property->attribute);
  if (shown->editor != NULL)
    compare_with_file (&cell, shown->editor);
  return cell;
}

GArray *
hs_entries_list (HsSession *session)
{
  const HsShown *shown = hs_session_shown (session);
  g_autoptr (GPtrArray) properties =
      shown->document != NULL ? list_properties (session, shown->part) : hs_properties_new ();
  GArray *entries = hs_entries_new ();

  hs_properties_sort (properties);
  for (guint i = 0; i < properties->len; i++)
    {
      const HsProperty *property = properties->pdata[i];
      const HsEntry entry = { hs_property_ref (property),
                              { own_cell (session, shown->part, property->attribute->name,
                                          property) } };
      g_array_append_val (entries, entry);
    }
  return entries;
}

/* For a left eye that has no value of its own, or will have none once the file is saved. */
static void
inherit (HsCell *left, const HsCell *right)
{
  const gboolean had_own = left->removed;

  g_clear_pointer (&left->property, hs_property_unref);
  g_free (left->text);
  left->property = hs_property_ref (right->property);
  left->text = g_strdup (right->text);
  left->inherited = TRUE;
  left->removed = right->removed;
  left->plottable = right->plottable;
  left->varies |= right->varies;
  if (had_own)
    return;
  left->changed = right->changed;
  left->saved = right->saved != NULL ? hs_attribute_ref (right->saved) : NULL;
  left->saved_text = g_strdup (right->saved_text);
}

static void
fill_eyes (HsSession *session, const HsSide *side, const HsAttributePair *pair, HsCell cells[2])
{
  const char *name = pair->leader->attribute->name;
  g_autofree char *left_name = hs_catalogue_left_name (name);
  HsCell *left = &cells[HS_EYE_LEFT];
  HsCell *right = &cells[HS_EYE_RIGHT];

  if (hs_name_without_left (name) != NULL)
    {
      *left = own_cell (session, side->part, name, pair->sides[HS_EYE_LEFT]);
      *right = locked_cell (NULL, _ ("ST 2065-4, Table 18 does not let this attribute differ "
                                     "between the eyes, so it belongs to neither"));
      left->scope = _ ("Left eye");
      return;
    }

  *right = own_cell (session, side->part, name, pair->sides[HS_EYE_RIGHT]);
  if (left_name != NULL)
    *left = own_cell (session, side->part, left_name,
                      pair->inherited ? NULL : pair->sides[HS_EYE_LEFT]);
  if (pair->inherited || (left->removed && hs_cell_value (right) != NULL))
    inherit (left, right);

  if (left->inherited && right->why_locked != NULL)
    left->why_locked = right->why_locked;
  else if (left_name == NULL)
    left->why_locked = _ ("only the attributes of ST 2065-4, Table 18 may differ between the eyes. "
                          "The right column changes both");
  else if (left->inherited && !hs_attributes_have_aces_flag (side->attributes))
    left->why_locked = _ ("only in an ACES container can the left eye have a value of its own. The "
                          "right column changes both");
  left->scope = _ ("Left eye");
  right->scope = left->inherited ? _ ("Both eyes") : _ ("Right eye");
  right->shared = left->inherited && left->why_locked == NULL;
}

static HsCell
side_cell (HsSession *session, const HsColumns *columns, const HsAttributePair *pair, size_t side)
{
  if (columns->sides[side].document == NULL)
    return blank_cell (pair->sides[side], _ ("the other clip has no frame here"));
  if (columns->kind == HS_COLUMNS_FILES && side != columns->main)
    return locked_cell (pair->sides[side],
                        _ ("the other clip is read-only here. Open it by itself to edit it"));

  HsCell cell = own_cell (session, columns->sides[side].part, pair->leader->attribute->name,
                          pair->sides[side]);
  cell.scope = !columns->eyes        ? _ ("Clip A")
               : side == HS_EYE_LEFT ? _ ("Left eye")
                                     : _ ("Right eye");
  return cell;
}

static GPtrArray *
list_side (HsSession *session, const HsColumns *columns, size_t side, GPtrArray **other)
{
  const HsSide *source = &columns->sides[side];

  if (columns->kind != HS_COLUMNS_FILES || side == columns->main)
    return list_properties (session, source->part);
  if (source->document != NULL || *other == NULL)
    {
      g_clear_pointer (other, g_ptr_array_unref);
      *other = source->attributes != NULL ? hs_document_properties (source->document, source->part)
                                          : hs_properties_new ();
    }
  return g_ptr_array_ref (*other);
}

GArray *
hs_entries_list_pair (HsSession *session, const HsColumns *columns, GPtrArray **other)
{
  const gboolean one_header = columns->kind == HS_COLUMNS_HEADER;
  g_autoptr (GPtrArray) first = list_side (session, columns, 0, other);
  g_autoptr (GPtrArray) second = one_header ? NULL : list_side (session, columns, 1, other);
  g_autoptr (GArray) pairs =
      one_header ? hs_attribute_pairs_of_eyes (first) : hs_attribute_pairs_new (first, second);
  GArray *entries = hs_entries_new ();

  for (guint i = 0; i < pairs->len; i++)
    {
      const HsAttributePair *pair = &g_array_index (pairs, HsAttributePair, i);
      HsEntry entry = { hs_property_ref (pair->leader) };
      HsCell *cells = entry.cells;

      if (one_header)
        fill_eyes (session, &columns->sides[0], pair, cells);
      for (size_t side = 0; side < 2 && !one_header; side++)
        cells[side] = side_cell (session, columns, pair, side);
      entry.differed = hs_properties_differ (cells[0].removed ? NULL : cells[0].property,
                                             cells[1].removed ? NULL : cells[1].property);
      entry.differs = entry.differed && !cells[0].blank && !cells[1].blank;
      g_array_append_val (entries, entry);
    }
  return entries;
}

GArray *
hs_entries_blank (const GArray *old)
{
  GArray *entries = hs_entries_new ();

  for (guint i = 0; i < old->len; i++)
    {
      const HsEntry *before = &g_array_index (old, HsEntry, i);
      HsEntry entry = { hs_property_ref (before->leader), .differed = before->differed };

      for (size_t side = 0; side < 2; side++)
        entry.cells[side] =
            blank_cell (before->cells[side].property, _ ("this frame’s header has not been read"));
      g_array_append_val (entries, entry);
    }
  return entries;
}

static int32_t
find_entry (const GArray *entries, const char *name)
{
  for (guint i = 0; i < entries->len; i++)
    if (strcmp (g_array_index (entries, HsEntry, i).leader->attribute->name, name) == 0)
      return (int32_t) i;
  return -1;
}

void
hs_entries_keep (GArray *entries, GArray *old, const char *name, const char *path)
{
  const int32_t from = find_entry (old, name);
  int32_t to = find_entry (entries, name);

  if (from < 0)
    return;

  HsEntry entry = g_array_index (old, HsEntry, from);
  g_array_index (old, HsEntry, from) = (HsEntry){ 0 };
  g_free (entry.elsewhere);
  entry.elsewhere = hs_text_from_basename (path);
  if (to >= 0)
    g_array_remove_index (entries, (guint) to);
  else
    {
      to = (int32_t) entries->len;
      for (guint i = 0; i < entries->len; i++)
        if (strcmp (g_array_index (entries, HsEntry, i).leader->group, entry.leader->group) == 0)
          to = (int32_t) i + 1;
    }
  g_array_insert_val (entries, (guint) to, entry);
}
