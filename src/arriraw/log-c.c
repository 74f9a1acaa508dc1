#include "arriraw/log-c.h"

#include <math.h>

#define GREY 0.18
#define GREY_CODE (400.0 / 1023)
#define BLACK_CODE (95.0 / 1023)
#define KNEE (1.0 / 9) /* of grey: below it the curve is a straight line */
#define SHOULDER 0.8
#define BISECTIONS 20

/* The construction of ARRI's ACES input transforms. */
HsLogC
hs_log_c_new (double exposure_index)
{
  const double slope = 1 / (KNEE * M_LN10);
  const double intercept = log10 (KNEE) - slope * KNEE;
  HsLogC self = { .c = 500.0 / 1023 * 0.525 * (1 - 0.11 / 3 * log2 (exposure_index / 400)),
                  .d = GREY_CODE };

  /* The published tables hold the third round, not the limit. */
  for (int32_t round = 0; round < 3; round++)
    {
      self.b = ((BLACK_CODE - self.d) / self.c - intercept) / slope;
      self.d = GREY_CODE - self.c * log10 (1 + self.b);
    }
  self.cut = (KNEE - self.b) * GREY;
  self.e = self.c * slope / GREY;
  self.f = self.c * (slope * self.b + intercept) + self.d;
  self.top = self.c * log10 ((1 - 16.0 / 4095) * exposure_index / 4 + self.b) + self.d;
  return self;
}

static double
undo_shoulder (const HsLogC *self, double code)
{
  const double room = 1 - SHOULDER;
  const double t = (code - SHOULDER) / room;
  const double rise = self->top - SHOULDER;

  return SHOULDER + rise * t * t * (3 - 2 * t) + room * t * (1 - t) * (1 - t)
         - rise * rise / room * t * t * (1 - t);
}

/* ARRI gives the shoulder only in the direction of decoding. */
static double
apply_shoulder (const HsLogC *self, double plain)
{
  double low = SHOULDER;
  double high = 1;

  for (int32_t i = 0; i < BISECTIONS && plain < self->top; i++)
    {
      const double middle = (low + high) / 2;
      if (undo_shoulder (self, middle) < plain)
        low = middle;
      else
        high = middle;
    }
  return high;
}

double
hs_log_c_encode (const HsLogC *self, double value)
{
  const double plain = value > self->cut ? self->c * log10 (value / GREY + self->b) + self->d
                                         : self->e * value + self->f;

  return self->top > 1 && plain > SHOULDER ? apply_shoulder (self, plain) : plain;
}

double
hs_log_c_decode (const HsLogC *self, double code)
{
  const double plain =
      self->top > 1 && code > SHOULDER ? undo_shoulder (self, fmin (code, 1)) : code;

  return plain > self->e * self->cut + self->f
             ? (pow (10, (plain - self->d) / self->c) - self->b) * GREY
             : (plain - self->f) / self->e;
}
