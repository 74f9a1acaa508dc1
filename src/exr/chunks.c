#include "exr/chunks.h"

#define MAX_LEADER 48 /* a part number, four tile coordinates and three deep sizes, rounded up */

/* Opening stays quick: a longer table is left until the pixels are read. */
#define MAX_CHUNKS_AT_OPENING (1u << 20)

/* What stands before a chunk's pixel data. */
typedef struct
{
  uint32_t part;
  int64_t column;
  int64_t row;
  uint32_t level_x;
  uint32_t level_y;
  HsExrChunk data;
} Leader;

uint64_t *
hs_exr_read_tables (const HsExrFile *file, const HsSource *source, GError **error)
{
  if (file->chunks_offset > source->stamp.size)
    {
      hs_error_set (error, HS_ERROR_DAMAGED,
                    _ ("the file is cut short: it ends before its first pixel"));
      return NULL;
    }

  const size_t size = file->chunks_offset - file->header_size;
  g_autofree uint64_t *tables = g_try_malloc (size);
  if (tables == NULL)
    hs_error_set (error, HS_ERROR_LIMIT, _ ("there is not enough memory for the offset tables"));
  return tables != NULL && hs_source_read (source, file->header_size, tables, size, error)
             ? g_steal_pointer (&tables)
             : NULL;
}

HsBox
hs_exr_chunk_area (const HsExrPart *part, const HsExrLevel *level, size_t index)
{
  const HsBox window = level->data_window;
  const int64_t x = window.x_min + (int64_t) (index % level->columns) * part->chunk_width;
  const int64_t y = window.y_min + (int64_t) (index / level->columns) * part->chunk_height;

  return (HsBox){ (int32_t) x, (int32_t) y, (int32_t) MIN (x + part->chunk_width - 1, window.x_max),
                  (int32_t) MIN (y + part->chunk_height - 1, window.y_max) };
}

/* A line has no samples if every channel skips it. Otherwise a size of 0 is a stretch of zeros. */
static gboolean
may_be_empty (const HsExrPart *part, int64_t row)
{
  for (uint32_t i = 0; i < part->image.n_channels; i++)
    if (row * part->chunk_height % part->image.channels[i].y_sampling == 0)
      return FALSE;
  return !part->tiled;
}

/* FALSE without an error if no whole chunk starts at @offset. */
static gboolean
read_leader (const HsExrFile *file, const HsSource *source, uint64_t offset, Leader *leader,
             GError **error)
{
  uint8_t bytes[MAX_LEADER];
  HsReader reader = hs_reader_new (bytes, hs_source_available (source, offset, sizeof bytes));

  if (offset < file->chunks_offset || !hs_source_read (source, offset, bytes, reader.size, error))
    return FALSE;
  *leader = (Leader){ .part = file->version & HS_EXR_MULTIPART ? hs_reader_u32 (&reader) : 0 };
  if (leader->part >= file->parts->len)
    return FALSE;

  const HsExrPart *part = hs_exr_part (file, leader->part);
  if (part->tiled)
    {
      leader->column = hs_reader_i32 (&reader);
      leader->row = hs_reader_i32 (&reader);
      leader->level_x = hs_reader_u32 (&reader);
      leader->level_y = hs_reader_u32 (&reader);
    }
  else
    {
      const int64_t line = (int64_t) hs_reader_i32 (&reader) - part->image.data_window.y_min;
      if (line < 0 || line % part->chunk_height != 0
          || line >= hs_box_height (part->image.data_window))
        return FALSE;
      leader->row = line / part->chunk_height;
    }

  if (part->deep)
    {
      const uint64_t counts = hs_reader_u64 (&reader);
      const uint64_t samples = hs_reader_u64 (&reader);
      hs_reader_u64 (&reader);
      leader->data.size = MIN (counts, source->stamp.size) + MIN (samples, source->stamp.size);
    }
  else
    leader->data.size = hs_reader_u32 (&reader);
  leader->data.offset = offset + reader.position;
  return !reader.overrun && (leader->data.size > 0 || may_be_empty (part, leader->row))
         && hs_source_available (source, leader->data.offset, leader->data.size)
                == leader->data.size;
}

gboolean
hs_exr_find_least_size (const HsExrFile *file, const HsSource *source, uint64_t *size,
                        GError **error)
{
  const uint64_t n_chunks = (file->chunks_offset - file->header_size) / sizeof (uint64_t);
  const gboolean plain = hs_exr_has_plain_lines (file);

  *size =
      file->chunks_offset
      + n_chunks * (plain ? hs_exr_plain_line_size (hs_exr_part (file, 0)) : HS_EXR_LINE_HEADER);
  if (plain || *size > source->stamp.size || n_chunks > MAX_CHUNKS_AT_OPENING)
    return TRUE;

  g_autofree uint64_t *tables = hs_exr_read_tables (file, source, error);
  GError *read_error = NULL;
  gboolean unfilled = FALSE;
  uint64_t last = 0;
  Leader leader;

  if (tables == NULL)
    return FALSE;
  for (uint64_t i = 0; i < n_chunks; i++)
    {
      last = MAX (last, tables[i]);
      unfilled = unfilled || tables[i] == 0;
    }
  if (!unfilled && read_leader (file, source, last, &leader, &read_error))
    *size = leader.data.offset + leader.data.size;
  else
    *size = source->stamp.size + 1;
  if (read_error != NULL)
    g_propagate_error (error, read_error);
  return read_error == NULL;
}

/* The leader's index in @level, or -1 if it belongs elsewhere. */
static int64_t
index_in_level (const Leader *leader, uint32_t part, const HsExrLevel *level)
{
  if (leader->part != part || leader->level_x != level->x || leader->level_y != level->y
      || leader->column < 0 || leader->column >= level->columns || leader->row < 0
      || leader->row >= level->rows)
    return -1;
  return leader->row * level->columns + leader->column;
}

HsExrChunk *
hs_exr_find_chunks (const HsExrFile *file, uint32_t part, const HsExrLevel *level,
                    const HsSource *source, gboolean *rebuilt, GError **error)
{
  const size_t count = (size_t) level->columns * level->rows;
  g_autofree uint64_t *tables = hs_exr_read_tables (file, source, error);
  g_autoptr (GError) read_error = NULL;
  gboolean complete = TRUE;
  Leader leader;

  if (tables == NULL)
    return NULL;

  const uint64_t *table =
      tables + (hs_exr_part (file, part)->table_offset - file->header_size) / sizeof *tables
      + level->first_chunk;
  g_autofree HsExrChunk *chunks = g_new0 (HsExrChunk, count);
  for (size_t i = 0; i < count && read_error == NULL; i++)
    if (read_leader (file, source, table[i], &leader, &read_error)
        && index_in_level (&leader, part, level) == (int64_t) i)
      chunks[i] = leader.data;
    else
      complete = FALSE;

  /* Writers fill in the table last, so a file that is still being written has none. */
  *rebuilt = FALSE;
  for (uint64_t offset = file->chunks_offset;
       !complete && read_error == NULL && read_leader (file, source, offset, &leader, &read_error);
       offset = leader.data.offset + leader.data.size)
    {
      const int64_t index = index_in_level (&leader, part, level);
      if (index >= 0 && chunks[index].offset == 0)
        {
          chunks[index] = leader.data;
          *rebuilt = TRUE;
        }
    }
  if (read_error == NULL)
    return g_steal_pointer (&chunks);
  g_propagate_error (error, g_steal_pointer (&read_error));
  return NULL;
}
