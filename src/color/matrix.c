#include "color/matrix.h"

#include <math.h>

/* Nearer to zero than this, a file's floats no longer say on which side a number lies. */
#define NEGLIGIBLE 1e-6

static const HsMatrix bradford = {
  { { 0.8951, 0.2664, -0.1614 }, { -0.7502, 1.7135, 0.0367 }, { 0.0389, -0.0685, 1.0296 } }
};

HsMatrix
hs_matrix_diagonal (double a, double b, double c)
{
  return (HsMatrix){ { { a, 0, 0 }, { 0, b, 0 }, { 0, 0, c } } };
}

HsMatrix
hs_matrix_multiply (HsMatrix second, HsMatrix first)
{
  HsMatrix product = { 0 };

  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      for (size_t i = 0; i < 3; i++)
        product.m[row][column] += second.m[row][i] * first.m[i][column];
  return product;
}

static double
cofactor (const HsMatrix *self, size_t row, size_t column)
{
  const double *a = self->m[(row + 1) % 3];
  const double *b = self->m[(row + 2) % 3];

  return a[(column + 1) % 3] * b[(column + 2) % 3] - a[(column + 2) % 3] * b[(column + 1) % 3];
}

static double
determinant (const HsMatrix *self)
{
  return self->m[0][0] * cofactor (self, 0, 0) + self->m[0][1] * cofactor (self, 0, 1)
         + self->m[0][2] * cofactor (self, 0, 2);
}

static gboolean
is_invertible (const HsMatrix *self)
{
  return isfinite (determinant (self)) && fabs (determinant (self)) > NEGLIGIBLE;
}

HsMatrix
hs_matrix_invert (const HsMatrix *self)
{
  const double scale = 1 / determinant (self);
  HsMatrix inverse;

  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      inverse.m[column][row] = cofactor (self, row, column) * scale;
  return inverse;
}

/* A diagonal matrix of @self times the XYZ of @white at Y = 1. */
static HsMatrix
response_to (HsMatrix self, HsChromaticity white)
{
  HsMatrix response = { 0 };

  for (size_t i = 0; i < 3; i++)
    response.m[i][i] =
        (self.m[i][0] * white.x + self.m[i][1] * white.y + self.m[i][2] * (1 - white.x - white.y))
        / white.y;
  return response;
}

gboolean
hs_primaries_to_xyz (const HsPrimaries *self, HsMatrix *result)
{
  HsMatrix columns;

  for (size_t i = 0; i < 3; i++)
    {
      columns.m[0][i] = self->rgb[i].x;
      columns.m[1][i] = self->rgb[i].y;
      columns.m[2][i] = 1 - self->rgb[i].x - self->rgb[i].y;
    }
  if (!is_invertible (&columns) || !(self->white.y > NEGLIGIBLE))
    return FALSE;
  *result = hs_matrix_multiply (columns, response_to (hs_matrix_invert (&columns), self->white));
  return is_invertible (result);
}

gboolean
hs_primaries_from_xyz (const HsPrimaries *self, HsChromaticity neutral, HsMatrix *result)
{
  HsMatrix to_xyz;

  if (!(neutral.y > NEGLIGIBLE) || !hs_primaries_to_xyz (self, &to_xyz))
    return FALSE;

  const HsMatrix seen = response_to (bradford, neutral);
  HsMatrix gains = response_to (bradford, self->white);
  for (size_t i = 0; i < 3; i++)
    {
      if (!(seen.m[i][i] > NEGLIGIBLE))
        return FALSE;
      gains.m[i][i] /= seen.m[i][i];
    }
  *result = hs_matrix_multiply (
      hs_matrix_multiply (hs_matrix_invert (&to_xyz), hs_matrix_invert (&bradford)),
      hs_matrix_multiply (gains, bradford));
  return TRUE;
}
