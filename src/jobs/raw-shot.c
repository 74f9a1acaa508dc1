#include "jobs/raw-shot.h"

#include "jobs/convert-source.h"
#include "meta/catalogue.h"
#include "meta/property.h"

/* The others would describe an export's file, and not the camera's. */
static gboolean
is_of_the_shot (const char *name)
{
  const HsKnownAttribute *known = hs_catalogue_find (name);

  return known != NULL
         && (known->group == HS_GROUP_CAMERA || known->group == HS_GROUP_LENS
             || known->group == HS_GROUP_TIME || known->group == HS_GROUP_PRODUCTION);
}

GPtrArray *
hs_raw_shot_properties (const HsDocument *document)
{
  GPtrArray *properties = hs_document_properties (document, 0);
  g_autoptr (HsAttributes) header = hs_raw_export_header (document, &(HsDevelopment){ 0 });
  g_autoptr (GPtrArray) exported = header != NULL ? hs_properties_from_attributes (header) : NULL;

  for (guint i = exported != NULL ? exported->len : 0; i-- > 0;)
    if (is_of_the_shot (((const HsProperty *) exported->pdata[i])->attribute->name))
      g_ptr_array_add (properties, g_ptr_array_steal_index (exported, i));
  return properties;
}
