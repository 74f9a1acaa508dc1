#include "exr/lines.h"

#include "exr/layout.h"

HsFrame *
hs_exr_read_plain_lines (const HsExrFile *file, const HsSource *source, GCancellable *cancellable,
                         GError **error)
{
  const HsExrPart *part = hs_exr_part (file, 0);
  const HsBox window = part->image.data_window;
  const size_t height = (size_t) hs_box_height (window);
  const size_t plane_row = (size_t) hs_box_width (window) * sizeof (uint16_t);
  const size_t line = hs_exr_plain_line_size (part);

  if (hs_source_available (source, file->chunks_offset, line * height) < line * height)
    return NULL;

  g_autoptr (HsFrame) frame = hs_frame_new (window);
  g_autofree uint64_t *table = g_new (uint64_t, height);
  frame->buffer = hs_buffer_new (line * height, error);
  if (frame->buffer == NULL
      || !hs_source_read (source, part->table_offset, table, height * sizeof *table, error)
      || !hs_source_read_large (source, file->chunks_offset, frame->buffer->data, line * height,
                                cancellable, error))
    return NULL;

  for (size_t row = 0; row < height; row++)
    {
      const size_t offset = (part->decreasing_y ? height - 1 - row : row) * line;
      HsReader reader = hs_reader_at (frame->buffer->data, line * height, offset);
      if (table[row] != file->chunks_offset + offset
          || hs_reader_i32 (&reader) != window.y_min + (int64_t) row
          || hs_reader_u32 (&reader) != line - HS_EXR_LINE_HEADER)
        return NULL;
    }

  uint8_t *top =
      frame->buffer->data + (part->decreasing_y ? height - 1 : 0) * line + HS_EXR_LINE_HEADER;
  for (uint32_t i = 0; i < part->image.n_channels; i++)
    {
      hs_frame_add_plane (frame, &part->image.channels[i]);
      frame->planes[i].data = top + i * plane_row;
      frame->planes[i].stride = part->decreasing_y ? -(ptrdiff_t) line : (ptrdiff_t) line;
    }
  return g_steal_pointer (&frame);
}
