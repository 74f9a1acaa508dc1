#include "arriraw/recipe.h"

#include "arriraw/calibration.h"
#include "base/text.h"

#include <math.h>

#define DEFAULT_KELVIN 5600
#define DEFAULT_EXPOSURE_INDEX 800
#define ND_TYPE_STUDIO 1
#define TINT_OFFSET 0x060

/* In ARRI's ACES transforms, 18 % grey is 1 % of full scale above black at EI 400. */
#define ACES_PER_COUNT_AND_EI (0.18 / (0.01 * 65535 * 400))

/* RDD 30 likens a step of tint to a CC035 filter (6.1.3), and gives no formula. */
#define DENSITY_PER_TINT 0.035

/* Far beyond any camera's values: they only tell numbers from damage. */
#define MAX_KELVIN 100000
#define MAX_EXPOSURE_INDEX 102400
#define MAX_TINT 32.0f
#define MAX_FACTOR 32.0
#define MIN_DETERMINANT 1e-3

/* ALEXA Wide Gamut 3 to ACES2065-1, from ARRI's ACES input transform. */
static const double wide_gamut_to_aces[3][3] = {
  { 0.680206, 0.236137, 0.083658 },
  { 0.085415, 1.017471, -0.102886 },
  { 0.002057, -0.062563, 1.060506 },
};

static const double aces_to_wide_gamut[3][3] = {
  { 1.515985, -0.361342, -0.154644 },
  { -0.128327, 1.019315, 0.109013 },
  { -0.010511, 0.060834, 0.949677 },
};

static void
multiply (const double left[3][3], const double right[3][3], double product[3][3])
{
  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      product[row][column] = left[row][0] * right[0][column] + left[row][1] * right[1][column]
                             + left[row][2] * right[2][column];
}

static float
read_tint (const HsArriHeader *header)
{
  HsReader reader = hs_arri_header_at (header, TINT_OFFSET);
  const float tint = hs_reader_f32 (&reader);

  return fabsf (tint) <= MAX_TINT ? tint : 0;
}

static gboolean
read_gains (const HsArriHeader *header, double gains[3])
{
  const gboolean baked = hs_arri_header_u32 (header, HS_ARRI_GAINS_BAKED) == 1;
  HsReader reader = hs_arri_header_at (header, HS_ARRI_GAINS);

  for (size_t i = 0; i < 3; i++)
    {
      gains[i] = baked ? 1 : hs_reader_f32 (&reader);
      if (!(gains[i] >= 1 / MAX_FACTOR && gains[i] <= MAX_FACTOR))
        return FALSE;
    }
  return TRUE;
}

static gboolean
read_matrix (const HsArriHeader *header, double to_aces[3][3], GPtrArray *caveats)
{
  HsReader reader = hs_arri_header_at (header, HS_ARRI_MATRIX);
  gboolean has_offsets = FALSE;
  double determinant = 0;
  double m[3][3];

  for (size_t row = 0; row < 3; row++)
    {
      for (size_t column = 0; column < 3; column++)
        {
          m[row][column] = hs_reader_f32 (&reader);
          if (!(fabs (m[row][column]) <= MAX_FACTOR))
            return FALSE;
        }
      has_offsets |= fabsf (hs_reader_f32 (&reader)) > 0;
    }
  for (size_t i = 0; i < 3; i++)
    determinant +=
        m[0][i] * (m[1][(i + 1) % 3] * m[2][(i + 2) % 3] - m[1][(i + 2) % 3] * m[2][(i + 1) % 3]);
  if (fabs (determinant) < MIN_DETERMINANT)
    return FALSE;

  multiply (wide_gamut_to_aces, m, to_aces);
  if (has_offsets)
    hs_notes_add (caveats, _ ("The colour matrix has offsets. They are left out, since RDD 30 "
                              "gives no unit for them."));
  return TRUE;
}

