#include "aces/directions.h"

#include "meta/catalogue.h"

#include <math.h>

#define MAX_COSINE 2e-3

typedef struct
{
  double x, y, z;
} Vector;

static double
dot (Vector a, Vector b)
{
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* Zero for a vector that has no direction. */
static Vector
unit (Vector v)
{
  const double length = sqrt (dot (v, v));
  return length > 0 && isfinite (length) ? (Vector){ v.x / length, v.y / length, v.z / length }
                                         : (Vector){ 0 };
}

static Vector
vector_of (const HsAttribute *direction)
{
  return (Vector){ hs_attribute_number (direction, 0), hs_attribute_number (direction, 1),
                   hs_attribute_number (direction, 2) };
}

static const HsAttribute *
find (const HsAttributes *header, const char *left_name, gboolean left)
{
  const HsAttribute *own = left ? hs_attributes_find_typed (header, left_name, HS_TYPE_V3F) : NULL;
  return own != NULL
             ? own
             : hs_attributes_find_typed (header, hs_name_without_left (left_name), HS_TYPE_V3F);
}

HsDirections
hs_directions_find (const HsAttributes *header, gboolean left)
{
  return (HsDirections){ find (header, HS_LEFT_PREFIX HS_UP_DIRECTION, left),
                         find (header, HS_LEFT_PREFIX HS_VIEWING_DIRECTION, left) };
}

gboolean
hs_direction_is_zero (const HsAttribute *direction)
{
  return dot (vector_of (direction), vector_of (direction)) == 0;
}

gboolean
hs_directions_at_right_angle (HsDirections directions)
{
  return fabs (dot (unit (vector_of (directions.up)), unit (vector_of (directions.view))))
         <= MAX_COSINE;
}

/* Six decimals keep the text short and leave no -0. */
static float
tidy (double value)
{
  return (float) (round (value * 1e6) / 1e6 + 0.0);
}

HsAttribute *
hs_direction_across (const char *name, const HsAttribute *fixed, const HsAttribute *near)
{
  const Vector axis = unit (vector_of (fixed));
  const Vector x = { 1, 0, 0 }, z = { 0, 0, 1 };
  const Vector wishes[] = { near != NULL ? unit (vector_of (near)) : (Vector){ 0 },
                            g_str_has_suffix (name, HS_UP_DIRECTION) ? z : x, x, z };
  Vector rest = { 0 };

  for (size_t i = 0; i < G_N_ELEMENTS (wishes) && dot (rest, rest) < 1e-10; i++)
    {
      const double along = dot (wishes[i], axis);
      rest = (Vector){ wishes[i].x - along * axis.x, wishes[i].y - along * axis.y,
                       wishes[i].z - along * axis.z };
    }
  rest = unit (rest);

  const float value[] = { tidy (rest.x), tidy (rest.y), tidy (rest.z) };
  return hs_attribute_new_typed (name, HS_TYPE_V3F, value, sizeof value);
}
