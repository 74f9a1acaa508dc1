/* An ARRIRAW frame. The last four bytes of its header, which mean nothing, choose what is done. */

#include "arriraw/arriraw.h"

#include "arriraw/frame-lines.h"
#include "arriraw/look.h"
#include "arriraw/views.h"
#include "base/cpu.h"
#include "fuzz/fuzz.h"

enum
{
  CHOICES_OFFSET = HS_ARRI_HEADER_SIZE - 4,
  MAX_PHOTOSITES = 1 << 14,
};

static void
decode (const HsArriraw *raw, const HsSource *source, HsReader choices)
{
  const uint8_t view = hs_reader_u8 (&choices);
  const uint8_t layout = hs_reader_u8 (&choices);
  const uint8_t light = hs_reader_u8 (&choices);
  const HsDevelopment development = {
    .exposure_index = (light & 7) * 400,
    .kelvin = light >> 4 != 0 ? 2000 + (light >> 4) * 600 : 0,
    .has_tint = (light & 8) != 0,
    .tint = (float) (layout % 25) - 12,
    .packing = layout % (HS_PACKING_LSB_FIRST + 1),
    .mosaic = layout % (HS_MOSAIC_BGGR + 1),
    .look = (view & 64) != 0,
  };
  const char *const channels[] = { hs_arri_views[view % HS_ARRI_N_VIEWS].channels[0], NULL };
  const HsDecodeRequest request = { 0, view & 16 ? NULL : channels, 0,
                                    view & 32 ? NULL : &development };
  GError *error = NULL;

  hs_cpu_force (view & 128 ? HS_CPU_AVX2 : HS_CPU_C);
  fuzz_set_fill (0x00);
  g_autoptr (HsFrame) frame = hs_arriraw_decode (raw, source, &request, NULL, &error);
  if (!fuzz_check_outcome (frame != NULL, &error))
    return;

  fuzz_set_fill (0xff);
  g_autoptr (HsFrame) again = hs_arriraw_decode (raw, source, &request, NULL, NULL);
  fuzz_compare_frames (frame, again);
}

void
fuzz_one (const uint8_t *data, size_t size)
{
  g_autoptr (HsSource) source = hs_source_open (fuzz_file (data, size), NULL);
  GError *error = NULL;
  g_autoptr (HsArriraw) raw = hs_arriraw_read (source, &error);
  HsArriFrameLine lines[HS_ARRI_MAX_FRAME_LINES];
  HsDevelopment as_shot;
  HsReader choices = hs_reader_at (data, size, CHOICES_OFFSET);

  if (!fuzz_check_outcome (raw != NULL, &error))
    return;

  const HsBox window = hs_arriraw_part (raw)->data_window;
  g_autofree char *look = hs_arri_look_describe (hs_arriraw_header (raw));

  fuzz_check_text (look);
  fuzz_check_text (hs_arriraw_caveat (raw));
  fuzz_check_text (hs_arriraw_evident_damage (raw, size));
  hs_arri_frame_lines_read (hs_arriraw_header (raw), lines);
  /* Wording every field takes ten times as long as the rest. */
  if (hs_reader_u8 (&choices) % 4 == 1 || size % 16 == 1)
    fuzz_check_properties (hs_arriraw_properties (raw));
  else if (!hs_arriraw_as_shot (raw, &as_shot)
           || hs_box_width (window) * hs_box_height (window) <= MAX_PHOTOSITES)
    decode (raw, source, choices);
}