HsArriRecipe
hs_arri_recipe_from_header (const HsArriHeader *header, GPtrArray *caveats)
{
  const uint32_t stated_kelvin = hs_arri_header_u32 (header, HS_ARRI_CCT);
  const uint32_t kelvin =
      stated_kelvin > 0 && stated_kelvin <= MAX_KELVIN ? stated_kelvin : DEFAULT_KELVIN;
  const gboolean studio_nd =
      (hs_arri_header_u32 (header, HS_ARRI_ND_TYPE) & 0xffff) == ND_TYPE_STUDIO;
  const HsArriCalibration table = hs_arri_calibration_at (kelvin, studio_nd);
  HsArriRecipe self = { .exposure_index = hs_arri_header_u32 (header, HS_ARRI_EXPOSURE_INDEX),
                        .kelvin = kelvin,
                        .tint = read_tint (header),
                        .studio_nd = studio_nd,
                        .look = hs_arri_look_from_header (header) };
  const gboolean has_gains = read_gains (header, self.gains);
  const gboolean has_matrix = read_matrix (header, self.to_aces, caveats);

  if (kelvin != stated_kelvin && !(has_gains && has_matrix))
    hs_notes_add (caveats, _ ("The header has no usable colour temperature: %u K is assumed."),
                  kelvin);
  if (!has_gains)
    {
      memcpy (self.gains, table.gains, sizeof self.gains);
      self.tint = 0;
      hs_notes_add (caveats,
                    _ ("The header has no usable white balance factors: the ALEXA’s for %u K stand "
                       "in, without tint."),
                    kelvin);
    }
  if (!has_matrix)
    {
      memcpy (self.to_aces, table.to_aces, sizeof self.to_aces);
      hs_notes_add (
          caveats,
          studio_nd ? _ ("The header has no usable colour matrix: the ALEXA’s for %u K with the "
                         "Studio ND filter stands in.")
                    : _ ("The header has no usable colour matrix: the ALEXA’s for %u K stands in."),
          kelvin);
    }
  if (self.exposure_index < 1 || self.exposure_index > MAX_EXPOSURE_INDEX)
    {
      self.exposure_index = DEFAULT_EXPOSURE_INDEX;
      hs_notes_add (caveats, _ ("The header has no usable exposure index: EI %d is assumed."),
                    DEFAULT_EXPOSURE_INDEX);
    }
  return self;
}

/* The header's figures move as ARRI's table does. So the camera's own calibration is kept, and the
 * picture does not jump on leaving the temperature that it was shot at. */
static void
change_temperature (HsArriRecipe *self, uint32_t kelvin)
{
  const HsArriCalibration from = hs_arri_calibration_at (self->kelvin, self->studio_nd);
  const HsArriCalibration to = hs_arri_calibration_at (kelvin, self->studio_nd);

  for (size_t row = 0; row < 3; row++)
    {
      self->gains[row] *= to.gains[row] / from.gains[row];
      for (size_t column = 0; column < 3; column++)
        self->to_aces[row][column] += to.to_aces[row][column] - from.to_aces[row][column];
    }
  self->kelvin = kelvin;
}

/* Like the temperature, the tint describes the light: a greener one needs more red and blue. */
static void
change_tint (HsArriRecipe *self, float tint)
{
  const double gain = pow (10, DENSITY_PER_TINT * (tint - self->tint));

  self->gains[HS_ARRI_RED] *= gain;
  self->gains[HS_ARRI_BLUE] *= gain;
  self->tint = tint;
}

HsArriRecipe
hs_arri_recipe_adjust (const HsArriRecipe *as_shot, const HsDevelopment *development)
{
  HsArriRecipe self = *as_shot;

  if (development->exposure_index > 0)
    self.exposure_index = MIN (development->exposure_index, MAX_EXPOSURE_INDEX);
  if (development->kelvin > 0)
    change_temperature (&self, development->kelvin);
  if (development->has_tint)
    change_tint (&self, fminf (fmaxf (development->tint, -MAX_TINT), MAX_TINT));
  if (!development->look)
    self.look = hs_arri_no_look;
  return self;
}

double
hs_arri_recipe_exposure (const HsArriRecipe *self)
{
  return self->exposure_index * ACES_PER_COUNT_AND_EI;
}

void
hs_arri_recipe_to_wide_gamut (const HsArriRecipe *self, double matrix[3][3])
{
  multiply (aces_to_wide_gamut, self->to_aces, matrix);
}
