#include "mxf/partition.h"

#include "mxf/mxf.h"

enum
{
  MAX_RUN_IN = 65535,
  MAX_PACK = 65536,
  RIP_ENTRY = 12,
  /* One for each frame's essence and one for its index. */
  MAX_PARTITIONS = 2 * HS_MXF_MAX_FRAMES + 2,
};

typedef enum
{
  FOUND,
  ABSENT,
  FAILED,
} Outcome;

typedef struct
{
  HsPartitions *partitions;
  const HsSource *source;
  uint64_t end; /* of the last partition */
  GError **error;
} Search;

static HsPartition *
partition_at (const HsPartitions *self, uint32_t index)
{
  return &g_array_index (self->list, HsPartition, index);
}

static void
partition_clear (void *data)
{
  g_clear_pointer (&((HsPartition *) data)->containers, g_array_unref);
}

gboolean
hs_partition_find_header (const HsSource *source, uint64_t *offset, GError **error)
{
  const size_t size = hs_source_available (source, 0, MAX_RUN_IN + HS_UL_SIZE);
  g_autofree uint8_t *bytes = g_malloc (size);

  if (!hs_source_read (source, 0, bytes, size, error))
    return FALSE;
  for (*offset = 0; *offset + HS_UL_SIZE <= size; ++*offset)
    {
      HsReader reader = hs_reader_at (bytes, size, *offset);
      const HsUl key = hs_reader_ul (&reader);
      if (hs_ul_is (&key, HS_KEY_PARTITION "\x02"))
        return TRUE;
    }
  return hs_fail (error, HS_ERROR_UNKNOWN_FORMAT, _ ("this is not an MXF file"));
}

static gboolean
parse_pack (HsReader *reader, HsPartition *self)
{
  self->major_version = (uint16_t) hs_reader_big (reader, 2);
  self->minor_version = (uint16_t) hs_reader_big (reader, 2);
  self->kag_size = (uint32_t) hs_reader_big (reader, 4);
  self->this_partition = hs_reader_big (reader, 8);
  self->previous_partition = hs_reader_big (reader, 8);
  self->footer_partition = hs_reader_big (reader, 8);
  self->header_byte_count = hs_reader_big (reader, 8);
  self->index_byte_count = hs_reader_big (reader, 8);
  self->index_sid = (uint32_t) hs_reader_big (reader, 4);
  self->body_offset = hs_reader_big (reader, 8);
  self->body_sid = (uint32_t) hs_reader_big (reader, 4);
  self->operational_pattern = hs_reader_ul (reader);
  if (reader->overrun)
    return FALSE;
  self->containers = hs_reader_uls (reader);
  return TRUE;
}

/* Appends the partition at @offset. Until it is divided, `metadata` starts where the pack ends. */
static Outcome
add_partition (const Search *search, uint64_t offset)
{
  HsKlv klv;
  const HsKlvStatus status = hs_klv_read (search->source, offset, &klv, search->error);

  if (status != HS_KLV_FOUND)
    return status == HS_KLV_FAILED ? FAILED : ABSENT;
  if (!hs_klv_is_partition (&klv) || klv.length > MAX_PACK || hs_klv_end (&klv) > search->end)
    return ABSENT;
  if (search->partitions->list->len >= MAX_PARTITIONS)
    {
      hs_error_set (search->error, HS_ERROR_LIMIT,
                    _ ("there are more partitions than the limit of %d"), MAX_PARTITIONS);
      return FAILED;
    }

  g_autofree uint8_t *bytes = g_malloc (klv.length);
  HsReader reader = hs_reader_new (bytes, klv.length);
  HsPartition partition = { .kind = klv.key.bytes[13],
                            .status = klv.key.bytes[14],
                            .offset = offset,
                            .metadata.offset = hs_klv_end (&klv) };
  if (!hs_source_read (search->source, klv.value_offset, bytes, klv.length, search->error))
    return FAILED;
  if (!parse_pack (&reader, &partition))
    return ABSENT;
  g_array_append_val (search->partitions->list, partition);
  return FOUND;
}

/* @stored counts from the header's key. The partition must lie at or after @least. */
static Outcome
add_stored_partition (const Search *search, uint64_t stored, uint64_t least)
{
  const uint64_t run_in = partition_at (search->partitions, 0)->offset;

  return stored < search->end - run_in && run_in + stored >= least
             ? add_partition (search, run_in + stored)
             : ABSENT;
}

