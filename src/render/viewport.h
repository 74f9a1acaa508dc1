#pragma once

#include "image/geometry.h"

#include <math.h>

/* Where a picture lies in a pane. Pane coordinates are device pixels from the pane's top left.
 * In pixel space, pixel (x, y) covers x to x + 1 and y to y + 1. */

typedef struct
{
  double x;
  double y;
} HsPoint;

/* x' = xx x + xy y + x0, y' = yx x + yy y + y0 */
typedef struct
{
  double xx, xy, x0;
  double yx, yy, y0;
} HsAffine;

HsPoint hs_affine_apply (const HsAffine *self, HsPoint point);
HsAffine hs_affine_invert (const HsAffine *self);

/* Applies @second after @first. */
HsAffine hs_affine_multiply (HsAffine second, HsAffine first);

typedef struct
{
  double left, top, right, bottom;
} HsRect;

/* The outer edges of the pixels of @box. */
static inline HsRect
hs_rect_from_box (HsBox box)
{
  return (HsRect){ box.x_min, box.y_min, box.x_max + 1.0, box.y_max + 1.0 };
}

/* The pixels that @rect touches. */
static inline HsBox
hs_rect_touched (HsRect rect)
{
  return (HsBox){ (int32_t) floor (rect.left), (int32_t) floor (rect.top),
                  (int32_t) ceil (rect.right) - 1, (int32_t) ceil (rect.bottom) - 1 };
}

static inline gboolean
hs_rect_is_empty (HsRect rect)
{
  return !(rect.left < rect.right && rect.top < rect.bottom);
}

/* Top left, top right, bottom left, bottom right. */
static inline HsPoint
hs_rect_corner (HsRect rect, uint32_t index)
{
  return (HsPoint){ index % 2 == 0 ? rect.left : rect.right, index < 2 ? rect.top : rect.bottom };
}

/* The upright rectangle around what @rect becomes. */
HsRect hs_affine_bounds (const HsAffine *self, HsRect rect);

/* What the user has chosen. All panes share one. */
typedef struct
{
  gboolean fit; /* zoom and pan follow from the pane's size */
  double zoom;  /* device pixels for the shorter side of a pixel */
  HsPoint pan; /* from the display window's centre to what is at the pane's centre, in device pixels
                  at zoom 1 */
  gboolean crop; /* show only the display window */
  gboolean use_aspect;
  gboolean use_rotation;
  double desqueeze;      /* takes the place of the file's pixel aspect ratio; 0 for none */
  gboolean edge_to_edge; /* a fitted picture leaves no room for labels */
} HsViewport;

#define HS_MIN_DESQUEEZE 0.1
#define HS_MAX_DESQUEEZE 10.0

/* The width of a pixel over its height, as it is shown. */
double hs_viewport_aspect (const HsViewport *self, const HsGeometry *geometry);

typedef struct
{
  int32_t x;
  int32_t y;
  int32_t width;
  int32_t height;
} HsPaneArea;

/* The zoom in force, whether fitted or chosen. */
double hs_viewport_zoom (const HsViewport *self, const HsGeometry *geometry, HsPaneArea pane);

/* From pixel space to the pane. Without rotation, pixel edges fall on device pixels at whole zooms.
 */
HsAffine hs_viewport_transform (const HsViewport *self, const HsGeometry *geometry,
                                HsPaneArea pane);

/* Both end `fit`. The picture under @anchor, a point of the pane, stays there. @zoom is clamped. */
void hs_viewport_zoom_at (HsViewport *self, const HsGeometry *geometry, HsPaneArea pane,
                          double zoom, HsPoint anchor);
void hs_viewport_pan_by (HsViewport *self, const HsGeometry *geometry, HsPaneArea pane,
                         HsPoint device_pixels);
