#include "arriraw/video.h"

#include "arriraw/develop.h"
#include "base/half.h"

#include <math.h>

#define HALF_ONE 0x3c00
#define HALF_SIGN 0x8000
#define DISPLAY_GAMMA 2.4

/* The stand-in tone map is x^c / (x^c + k), which puts 18 % grey at a tenth of white. */
#define CONTRAST 1.5
#define GREY 0.18
#define GREY_ON_DISPLAY 0.1

static const double identity[3][3] = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } };
static const double rec709_luma[3] = { 0.2126, 0.7152, 0.0722 };

/* From the primaries of ALEXA Wide Gamut 3; both have a white of D65. */
static const double wide_gamut_to_rec709[3][3] = {
  { 1.617523, -0.537287, -0.080237 },
  { -0.070573, 1.334613, -0.264040 },
  { -0.021102, -0.226954, 1.248056 },
};

/* A curve for each colour, over the halves from 0 to 1, and then a matrix. */
typedef struct
{
  float curves[HS_ARRI_N_COLOURS][HALF_ONE + 1];
  float matrix[HS_ARRI_N_COLOURS][HS_ARRI_N_COLOURS];
} Stage;

enum
{
  STAGE_LOG_C,
  STAGE_TONE_MAP,
  STAGE_DISPLAY,
  N_STAGES,
};

struct HsArriVideo
{
  Stage stages[N_STAGES];
};

static void
set_matrix (Stage *stage, const double matrix[3][3], double saturation)
{
  for (size_t column = 0; column < 3; column++)
    {
      const double grey = rec709_luma[0] * matrix[0][column] + rec709_luma[1] * matrix[1][column]
                          + rec709_luma[2] * matrix[2][column];
      for (size_t row = 0; row < 3; row++)
        stage->matrix[row][column] = (float) (grey + saturation * (matrix[row][column] - grey));
    }
}

/* ASC CDL 1.2 clamps before the power. */
static float
apply_cdl (const HsArriLook *look, HsArriColour colour, double value)
{
  const double graded = value * look->slope[colour] + look->offset[colour];
  return powf ((float) CLAMP (graded, 0, 1), (float) look->power[colour]);
}

static double
tone_map (double scene)
{
  const double raised = scene > 0 ? pow (scene / GREY, CONTRAST) : 0;
  return raised / (raised + 1 / GREY_ON_DISPLAY - 1);
}

HsArriVideo *
hs_arri_video_new (const HsLogC *log_c, const HsArriLook *look)
{
  const HsArriLook *on_log_c = look->mode == HS_ARRI_LOOK_ON_LOG_C ? look : &hs_arri_no_look;
  const HsArriLook *on_display = look->mode == HS_ARRI_LOOK_ON_LOG_C ? &hs_arri_no_look : look;
  HsArriVideo *self = g_new (HsArriVideo, 1);
  Stage *stages = self->stages;

  for (uint16_t half = 0; half <= HALF_ONE; half++)
    {
      const double value = hs_half_to_float (half);
      const float toned = (float) tone_map (hs_log_c_decode (log_c, value));
      const double encoded = pow (value, 1 / DISPLAY_GAMMA);

      for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
        {
          stages[STAGE_LOG_C].curves[colour][half] =
              apply_cdl (on_log_c, colour, value + look->printer_lights[colour]);
          stages[STAGE_TONE_MAP].curves[colour][half] = toned;
          stages[STAGE_DISPLAY].curves[colour][half] = apply_cdl (on_display, colour, encoded);
        }
    }
  set_matrix (&stages[STAGE_LOG_C], identity, on_log_c->saturation);
  set_matrix (&stages[STAGE_TONE_MAP], wide_gamut_to_rec709,
              look->mode == HS_ARRI_LOOK_MATRIX_SATURATION ? look->saturation : 1);
  set_matrix (&stages[STAGE_DISPLAY], identity,
              look->mode == HS_ARRI_LOOK_ASC_SATURATION ? look->saturation : 1);
  return self;
}

void
hs_arri_video_convert (const HsArriVideo *self, uint16_t *const halves[HS_ARRI_N_COLOURS],
                       int32_t width, float *const scratch[HS_ARRI_N_COLOURS])
{
  for (const Stage *stage = self->stages; stage < self->stages + N_STAGES; stage++)
    {
      for (HsArriColour colour = 0; colour < HS_ARRI_N_COLOURS; colour++)
        for (int32_t x = 0; x < width; x++)
          {
            const uint16_t half = halves[colour][x];
            scratch[colour][x] =
                stage->curves[colour][half >= HALF_SIGN ? 0 : MIN (half, HALF_ONE)];
          }
      hs_arri_mix_within_unit (stage->matrix, scratch, width, halves);
    }
}