static const HsPartition *
latest (const Search *search)
{
  return partition_at (search->partitions, search->partitions->list->len - 1);
}

/* Whether each pack names the one before it, so that none was passed over. Some writers leave the
 * field at 0. */
static gboolean
follows_on (const HsPartitions *self)
{
  for (uint32_t i = 1; i < self->list->len; i++)
    {
      const uint64_t previous = partition_at (self, i)->previous_partition;
      if (previous > partition_at (self, i - 1)->offset - partition_at (self, 0)->offset
          && previous < partition_at (self, i)->offset - partition_at (self, 0)->offset)
        return FALSE;
    }
  return partition_at (self, self->list->len - 1)->kind == HS_PARTITION_FOOTER;
}

static Outcome
read_rip (const Search *search, HsKlv *rip)
{
  const uint64_t file_size = search->source->stamp.size;
  uint32_t size;

  if (!hs_source_read (search->source, file_size - sizeof size, &size, sizeof size, search->error))
    return FAILED;
  size = GUINT32_FROM_BE (size);
  if (size > file_size - partition_at (search->partitions, 0)->metadata.offset
      || size > (uint64_t) MAX_PARTITIONS * RIP_ENTRY + HS_KLV_MAX_LEADER + sizeof size)
    return ABSENT;

  const HsKlvStatus status = hs_klv_read (search->source, file_size - size, rip, search->error);
  if (status != HS_KLV_FOUND)
    return status == HS_KLV_FAILED ? FAILED : ABSENT;
  return hs_ul_is (&rip->key, HS_KEY_RIP) && hs_klv_end (rip) == file_size ? FOUND : ABSENT;
}

static Outcome
search_by_rip (Search *search)
{
  HsKlv rip;
  Outcome outcome = read_rip (search, &rip);

  if (outcome != FOUND)
    return outcome;
  search->partitions->has_rip = TRUE;
  search->end = rip.offset;

  g_autofree uint8_t *bytes = g_malloc (rip.length);
  HsReader reader = hs_reader_new (bytes, rip.length);
  if (!hs_source_read (search->source, rip.value_offset, bytes, rip.length, search->error))
    return FAILED;
  while (outcome == FOUND && hs_reader_remaining (&reader) >= RIP_ENTRY)
    {
      hs_reader_big (&reader, 4);
      const uint64_t stored = hs_reader_big (&reader, 8);
      if (stored > 0)
        outcome = add_stored_partition (search, stored, latest (search)->metadata.offset);
    }
  if (outcome == FOUND && !follows_on (search->partitions))
    outcome = ABSENT;
  search->partitions->rip_is_wrong = outcome == ABSENT;
  return outcome;
}

static int
compare_offsets (const void *first, const void *second)
{
  const uint64_t a = ((const HsPartition *) first)->offset,
                 b = ((const HsPartition *) second)->offset;
  return (a > b) - (a < b);
}

/* Whether the packets that follow @from lead to @to with no other pack on the way. */
static gboolean
is_next_partition (const Search *search, uint64_t from, uint64_t to)
{
  HsKlv klv;

  while (from < to && hs_klv_read (search->source, from, &klv, NULL) == HS_KLV_FOUND)
    {
      if (hs_klv_is_partition (&klv))
        return FALSE;
      from = hs_klv_end (&klv);
    }
  return from <= to;
}

static Outcome
search_from_footer (Search *search)
{
  const uint64_t least = partition_at (search->partitions, 0)->metadata.offset;
  Search before = *search;

  for (uint64_t stored = latest (search)->footer_partition; stored > 0;
       stored = latest (search)->previous_partition)
    {
      const Outcome outcome = add_stored_partition (&before, stored, least);
      if (outcome != FOUND)
        return outcome;
      before.end = latest (search)->offset;
    }
  g_array_sort (search->partitions->list, compare_offsets);
  /* A PreviousPartition of 0 may only mean that it was never filled in. */
  return follows_on (search->partitions) && is_next_partition (search, least, before.end) ? FOUND
                                                                                          : ABSENT;
}

