#pragma once

#include <glib.h>
#include <stdint.h>

/* A grid of 16-bit words under PIZ's two-dimensional Haar wavelet. */
typedef struct
{
  uint16_t *words;
  size_t width; /* in samples */
  size_t height;
  size_t depth;     /* words in a sample, 1 or 2; each has a transform of its own */
  gboolean modular; /* the form for words that need more than 14 bits */
} HsWavelet;

static inline uint16_t *
hs_wavelet_row (const HsWavelet *self, size_t y)
{
  return self->words + y * self->width * self->depth;
}

/* The bytes of work space that hs_wavelet_undo() needs. */
static inline size_t
hs_wavelet_work_size (const HsWavelet *self)
{
  return self->width * self->height * self->depth / 3 * sizeof (uint16_t);
}

/* Turns the words back into samples, in place. */
void hs_wavelet_undo (const HsWavelet *self, uint16_t *work);
