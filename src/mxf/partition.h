#pragma once

#include "mxf/klv.h"

/* Bytes 14 and 15 of a partition pack's key. */
typedef enum
{
  HS_PARTITION_HEADER = 2,
  HS_PARTITION_BODY,
  HS_PARTITION_FOOTER,
} HsPartitionKind;

typedef enum
{
  HS_PARTITION_OPEN_INCOMPLETE = 1,
  HS_PARTITION_CLOSED_INCOMPLETE,
  HS_PARTITION_OPEN_COMPLETE,
  HS_PARTITION_CLOSED_COMPLETE,
  HS_PARTITION_GENERIC_STREAM = 0x11,
} HsPartitionStatus;

/* Bytes of a file, counted from its start, run-in included. */
typedef struct
{
  uint64_t offset;
  uint64_t size;
} HsExtent;

static inline uint64_t
hs_extent_end (HsExtent self)
{
  return self.offset + self.size;
}

typedef struct
{
  /* The pack, as stored. Its offsets count from the header's key. */
  HsPartitionKind kind;
  uint8_t status; /* an HsPartitionStatus, or a number that we do not know */
  uint16_t major_version;
  uint16_t minor_version;
  uint32_t kag_size;
  uint64_t this_partition;
  uint64_t previous_partition;
  uint64_t footer_partition;
  uint64_t header_byte_count;
  uint64_t index_byte_count;
  uint32_t index_sid;
  uint64_t body_offset;
  uint32_t body_sid;
  HsUl operational_pattern;
  GArray *containers; /* of HsUl */

  /* Where it and its contents were found, all within the file. */
  uint64_t offset;
  HsExtent metadata;
  HsExtent index;
  HsExtent essence; /* up to the next partition, the RIP or the end of the file */
} HsPartition;

typedef struct
{
  GArray *list; /* of HsPartition, in file order; the first is the header, after any run-in */
  gboolean has_rip;
  gboolean rip_is_wrong;  /* and so was not followed */
  uint64_t unreadable_at; /* where a search for partitions met bytes that are no packet, or 0 */
} HsPartitions;

/* Finds the header's key, within the 65,535 bytes that a run-in may take. Without one it fails with
 * HS_ERROR_UNKNOWN_FORMAT. */
gboolean hs_partition_find_header (const HsSource *source, uint64_t *offset, GError **error);

/* Finds them by the RIP, else back from the footer, else packet by packet. @self starts as zeros,
 * and must be cleared even after a failure. */
gboolean hs_partitions_read (HsPartitions *self, const HsSource *source, GError **error);

void hs_partitions_clear (HsPartitions *self);

static inline const HsPartition *
hs_partitions_at (const HsPartitions *self, uint32_t index)
{
  return &g_array_index (self->list, HsPartition, index);
}

static inline gboolean
hs_partitions_have_footer (const HsPartitions *self)
{
  return hs_partitions_at (self, self->list->len - 1)->kind == HS_PARTITION_FOOTER;
}