static Outcome
search_by_packets (Search *search)
{
  HsKlv klv;

  for (uint64_t at = latest (search)->metadata.offset; at < search->end; at = hs_klv_end (&klv))
    {
      const HsKlvStatus status = hs_klv_read (search->source, at, &klv, search->error);
      if (status == HS_KLV_FAILED
          || (status == HS_KLV_FOUND && hs_klv_is_partition (&klv)
              && add_partition (search, at) == FAILED))
        return FAILED;
      if (status == HS_KLV_INVALID)
        search->partitions->unreadable_at = search->end = at;
      if (status != HS_KLV_FOUND || hs_klv_is_unmeasured (&klv))
        break;
    }
  return FOUND;
}

/* Moves @at past fill, and gives the packet there; its key is zero if there is none before @end. */
static gboolean
peek (const Search *search, uint64_t *at, uint64_t end, HsKlv *klv)
{
  while (*at < end)
    {
      const HsKlvStatus status = hs_klv_read (search->source, *at, klv, search->error);
      if (status == HS_KLV_FAILED)
        return FALSE;
      if (status != HS_KLV_FOUND)
        break;
      if (!hs_ul_is (&klv->key, HS_KEY_FILL))
        return TRUE;
      *at = MIN (hs_klv_end (klv), end);
    }
  *klv = (HsKlv){ 0 };
  return TRUE;
}

static gboolean
is_index (const HsKlv *klv)
{
  return hs_ul_is (&klv->key, HS_KEY_INDEX);
}

/* Past the count that the pack states, which is 0 in some unfinished files, only sets belong. */
static gboolean
is_metadata (const HsKlv *klv, uint64_t stated_rest)
{
  if (klv->value_offset == 0 || is_index (klv) || hs_ul_is (&klv->key, HS_KEY_ELEMENT))
    return FALSE;
  return stated_rest > 0 || hs_ul_is (&klv->key, HS_KEY_PRIMER) || hs_ul_is (&klv->key, HS_KEY_SET);
}

/* Goes by the packets themselves: the byte counts of a pack are not always right. */
static gboolean
divide (const Search *search, HsPartition *self, uint64_t end)
{
  uint64_t at = MIN (self->metadata.offset, end);
  HsKlv klv;

  if (!peek (search, &at, end, &klv))
    return FALSE;
  self->metadata.offset = at;
  while (is_metadata (&klv, self->header_byte_count
                                - MIN (self->header_byte_count, at - self->metadata.offset)))
    {
      at = MIN (hs_klv_end (&klv), end);
      if (!peek (search, &at, end, &klv))
        return FALSE;
    }
  /* Only the count leads past garbled metadata. */
  if (klv.value_offset == 0 && self->header_byte_count <= end - self->metadata.offset
      && at < self->metadata.offset + self->header_byte_count)
    {
      at = self->metadata.offset + self->header_byte_count;
      if (!peek (search, &at, end, &klv))
        return FALSE;
    }
  self->metadata.size = at - self->metadata.offset;

  self->index.offset = at;
  while (is_index (&klv))
    {
      at = MIN (hs_klv_end (&klv), end);
      if (!peek (search, &at, end, &klv))
        return FALSE;
    }
  self->index.size = at - self->index.offset;
  self->essence = (HsExtent){ at, end - at };
  return TRUE;
}

gboolean
hs_partitions_read (HsPartitions *self, const HsSource *source, GError **error)
{
  static Outcome (*const methods[]) (Search *) = { search_by_rip, search_from_footer,
                                                   search_by_packets };
  Search search = { self, source, source->stamp.size, error };
  uint64_t header;

  self->list = g_array_new (FALSE, FALSE, sizeof (HsPartition));
  g_array_set_clear_func (self->list, partition_clear);
  if (!hs_partition_find_header (source, &header, error))
    return FALSE;

  Outcome outcome = add_partition (&search, header);
  if (outcome == ABSENT)
    return hs_fail (error, HS_ERROR_DAMAGED,
                    _ ("the header partition of this MXF file is cut or garbled"));
  for (size_t i = 0; outcome != FAILED && i < G_N_ELEMENTS (methods); i++)
    {
      g_array_set_size (self->list, 1);
      outcome = methods[i](&search);
      if (outcome == FOUND)
        break;
    }
  if (outcome == FAILED)
    return FALSE;
  for (uint32_t i = 0; i < self->list->len; i++)
    if (!divide (&search, partition_at (self, i),
                 i + 1 < self->list->len ? partition_at (self, i + 1)->offset : search.end))
      return FALSE;
  return TRUE;
}

void
hs_partitions_clear (HsPartitions *self)
{
  g_clear_pointer (&self->list, g_array_unref);
}
