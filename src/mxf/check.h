#pragma once

#include "aces/check.h"
#include "mxf/mxf.h"
#include "mxf/rule-table.h"

/* Holds an MXF file against ST 2065-5. Each of these adds to an array of HsFinding. */

/* One frame's ACES image. */
typedef struct
{
  uint32_t frame;
  HsExtent extent;
  const HsCheck *check; /* against ST 2065-4 */
} HsMxfImage;

/* All that the partition packs, the metadata and the index show by themselves, and the descriptor
 * against @header, which is the first image's or NULL. It reads nothing. */
void hs_mxf_check_file (const HsMxf *mxf, const HsAttributes *header, GPtrArray *findings);

/* Goes through the essence's keys, and holds the index against it. Both are readings of @source:
 * @indexed with its index, and @walked without. */
gboolean hs_mxf_check_essence (const HsMxf *indexed, const HsMxf *walked, const HsSource *source,
                               GCancellable *cancellable, GPtrArray *findings, GError **error);

/* 4.1, 4.2 and 5.2 for one image. @first is the one that all must resemble, or NULL. */
gboolean hs_mxf_check_image (const HsMxf *mxf, const HsSource *source, const HsMxfImage *image,
                             const HsMxfImage *first, GPtrArray *findings, GError **error);

/* Whether Table 1 names this attribute. */
gboolean hs_mxf_is_constant_attribute (const char *name);
