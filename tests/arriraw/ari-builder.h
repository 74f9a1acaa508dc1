#pragma once

#include "arriraw/arriraw.h"
#include "support/support.h"

/* Lays out test frames as RDD 30 gives them, with none of the product's code. */

/* The 12-bit code of a photosite, whose @colour is 0, 1 or 2 for red, green or blue. */
typedef uint32_t (*AriCode) (const void *data, int32_t x, int32_t y, int32_t colour);

typedef struct
{
  int32_t width;
  int32_t height;
  AriCode code; /* NULL for ari_noise() */
  const void *data;
  const char *camera;  /* NULL for "ALEXA" */
  const char *pattern; /* the sensor's; NULL for "GRBG". The header does not state it. */
  gboolean lsb_first;
  uint32_t gap; /* bytes between the header and the pixels */
} AriSpec;

/* ARRI's figures for the ALEXA at 5600 K. */
extern const float ari_gains[3];
extern const float ari_to_wide_gamut[12];

/* As a header's matrix, it undoes the one to ACES, so that sensor RGB comes out. */
extern const float ari_to_sensor[12];

uint32_t ari_noise (const void *data, int32_t x, int32_t y, int32_t colour);

/* @data is three uint32_t codes. */
uint32_t ari_flat (const void *data, int32_t x, int32_t y, int32_t colour);

/* 6.2.2, after rounding and clipping to 16 bits. */
uint32_t ari_encode (double linear);

/* EI 800 at 5600 K; what the picture does not need is unset. */
GByteArray *ari_build (const AriSpec *spec);

void ari_put (GByteArray *file, size_t offset, const void *data, size_t size);
void ari_put_u32 (GByteArray *file, size_t offset, uint32_t value);
void ari_unset (GByteArray *file, size_t offset, size_t size);

typedef struct
{
  char *path;
  HsArriraw *raw;
  HsFrame *frame; /* every channel, or NULL with the error */
  GError *error;
} Ari;

Ari *ari_open_path (const char *path);
Ari *ari_open (const GByteArray *file);
void ari_free (Ari *self);

/* Decodes again, for one channel or for all. */
HsFrame *ari_decode (const Ari *self, const char *channel, GCancellable *cancellable,
                     GError **error);

double ari_value (const Ari *self, const char *channel, int32_t x, int32_t y);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Ari, ari_free)
