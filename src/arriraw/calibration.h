#pragma once

#include <glib.h>

/* ARRI's figures for the ALEXA sensor under one illuminant. */
typedef struct
{
  double gains[3];
  double to_aces[3][3]; /* from white-balanced sensor RGB */
} HsArriCalibration;

/* Interpolates in 1 / @kelvin. Beyond 2000 and 11000 K it gives those. */
HsArriCalibration hs_arri_calibration_at (double kelvin, gboolean studio_nd);
