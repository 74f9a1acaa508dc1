#include "app/pins-values.h"

#include "app/tree-cell.h"
#include "jobs/raw-shot.h"
#include "meta/format.h"
#include "mxf/properties.h"

#define MAX_CHARACTERS 48

static void
source_clear (struct HsPinSource *source)
{
  g_clear_pointer (&source->document, hs_document_unref);
  g_clear_pointer (&source->rows, g_ptr_array_unref);
}

void
hs_pin_values_clear (HsPinValues *self)
{
  for (HsEye eye = 0; eye < HS_N_EYES; eye++)
    source_clear (&self->sources[eye]);
}

static gboolean
is_named (const HsAttribute *attribute, const char *name)
{
  if (strcmp (attribute->name, name) == 0)
    return TRUE;

  g_autofree char *printable =
      strchr (name, '\\') != NULL ? hs_text_printable (attribute->name) : NULL;
  return g_strcmp0 (printable, name) == 0;
}

static char *
attribute_text (const HsAttributes *attributes, const char *name)
{
  for (size_t i = 0; name != NULL && i < hs_attributes_length (attributes); i++)
    if (is_named (hs_attributes_at (attributes, i), name))
      return hs_attribute_to_text (hs_attributes_at (attributes, i),
                                   hs_attributes_have_aces_flag (attributes));
  return NULL;
}

static gboolean
share_rows (const HsDocument *a, const HsDocument *b)
{
  const HsMxf *first = hs_document_mxf (a), *second = hs_document_mxf (b);

  return a == b
         || (first != NULL && second != NULL && hs_stamp_equal (&first->stamp, &second->stamp));
}

/* From an ARRIRAW header's fields, or from an MXF file's own rows. */
static char *
row_text (struct HsPinSource *source, const HsDocument *document, const char *name)
{
  const HsMxf *mxf = hs_document_mxf (document);

  if (source->document == NULL || !share_rows (source->document, document))
    {
      source_clear (source);
      source->document = hs_document_ref (document);
      source->rows = mxf != NULL ? hs_mxf_properties (mxf) : hs_raw_shot_properties (document);
    }
  for (guint i = 0; i < source->rows->len; i++)
    {
      const HsProperty *row = source->rows->pdata[i];
      if (is_named (row->attribute, name))
        return g_strdup (row->text);
    }
  return NULL;
}

/* A file of several parts often has its camera's data in just one. */
static char *
other_part_text (const HsSide *side, const char *name)
{
  for (uint32_t part = 0; part < hs_document_n_parts (side->document); part++)
    {
      g_autofree char *text =
          part != side->part
              ? attribute_text (hs_document_part (side->document, part)->attributes, name)
              : NULL;
      if (text != NULL)
        return g_strdup_printf (_ ("%s (in another part)"), hs_text_shorten (text, MAX_CHARACTERS));
    }
  return NULL;
}

static char *
side_text (struct HsPinSource *source, const HsSide *side, const char *name)
{
  if (side->document == NULL)
    return g_strdup (HS_ABSENT_TEXT);

  g_autofree char *left_name = side->left_of_file ? hs_catalogue_left_name (name) : NULL;
  char *text =
      hs_document_arriraw (side->document) != NULL ? row_text (source, side->document, name) : NULL;

  if (text == NULL)
    text = attribute_text (side->attributes, left_name);
  if (text == NULL)
    text = attribute_text (side->attributes, name);
  if (text == NULL && hs_document_mxf (side->document) != NULL)
    text = row_text (source, side->document, name);
  if (text == NULL)
    text = other_part_text (side, name);
  return text != NULL ? text : g_strdup (HS_ABSENT_TEXT);
}

char *
hs_pin_values_text (HsPinValues *self, const HsScene *scene, const char *name)
{
  const HsEye eye = scene->first;

  if (scene->n_panes == 0)
    return g_strdup (HS_ABSENT_TEXT);

  g_autofree char *first = side_text (&self->sources[eye], &scene->sides[eye], name);
  g_autofree char *second = scene->n_panes > 1 ? side_text (&self->sources[HS_EYE_RIGHT],
                                                            &scene->sides[HS_EYE_RIGHT], name)
                                               : NULL;
  if (second == NULL || strcmp (first, second) == 0)
    return g_strdup (hs_text_shorten (first, MAX_CHARACTERS));
  return g_strdup_printf ("%s %s  ·  %s %s",
                          hs_side_name (scene->kind, scene->sources[HS_EYE_LEFT]),
                          hs_text_shorten (first, MAX_CHARACTERS),
                          hs_side_name (scene->kind, scene->sources[HS_EYE_RIGHT]),
                          hs_text_shorten (second, MAX_CHARACTERS));
}
