#include "mxf/index.h"

#include "mxf/dictionary.h"

enum
{
  ENTRY_SIZE = 11, /* at least: slices add to it */
  OFFSET_IN_ENTRY = 3,
  MAX_SEGMENT = 16 << 20,
  MAX_ENTRIES = 8 << 20, /* of a file, which may repeat its index */
};

static void
segment_clear (void *data)
{
  g_array_unref (((HsIndexSegment *) data)->offsets);
}

static gboolean
parse_entries (HsReader *item, GArray *offsets)
{
  const uint64_t count = hs_reader_big (item, 4), size = hs_reader_big (item, 4);

  if (count > 0 && (size < ENTRY_SIZE || count * size > hs_reader_remaining (item)))
    return FALSE;
  g_array_set_size (offsets, (guint) count);
  for (uint64_t i = 0; i < count; i++)
    {
      HsReader entry = hs_reader_at (hs_reader_bytes (item, size), size, OFFSET_IN_ENTRY);
      g_array_index (offsets, uint64_t, i) = hs_reader_big (&entry, 8);
    }
  return TRUE;
}

static gboolean
parse_item (HsMxfItemId id, HsReader *item, HsIndexSegment *self)
{
  if (id == HS_ITEM_INDEX_ENTRIES)
    return parse_entries (item, self->offsets);
  if (id == HS_ITEM_INDEX_EDIT_RATE)
    {
      self->edit_rate.n = (int32_t) hs_reader_big (item, 4);
      self->edit_rate.d = (uint32_t) hs_reader_big (item, 4);
    }
  else if (id == HS_ITEM_INDEX_START)
    self->start = (int64_t) hs_reader_big (item, 8);
  else if (id == HS_ITEM_INDEX_DURATION)
    self->duration = (int64_t) hs_reader_big (item, 8);
  else if (id == HS_ITEM_EDIT_UNIT_BYTE_COUNT)
    self->unit_size = (uint32_t) hs_reader_big (item, 4);
  else if (id == HS_ITEM_INDEX_SID)
    self->index_sid = (uint32_t) hs_reader_big (item, 4);
  else if (id == HS_ITEM_BODY_SID)
    self->body_sid = (uint32_t) hs_reader_big (item, 4);
  return !item->overrun;
}

static gboolean
parse_segment (HsReader *value, HsIndexSegment *self)
{
  while (hs_reader_remaining (value) > 0)
    {
      const uint16_t tag = (uint16_t) hs_reader_big (value, 2);
      const size_t size = hs_reader_big (value, 2);
      HsReader item = hs_reader_new (hs_reader_bytes (value, size), size);
      if (value->overrun || !parse_item (hs_mxf_item_identify (tag, NULL), &item, self))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_extent (HsExtent extent, const HsSource *source, GArray *segments, uint64_t *n_entries,
             GError **error)
{
  HsKlv klv;

  for (uint64_t at = extent.offset; at < hs_extent_end (extent) && *n_entries < MAX_ENTRIES;
       at = hs_klv_end (&klv))
    {
      const HsKlvStatus status = hs_klv_read (source, at, &klv, error);
      if (status != HS_KLV_FOUND || hs_klv_end (&klv) > hs_extent_end (extent))
        return status != HS_KLV_FAILED;
      if (!hs_ul_is (&klv.key, HS_KEY_INDEX) || klv.length > MAX_SEGMENT)
        continue;

      g_autofree uint8_t *bytes = g_malloc (klv.length);
      HsReader value = hs_reader_new (bytes, klv.length);
      if (!hs_source_read (source, klv.value_offset, bytes, klv.length, error))
        return FALSE;

      HsIndexSegment segment = { .offsets = g_array_new (FALSE, FALSE, sizeof (uint64_t)) };
      const gboolean whole = parse_segment (&value, &segment);
      *n_entries += segment.offsets->len + 4;
      if (whole)
        g_array_append_val (segments, segment);
      else
        segment_clear (&segment);
    }
  return TRUE;
}

GArray *
hs_index_read (const HsPartitions *partitions, const HsSource *source, GError **error)
{
  g_autoptr (GArray) segments = g_array_new (FALSE, FALSE, sizeof (HsIndexSegment));
  uint64_t n_entries = 0;

  g_array_set_clear_func (segments, segment_clear);
  for (uint32_t i = 0; i < partitions->list->len; i++)
    if (!read_extent (hs_partitions_at (partitions, i)->index, source, segments, &n_entries, error))
      return NULL;
  return g_steal_pointer (&segments);
}

static int
compare_starts (const void *first, const void *second)
{
  const HsIndexSegment *a = *(const HsIndexSegment *const *) first,
                       *b = *(const HsIndexSegment *const *) second;
  return (a->start > b->start) - (a->start < b->start);
}

typedef struct
{
  GArray *offsets;
  uint64_t next; /* where the unit after a constant one starts */
  uint64_t stream_size;
  uint32_t limit;
} Table;

static gboolean
append_offset (Table *table, uint64_t offset)
{
  const guint length = table->offsets->len;

  if (length == table->limit || offset >= table->stream_size
      || (length > 0 && offset <= g_array_index (table->offsets, uint64_t, length - 1)))
    return FALSE;
  g_array_append_val (table->offsets, offset);
  return TRUE;
}

/* Takes the units that the table lacks; a file may repeat its segments. */
static gboolean
append_segment (Table *table, const HsIndexSegment *segment)
{
  const uint64_t start = (uint64_t) segment->start;

  if (segment->start < 0 || start > table->offsets->len)
    return FALSE;
  for (uint64_t i = table->offsets->len - start; i < segment->offsets->len; i++)
    if (!append_offset (table, g_array_index (segment->offsets, uint64_t, i)))
      return FALSE;
  if (segment->offsets->len > 0 || segment->unit_size == 0)
    return TRUE;
  /* A duration of 0 stands for the whole stream. */
  while (segment->duration <= 0 || table->offsets->len - start < (uint64_t) segment->duration)
    {
      if (!append_offset (table, table->next))
        return FALSE;
      table->next += segment->unit_size;
    }
  return TRUE;
}

GArray *
hs_index_offsets (const GArray *segments, uint32_t body_sid, uint64_t stream_size, uint32_t limit)
{
  g_autoptr (GPtrArray) sorted = g_ptr_array_new ();
  Table table = { g_array_new (FALSE, FALSE, sizeof (uint64_t)), 0, stream_size, limit };

  for (guint i = 0; i < segments->len; i++)
    if (g_array_index (segments, HsIndexSegment, i).body_sid == body_sid)
      g_ptr_array_add (sorted, &g_array_index (segments, HsIndexSegment, i));
  g_ptr_array_sort (sorted, compare_starts);
  for (guint i = 0; i < sorted->len; i++)
    if (!append_segment (&table, sorted->pdata[i]))
      break;
  return table.offsets;
}
