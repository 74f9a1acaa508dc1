#pragma once

#include "jobs/demo-vector.h"

/* The demo's sunset: sky, clouds, sun and hills, all infinitely far away. */

#define HS_DEMO_TO_SUN ((HsVector){ 0.3340f, 0.0720f, 0.9398f })

/* Call before the others. Any thread, any number of times. */
void hs_demo_sky_prepare (void);

/* The light that arrives from a unit @direction. Only the hills have alpha. */
HsVector hs_demo_sky (HsVector direction);

/* The glow of the air alone. */
HsVector hs_demo_haze (HsVector direction);

/* Fractal noise, about 0 to 1, that repeats at whole numbers. */
float hs_demo_noise (float x, float y);
