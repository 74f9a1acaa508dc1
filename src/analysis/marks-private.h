#pragma once

#include "analysis/marks.h"
#include "base/cpu.h"

enum
{
  HS_MARK_BAND = 64,    /* rows that a worker takes at a time */
  HS_PEAKING_REACH = 3, /* pixels to each side */
};

/* A picture's full-size planes, to be read as rows of floats that fill whole words of a mask. */
typedef struct
{
  const HsPicture *picture;
  int32_t width;
  int32_t height;
  int32_t padded; /* the width in whole words */
  size_t n_bands;
  size_t n_lights; /* the planes that hold light: R, G and B, or Y alone */
  const HsPlane *lights[3];
  const float *to_linear; /* by half; NULL if the planes are linear */
} HsMarkSource;

/* Linear values. What lies past the width is left as it is. */
void hs_mark_source_read (const HsMarkSource *self, size_t light, int32_t y, float *values);

void hs_clipping_find (HsMarks *marks, const HsMarkSource *source);
void hs_clipping_from_sensor (HsMarks *marks, const HsMask *photosites);
void hs_peaking_find (HsMarks *marks, const HsMarkSource *source, double sensitivity);
void hs_faults_find (HsMarks *marks, const HsMarkSource *source);

/* Rows around the one in hand, for peaking. */
typedef struct
{
  const float *along; /* smoothed down the columns; may be read HS_PEAKING_REACH past its ends */
  const float *across[4]; /* smoothed along rows −3, −1, +1 and +3 */
  float blur;             /* the share of the wide step that is taken off the narrow one */
  float contrast;         /* what must be left, as a share of the light around plus `floor` */
  float floor;
} HsEdgeRows;

/* @count is a multiple of HS_MASK_WORD. Those that give bits add them to the row of a mask. */
typedef struct
{
  /* The largest finite value, or 0. */
  float (*largest) (const float *values, int32_t count);
  void (*at_least) (const float *values, int32_t count, float level, uint64_t *bits);
  /* Where @negative is not NULL, it also lowers @lowest to each finite value. */
  void (*faults) (const float *values, int32_t count, uint64_t *nan, uint64_t *infinite,
                  uint64_t *negative, float *lowest);
  /* (a + 2 b + c) / 4 */
  void (*smooth) (const float *a, const float *b, const float *c, int32_t count, float *result);
  /* Also gives the strength of each edge that it marks. */
  void (*edges) (const HsEdgeRows *rows, int32_t count, uint64_t *bits, float *strengths);
} HsMarkKernels;

extern const HsMarkKernels hs_mark_kernels_c;
extern const HsMarkKernels hs_mark_kernels_avx2;

static inline const HsMarkKernels *
hs_mark_kernels (void)
{
  return HS_CPU_PICK (&hs_mark_kernels_c, &hs_mark_kernels_avx2);
}
