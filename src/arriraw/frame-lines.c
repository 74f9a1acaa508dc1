#include "arriraw/frame-lines.h"

/* RDD 30 reserves these bytes; later cameras fill them. */
enum
{
  FIRST_RECORD = 0x890,
  RECORD_STRIDE = 48,
  NAME = 4,
  AREA = 36,
  RECORD_SIZE = 44,
  TYPE_MASTER = 1,
  TYPE_AUXILIARY = 2,
};

size_t
hs_arri_frame_lines_read (const HsArriHeader *header,
                          HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES])
{
  size_t count = 0;

  for (uint32_t i = 0; i < HS_ARRI_MAX_FRAME_LINES; i++)
    {
      const uint32_t record = FIRST_RECORD + i * RECORD_STRIDE;
      const uint32_t type = hs_arri_header_u32 (header, record);
      HsReader reader = hs_arri_header_at (header, record + AREA);
      /* As with the active area, a corner may lie before the stored photosites. */
      const int32_t left = (int16_t) hs_reader_u16 (&reader);
      const int32_t top = (int16_t) hs_reader_u16 (&reader);
      const int32_t width = (int16_t) hs_reader_u16 (&reader);
      const int32_t height = (int16_t) hs_reader_u16 (&reader);

      if (!hs_arri_header_covers (header, record, RECORD_SIZE)
          || (type != TYPE_MASTER && type != TYPE_AUXILIARY) || width <= 0 || height <= 0)
        continue;

      g_autofree char *name = hs_arri_header_dup_text (header, record + NAME, AREA - NAME);
      lines[count] = (HsArriFrameLine){ { left, top, left + width - 1, top + height - 1 },
                                        type == TYPE_MASTER };
      g_strlcpy (lines[count].name, name, sizeof lines[count].name);
      count++;
    }
  return count;
}
