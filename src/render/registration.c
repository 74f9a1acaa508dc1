#include "render/registration.h"

static double
width_of (const HsGeometry *geometry, const HsViewport *viewport)
{
  return (double) hs_box_width (geometry->display_window) * hs_viewport_aspect (viewport, geometry);
}

/* From pixel space to square units about the display window's centre, with the flips applied. A
 * line is @line units high. */
static HsAffine
square_up (const HsGeometry *geometry, const HsViewport *viewport, double line)
{
  const HsRect display = hs_rect_from_box (geometry->display_window);
  const double across =
      line * hs_viewport_aspect (viewport, geometry) * (geometry->flip_x ? -1 : 1);
  const double down = line * (geometry->flip_y ? -1 : 1);

  return (HsAffine){ across, 0,    -across * (display.left + display.right) / 2,
                     0,      down, -down * (display.top + display.bottom) / 2 };
}

/* Clockwise, since y runs down. */
static HsAffine
turn (double degrees, double scale)
{
  const double angle = fmod (degrees, 360) * G_PI / 180;
  return (HsAffine){ scale * cos (angle), -scale * sin (angle), 0,
                     scale * sin (angle), scale * cos (angle),  0 };
}

static HsAffine
through_squares (HsAffine from, HsAffine change, HsAffine to)
{
  return hs_affine_multiply (hs_affine_invert (&to), hs_affine_multiply (change, from));
}

HsAffine
hs_register (const HsGeometry *side, const HsGeometry *frame, const HsViewport *viewport)
{
  const HsAffine from =
      square_up (side, viewport, width_of (frame, viewport) / width_of (side, viewport));
  const HsAffine to = square_up (frame, viewport, 1);
  const double degrees = viewport->use_rotation ? side->rotation - frame->rotation : 0;

  /* Dividing leaves no rounding between sides that are alike, so their difference is exactly zero.
   */
  if (degrees == 0)
    return (HsAffine){ from.xx / to.xx,          0, (from.x0 - to.x0) / to.xx, 0, from.yy / to.yy,
                       (from.y0 - to.y0) / to.yy };
  return through_squares (from, turn (degrees, 1), to);
}

HsAffine
hs_register_correction (const HsGeometry *left, const HsGeometry *right,
                        const HsRigCorrection *correction)
{
  const HsViewport measured = { .use_aspect = TRUE };
  const HsAffine squares =
      square_up (right, &measured, width_of (left, &measured) / width_of (right, &measured));
  const HsAffine raise = { 1, 0, 0, 0, 1, -correction->vertical_offset };

  return through_squares (
      squares, hs_affine_multiply (turn (-correction->rotation, 1 / correction->scale), raise),
      squares);
}
