#include "render/sampling.h"

#include <math.h>

/* From here on, one device pixel more or less in a picture's pixel is not noticed. */
#define CRISP_ZOOM 4.0

#define ROUNDING 1e-7

static gboolean
is_whole (double value, double tolerance)
{
  return fabs (value - round (value)) < tolerance;
}

static gboolean
lies_on_device_pixels (const HsAffine *to_pane)
{
  return to_pane->xy == 0 && to_pane->yx == 0 && is_whole (to_pane->xx, ROUNDING)
         && is_whole (to_pane->yy, ROUNDING) && is_whole (to_pane->x0, 1e-3)
         && is_whole (to_pane->y0, 1e-3);
}

HsBox
hs_pane_shown_data (const HsPane *self)
{
  const HsBox data = self->picture->frame->data_window;
  return self->crop ? hs_box_intersect (data, self->geometry.display_window) : data;
}

HsSampling
hs_sampling_new (const HsPane *pane)
{
  const HsAffine *transform = &pane->transform;
  const HsBox data = pane->picture->frame->data_window;
  const HsRect shown = hs_rect_from_box (hs_pane_shown_data (pane));
  const HsPoint scale = { hypot (transform->xx, transform->yx),
                          hypot (transform->xy, transform->yy) };
  const double zoom = fmin (scale.x, scale.y);
  const HsPoint corner = hs_affine_apply (transform, (HsPoint){ data.x_min, data.y_min });
  HsSampling self = { 0 };
  double size = 1; /* of a texel, in pixels */

  /* The smallest level whose texels are no larger than a device pixel. */
  for (; self.level + 1 < pane->picture->n_levels && zoom * size * 2 <= 1 + ROUNDING; self.level++)
    size *= 2;

  self.to_pane = (HsAffine){ transform->xx * size, transform->xy * size, corner.x,
                             transform->yx * size, transform->yy * size, corner.y };
  self.shown = (HsRect){ (shown.left - data.x_min) / size, (shown.top - data.y_min) / size,
                         (shown.right - data.x_min) / size, (shown.bottom - data.y_min) / size };

  /* A reduced level that the pixel aspect stretches is interpolated: its texels are not the
   * picture's pixels, so their edges should not show. */
  const double least = self.level > 0 ? 1 : 0;
  self.footprint =
      (HsPoint){ CLAMP (1 / (scale.x * size), least, 2), CLAMP (1 / (scale.y * size), least, 2) };

  if (zoom >= CRISP_ZOOM || lies_on_device_pixels (&self.to_pane))
    self.taps = 1;
  else
    self.taps = fmax (self.footprint.x, self.footprint.y) <= 1 + ROUNDING ? 2 : 3;
  return self;
}

void
hs_sampling_smooth (HsSampling *self)
{
  if (fmin (self->footprint.x, self->footprint.y) >= 1 - ROUNDING)
    return;
  self->footprint = (HsPoint){ fmax (self->footprint.x, 1), fmax (self->footprint.y, 1) };
  self->taps = MAX (self->taps, 2);
}
