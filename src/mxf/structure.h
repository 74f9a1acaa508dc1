#pragma once

#include "mxf/mxf.h"

/* Reads the best copy of the metadata, and fills in its sets, the rate, the timecode and the stated
 * length. The partitions and the index have been read. */
gboolean hs_mxf_read_structure (HsMxf *self, const HsSource *source, GError **error);

/* A new array of the descriptors of all tracks of all file packages. */
GPtrArray *hs_mxf_descriptors (const HsMxf *self);

gboolean hs_mxf_describes_aces (const HsMxfSet *descriptor);

/* What the file holds if not ACES, such as "JPEG 2000"; NULL if that is unknown. */
const char *hs_mxf_foreign_essence (const HsMxf *self);
