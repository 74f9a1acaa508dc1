#pragma once

#include "color/matrix.h"
#include "image/layers.h"

/* A run of device pixels in a row, on its way through the stand-in. Its length is fixed so that
 * compilers vectorise plain loops over it. */

enum
{
  HS_SPAN = 64
};

typedef struct
{
  _Alignas(32) float values[HS_N_SLOTS][HS_SPAN];
} HsSpan;

/* For code that is written once, and compiled into each twin of a kernel. */
#define HS_TWINNED static inline __attribute__ ((always_inline))

/* Both give @b for NaN. Unlike fminf() and fmaxf(), each is one instruction. */
HS_TWINNED float
hs_least (float a, float b)
{
  return a < b ? a : b;
}

HS_TWINNED float
hs_most (float a, float b)
{
  return a > b ? a : b;
}

static inline void
hs_narrow_matrix (HsMatrix matrix, float narrow[3][3])
{
  for (size_t i = 0; i < 9; i++)
    narrow[i / 3][i % 3] = (float) matrix.m[i / 3][i % 3];
}

/* Of the first three slots. Each result is at least @floor. */
HS_TWINNED void
hs_span_multiply (HsSpan *restrict self, const float matrix[restrict 3][3], float floor)
{
  for (size_t i = 0; i < HS_SPAN; i++)
    {
      const float red = self->values[0][i];
      const float green = self->values[1][i];
      const float blue = self->values[2][i];

      self->values[0][i] =
          hs_most (matrix[0][0] * red + matrix[0][1] * green + matrix[0][2] * blue, floor);
      self->values[1][i] =
          hs_most (matrix[1][0] * red + matrix[1][1] * green + matrix[1][2] * blue, floor);
      self->values[2][i] =
          hs_most (matrix[2][0] * red + matrix[2][1] * green + matrix[2][2] * blue, floor);
    }
}
