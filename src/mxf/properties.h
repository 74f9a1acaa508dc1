#pragma once

#include "meta/property.h"
#include "mxf/mxf.h"

enum
{
  HS_MXF_MAX_LISTED = 16, /* partitions, or index segments: of more, the first and the last few */
  HS_MXF_MAX_SHOWN_SETS = 1000,
  HS_MXF_MAX_SHOWN_ROWS = 10000,
};

/* The file's own rows, as a new array of HsProperty, sorted by group. An attribute's name, such as
 * "Descriptor.StoredWidth", is unique and is not translated; a property's name is the part of it
 * that its group does not say. It reads nothing. */
GPtrArray *hs_mxf_properties (const HsMxf *mxf);

/* Whether its group tells of the pictures, and not of how the file is put together. */
gboolean hs_mxf_property_is_main (const HsProperty *property);
