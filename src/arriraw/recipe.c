#include "arriraw/recipe.h"

#include "arriraw/calibration.h"
#include "base/text.h"

#include <math.h>

#define DEFAULT_KELVIN 5600
#define DEFAULT_EXPOSURE_INDEX 800
#define ND_TYPE_STUDIO 1

/* Far beyond any camera's values: they only tell numbers from damage. */
#define MAX_KELVIN 100000
#define MAX_EXPOSURE_INDEX 102400
#define MAX_FACTOR 32.0
#define MIN_DETERMINANT 1e-3

/* ALEXA Wide Gamut 3 to ACES2065-1, from ARRI's ACES input transform. */
static const double wide_gamut_to_aces[3][3] = {
  { 0.680206, 0.236137, 0.083658 },
  { 0.085415, 1.017471, -0.102886 },
  { 0.002057, -0.062563, 1.060506 },
};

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

  for (size_t row = 0; row < 3; row++)
    for (size_t column = 0; column < 3; column++)
      {
        const double *left = wide_gamut_to_aces[row];
        to_aces[row][column] =
            left[0] * m[0][column] + left[1] * m[1][column] + left[2] * m[2][column];
      }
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
  HsArriRecipe self = { .exposure_index = hs_arri_header_u32 (header, HS_ARRI_EXPOSURE_INDEX) };
  const gboolean has_gains = read_gains (header, self.gains);
  const gboolean has_matrix = read_matrix (header, self.to_aces, caveats);

  if (kelvin != stated_kelvin && !(has_gains && has_matrix))
    hs_notes_add (caveats, _ ("The header has no usable colour temperature: %u K is assumed."),
                  kelvin);
  if (!has_gains)
    {
      memcpy (self.gains, table.gains, sizeof self.gains);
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
