#pragma once

#include <stdint.h>

/* ARRI's Log C (version 3) for one exposure index. */
typedef struct
{
  double cut, b, c, d, e, f; /* as ARRI names them */
  double top;                /* where the sensor clips, before the shoulder */
} HsLogC;

HsLogC hs_log_c_new (double exposure_index);

/* From a scene value with 18 % grey at 0.18. From EI 1600 a shoulder keeps the result within 1. */
double hs_log_c_encode (const HsLogC *self, double value);
double hs_log_c_decode (const HsLogC *self, double code);
