#pragma once

#include <glib.h>

/* Multiplies column vectors: m[row][column]. */
typedef struct
{
  double m[3][3];
} HsMatrix;

/* CIE 1931 x, y. */
typedef struct
{
  double x;
  double y;
} HsChromaticity;

typedef struct
{
  HsChromaticity rgb[3];
  HsChromaticity white;
} HsPrimaries;

HsMatrix hs_matrix_diagonal (double a, double b, double c);

/* Applies @second after @first. */
HsMatrix hs_matrix_multiply (HsMatrix second, HsMatrix first);

/* @self must span a space. */
HsMatrix hs_matrix_invert (const HsMatrix *self);

/* From RGB to CIE XYZ, with white at Y = 1 (SMPTE RP 177). FALSE if the primaries span no space. */
gboolean hs_primaries_to_xyz (const HsPrimaries *self, HsMatrix *result);

/* From CIE XYZ to RGB, with Bradford adaptation of @neutral to the white of @self. FALSE if
 * @neutral is not a colour that an eye could adapt to. */
gboolean hs_primaries_from_xyz (const HsPrimaries *self, HsChromaticity neutral, HsMatrix *result);
