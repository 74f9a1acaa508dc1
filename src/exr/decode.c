#include "exr/decode.h"

#include "exr/chunks.h"
#include "exr/lines.h"

const char *
hs_exr_evident_damage (const HsExrFile *file, uint64_t file_size)
{
  if (file_size >= file->least_size)
    return NULL;
  return hs_exr_has_plain_lines (file)
             ? _ ("the file is cut short")
             : _ ("the file is cut short, or its offset table is damaged");
}

/* Reads one line's samples to the planes. FALSE without an error if the chunk has the wrong size.
 */
static gboolean
read_line (const HsFrame *frame, const HsSource *source, HsExrChunk chunk, int32_t row,
           GError **error)
{
  uint64_t size = 0;

  for (uint32_t i = 0; i < frame->n_planes; i++)
    if (row % frame->channels[i].y_sampling == 0)
      size += (size_t) frame->planes[i].width * hs_sample_size (frame->planes[i].type);
  if (size != chunk.size)
    return FALSE;

  for (uint32_t i = 0; i < frame->n_planes; i++)
    {
      const size_t bytes = (size_t) frame->planes[i].width * hs_sample_size (frame->planes[i].type);
      if (row % frame->channels[i].y_sampling != 0)
        continue;
      if (!hs_source_read (source, chunk.offset,
                           hs_plane_row (&frame->planes[i], row / frame->channels[i].y_sampling),
                           bytes, error))
        return FALSE;
      chunk.offset += bytes;
    }
  return TRUE;
}

static HsFrame *
decode_lines (const HsExrFile *file, uint32_t index, const HsSource *source,
              GCancellable *cancellable, GError **error)
{
  const HsExrPart *part = hs_exr_part (file, index);
  g_autoptr (GArray) levels = hs_exr_part_levels (part);
  const HsExrLevel *level = &g_array_index (levels, HsExrLevel, 0);
  g_autoptr (HsFrame) frame = hs_frame_new (level->data_window);
  g_autofree HsExrChunk *chunks = NULL;
  uint64_t bytes = 0;
  uint32_t lost = 0;
  gboolean rebuilt;

  for (uint32_t i = 0; i < part->image.n_channels; i++)
    {
      hs_frame_add_plane (frame, &part->image.channels[i]);
      bytes += (uint64_t) frame->planes[i].width * (uint64_t) frame->planes[i].height
               * hs_sample_size (frame->planes[i].type);
    }
  if (!hs_frame_check_allocation (bytes, source->stamp.size, 1, error)
      || (chunks = hs_exr_find_chunks (file, index, level, source, &rebuilt, error)) == NULL
      || (frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, error)) == NULL)
    return NULL;

  for (uint32_t row = 0; row < level->rows; row++)
    {
      GError *read_error = NULL;
      if (!g_cancellable_set_error_if_cancelled (cancellable, &read_error)
          && read_line (frame, source, chunks[row], (int32_t) row, &read_error))
        continue;
      if (read_error != NULL)
        {
          g_propagate_error (error, read_error);
          return NULL;
        }
      hs_frame_mark_missing (frame, hs_exr_chunk_area (part, level, row));
      lost++;
    }

  if (lost > 0)
    frame->damage = g_strdup_printf (ngettext ("%u of %u lines is missing or damaged",
                                               "%u of %u lines are missing or damaged", lost),
                                     lost, level->rows);
  else if (rebuilt)
    frame->damage =
        g_strdup (_ ("the offset table is wrong or missing, but every pixel was found without it"));
  return g_steal_pointer (&frame);
}

static gboolean
check_supported (const HsExrPart *part, GError **error)
{
  if (part->deep)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("the pixels are deep, and Halfstop reads only uncompressed scan lines"));
  if (part->tiled)
    return hs_fail (error, HS_ERROR_UNSUPPORTED,
                    _ ("the pixels are in tiles, and Halfstop reads only uncompressed scan lines"));
  return part->compression == HS_COMPRESSION_NONE
         || hs_fail (
             error, HS_ERROR_UNSUPPORTED,
             _ ("the pixels have %s compression, and Halfstop reads only uncompressed scan lines"),
             hs_type_choice (HS_TYPE_COMPRESSION, part->compression));
}

HsFrame *
hs_exr_decode (const HsExrFile *file, const HsSource *source, const HsDecodeRequest *request,
               GCancellable *cancellable, GError **error)
{
  const HsExrPart *part = hs_exr_part (file, request->part);

  if (!check_supported (part, error))
    return NULL;
  if (hs_exr_has_plain_lines (file))
    {
      GError *read_error = NULL;
      HsFrame *frame = hs_exr_read_plain_lines (file, source, cancellable, &read_error);
      if (read_error != NULL)
        g_propagate_error (error, read_error);
      if (frame != NULL || read_error != NULL)
        return frame;
    }
  return decode_lines (file, request->part, source, cancellable, error);
}
