#pragma once

#include "image/frame.h"
#include "image/layers.h"
#include "jobs/demo-vector.h"

/* The stereo rig that films the demo's scene. */

#define HS_DEMO_DISPLAY_WINDOW ((HsBox){ 0, 0, 959, 539 })
#define HS_DEMO_FOCAL_LENGTH 35.0f /* mm */
#define HS_DEMO_SENSOR_WIDTH 36.0f /* mm, across the display window */
#define HS_DEMO_INTEROCULAR 0.05f  /* m */
#define HS_DEMO_CONVERGENCE 4.0f   /* m */

typedef struct
{
  HsVector position;
  HsVector forward;
  HsVector right;
  HsVector up;
} HsDemoCamera;

/* The motion repeats when @phase has run from 0 to 2π. */
HsDemoCamera hs_demo_camera (float phase, HsEye eye);

/* RGBA for both eyes, in ACES2065-1, with overscan. */
HsFrame *hs_demo_render (float phase, GCancellable *cancellable, GError **error);
