#include "image/planes.h"

#include "base/half.h"

static void
fill_plane (const Planes *planes, HsSlot slot, HsPlane *plane)
{
  if (planes->bottom_up)
    {
      plane->data = hs_plane_row (plane, plane->height - 1);
      plane->stride = -plane->stride;
    }
  for (int32_t y = 0; y < plane->height; y++)
    for (int32_t x = 0; x < plane->width; x++)
      {
        const float value = planes->value (x, y, slot, planes->data);
        if (planes->floats)
          ((float *) hs_plane_row (plane, y))[x] = value;
        else
          ((uint16_t *) hs_plane_row (plane, y))[x] = hs_half_from_float (value);
      }
}

HsPicture *
planes_make_picture (Planes planes)
{
  static const char *const names[HS_N_SLOTS] = { "R", "G", "B", "A" };
  g_autoptr (HsFrame) frame = hs_frame_new (planes.window);
  g_autoptr (GError) error = NULL;
  HsLayerView view = { 0 };

  for (HsSlot slot = 0; slot < HS_N_SLOTS && slot < (planes.n_slots > 0 ? planes.n_slots : 3);
       slot++)
    {
      const int32_t sampling =
          slot == HS_SLOT_GREEN || slot == HS_SLOT_BLUE ? MAX (planes.chroma_sampling, 1) : 1;
      view.channels[slot] = names[slot];
      hs_frame_add_plane (frame, &(HsChannel){ names[slot],
                                               planes.floats ? HS_SAMPLE_FLOAT : HS_SAMPLE_HALF,
                                               sampling, sampling });
    }
  frame->buffer = hs_planes_allocate (frame->planes, frame->n_planes, &error);
  g_assert_no_error (error);
  for (HsSlot slot = 0; slot < frame->n_planes; slot++)
    fill_plane (&planes, slot, &frame->planes[slot]);

  HsPicture *picture = hs_picture_new (frame, planes.kind, &view, &error);
  g_assert_no_error (error);
  return picture;
}
