#pragma once

#include <glib.h>
#include <stdint.h>

/* A rectangle of pixels that includes both corners, laid out like box2i (ST 2065-4, 7.2). */
typedef struct
{
  int32_t x_min;
  int32_t y_min;
  int32_t x_max;
  int32_t y_max;
} HsBox;

static inline int64_t
hs_box_width (HsBox box)
{
  return (int64_t) box.x_max - box.x_min + 1;
}

static inline int64_t
hs_box_height (HsBox box)
{
  return (int64_t) box.y_max - box.y_min + 1;
}

static inline gboolean
hs_box_is_empty (HsBox box)
{
  return box.x_max < box.x_min || box.y_max < box.y_min;
}

static inline gboolean
hs_box_equal (HsBox a, HsBox b)
{
  return a.x_min == b.x_min && a.y_min == b.y_min && a.x_max == b.x_max && a.y_max == b.y_max;
}

static inline gboolean
hs_box_contains (HsBox box, int64_t x, int64_t y)
{
  return x >= box.x_min && x <= box.x_max && y >= box.y_min && y <= box.y_max;
}

static inline HsBox
hs_box_intersect (HsBox a, HsBox b)
{
  return (HsBox){ MAX (a.x_min, b.x_min), MAX (a.y_min, b.y_min), MIN (a.x_max, b.x_max),
                  MIN (a.y_max, b.y_max) };
}

static inline HsBox
hs_box_union (HsBox a, HsBox b)
{
  return (HsBox){ MIN (a.x_min, b.x_min), MIN (a.y_min, b.y_min), MAX (a.x_max, b.x_max),
                  MAX (a.y_max, b.y_max) };
}
