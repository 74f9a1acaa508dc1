#include "render/viewport.h"

#include <math.h>

#define MIN_ZOOM (1.0 / 64)
#define MAX_ZOOM 256.0

/* Room for the windows' labels: device pixels, or a share of the pane where they are small. */
#define MARGIN 28.0
#define MARGIN_SHARE 0.04

HsPoint
hs_affine_apply (const HsAffine *self, HsPoint point)
{
  return (HsPoint){ self->xx * point.x + self->xy * point.y + self->x0,
                    self->yx * point.x + self->yy * point.y + self->y0 };
}

HsAffine
hs_affine_invert (const HsAffine *self)
{
  const double determinant = self->xx * self->yy - self->xy * self->yx;
  HsAffine inverse = { .xx = self->yy / determinant,
                       .xy = -self->xy / determinant,
                       .yx = -self->yx / determinant,
                       .yy = self->xx / determinant };
  const HsPoint shift = hs_affine_apply (&inverse, (HsPoint){ self->x0, self->y0 });

  inverse.x0 = -shift.x;
  inverse.y0 = -shift.y;
  return inverse;
}

HsAffine
hs_affine_multiply (HsAffine second, HsAffine first)
{
  const HsPoint origin = hs_affine_apply (&second, (HsPoint){ first.x0, first.y0 });

  return (HsAffine){ second.xx * first.xx + second.xy * first.yx,
                     second.xx * first.xy + second.xy * first.yy,
                     origin.x,
                     second.yx * first.xx + second.yy * first.yx,
                     second.yx * first.xy + second.yy * first.yy,
                     origin.y };
}

HsRect
hs_affine_bounds (const HsAffine *self, HsRect rect)
{
  HsRect bounds = { INFINITY, INFINITY, -INFINITY, -INFINITY };

  for (uint32_t i = 0; i < 4; i++)
    {
      const HsPoint corner = hs_affine_apply (self, hs_rect_corner (rect, i));
      bounds = (HsRect){ fmin (bounds.left, corner.x), fmin (bounds.top, corner.y),
                         fmax (bounds.right, corner.x), fmax (bounds.bottom, corner.y) };
    }
  return bounds;
}

static HsPoint
centre_of (HsRect rect)
{
  return (HsPoint){ (rect.left + rect.right) / 2, (rect.top + rect.bottom) / 2 };
}

double
hs_viewport_aspect (const HsViewport *self, const HsGeometry *geometry)
{
  if (!self->use_aspect)
    return 1;
  return self->desqueeze > 0 ? CLAMP (self->desqueeze, HS_MIN_DESQUEEZE, HS_MAX_DESQUEEZE)
                             : geometry->pixel_aspect;
}

/* From pixel space to the space of `pan`: at zoom 1, around the display window's centre. */
static HsAffine
orient (const HsViewport *self, const HsGeometry *geometry)
{
  const double aspect = hs_viewport_aspect (self, geometry);
  const double width = fmax (aspect, 1) * (geometry->flip_x ? -1 : 1);
  const double height = fmax (1 / aspect, 1) * (geometry->flip_y ? -1 : 1);
  const double angle = self->use_rotation ? fmod (geometry->rotation, 360) * G_PI / 180 : 0;
  HsAffine result = { .xx = width * cos (angle),
                      .xy = -height * sin (angle),
                      .yx = width * sin (angle),
                      .yy = height * cos (angle) };
  const HsPoint centre =
      hs_affine_apply (&result, centre_of (hs_rect_from_box (geometry->display_window)));

  result.x0 = -centre.x;
  result.y0 = -centre.y;
  return result;
}

/* The same view, with zoom and pan spelled out. */
static HsViewport
resolve (const HsViewport *self, const HsGeometry *geometry, HsPaneArea pane)
{
  HsViewport result = *self;
  if (!self->fit)
    return result;

  const HsAffine oriented = orient (self, geometry);
  const HsBox shown = self->crop ? geometry->display_window
                                 : hs_box_union (geometry->display_window, geometry->data_window);
  const HsRect bounds = hs_affine_bounds (&oriented, hs_rect_from_box (shown));
  const double width = MAX (pane.width, 1);
  const double height = MAX (pane.height, 1);
  const double side = fmin (width, height);
  const double margin = self->crop || self->edge_to_edge
                            ? 0
                            : floor (fmin (fmax (MARGIN, side * MARGIN_SHARE), side / 8));

  result.fit = FALSE;
  result.zoom = fmin ((width - 2 * margin) / (bounds.right - bounds.left),
                      (height - 2 * margin) / (bounds.bottom - bounds.top));
  result.pan = centre_of (bounds);
  return result;
}

double
hs_viewport_zoom (const HsViewport *self, const HsGeometry *geometry, HsPaneArea pane)
{
  return resolve (self, geometry, pane).zoom;
}

HsAffine
hs_viewport_transform (const HsViewport *self, const HsGeometry *geometry, HsPaneArea pane)
{
  const HsViewport view = resolve (self, geometry, pane);
  const HsAffine oriented = orient (self, geometry);
  HsAffine result = {
    oriented.xx * view.zoom,
    oriented.xy * view.zoom,
    (oriented.x0 - view.pan.x) * view.zoom + pane.width / 2.0,
    oriented.yx * view.zoom,
    oriented.yy * view.zoom,
    (oriented.y0 - view.pan.y) * view.zoom + pane.height / 2.0,
  };

  if (result.xy == 0)
    {
      const HsPoint corner = hs_affine_apply (
          &result, hs_rect_corner (hs_rect_from_box (geometry->display_window), 0));
      result.x0 += floor (corner.x + 0.5) - corner.x;
      result.y0 += floor (corner.y + 0.5) - corner.y;
    }
  return result;
}

void
hs_viewport_zoom_at (HsViewport *self, const HsGeometry *geometry, HsPaneArea pane, double zoom,
                     HsPoint anchor)
{
  HsViewport fitted = *self;

  /* The fitted zoom is always within reach, however small or large the picture. */
  fitted.fit = TRUE;
  const double fit = hs_viewport_zoom (&fitted, geometry, pane);
  const double clamped = fmin (fmax (zoom, fmin (MIN_ZOOM, fit)), fmax (MAX_ZOOM, fit));

  *self = resolve (self, geometry, pane);
  self->pan.x += (anchor.x - pane.width / 2.0) * (1 / self->zoom - 1 / clamped);
  self->pan.y += (anchor.y - pane.height / 2.0) * (1 / self->zoom - 1 / clamped);
  self->zoom = clamped;
}

void
hs_viewport_pan_by (HsViewport *self, const HsGeometry *geometry, HsPaneArea pane,
                    HsPoint device_pixels)
{
  *self = resolve (self, geometry, pane);
  self->pan.x -= device_pixels.x / self->zoom;
  self->pan.y -= device_pixels.y / self->zoom;
}
