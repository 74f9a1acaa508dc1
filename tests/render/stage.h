#pragma once

#include "image/planes.h"
#include "render/renderer.h"

/* A renderer in a context with no window, and what it last drew. */
typedef struct
{
  HsRenderer *renderer;
  HsAppearance appearance; /* starts with the raw view, where a value of N / 255 shows as N */
  int32_t width;
  int32_t height;
  uint8_t *pixels;
  void *display;
  void *context;
} Stage;

typedef void (*StageTest) (Stage *stage);

/* Adds a test twice, on OpenGL 3.3 and on OpenGL ES 3.0. Both run with a decimal comma. */
void stage_add_test (const char *path, StageTest test);

void stage_open (Stage *self, gboolean es);
void stage_close (Stage *self);

/* Shows an ACES2065-1 @picture whose windows coincide, in an area that it just fills at @zoom. */
HsPane stage_pane (const HsPicture *picture, double zoom);

void stage_draw_panes (Stage *self, int32_t width, int32_t height, const HsPane *panes,
                       size_t n_panes);

/* Draws into a target of the pane's size. */
void stage_draw (Stage *self, const HsPane *pane);

/* R, G, B and A, counted from the top left. */
const uint8_t *stage_pixel (const Stage *self, int32_t x, int32_t y);

void stage_assert_pixel (const Stage *self, int32_t x, int32_t y, const double rgb[3],
                         double tolerance, const char *where);

#define assert_pixel_near(stage, x, y, red, green, blue, tolerance)                                \
  stage_assert_pixel (stage, x, y, (const double[]){ red, green, blue }, tolerance, G_STRLOC)
#define assert_pixel(stage, x, y, red, green, blue)                                                \
  assert_pixel_near (stage, x, y, red, green, blue, 0)
#define assert_grey(stage, x, y, grey) assert_pixel (stage, x, y, grey, grey, grey)
