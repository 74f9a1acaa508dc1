#pragma once

#include "meta/timecode.h"
#include "mxf/partition.h"

/* One index table segment. */
typedef struct
{
  HsRational edit_rate; /* 0/0 from some writers */
  int64_t start;
  int64_t duration;
  uint32_t unit_size; /* EditUnitByteCount: 0 if `offsets` tell */
  uint32_t index_sid;
  uint32_t body_sid;
  GArray *offsets; /* of uint64_t, within the essence stream */
} HsIndexSegment;

/* A new array of HsIndexSegment, in file order. A segment that is cut or malformed is left out. */
GArray *hs_index_read (const HsPartitions *partitions, const HsSource *source, GError **error);

/* Where the first @limit edit units of a stream start, as a new array of rising uint64_t; it ends
 * where the segments stop agreeing or following on, or at @stream_size. */
GArray *hs_index_offsets (const GArray *segments, uint32_t body_sid, uint64_t stream_size,
                          uint32_t limit);
