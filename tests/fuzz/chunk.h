#pragma once

/* The input of a codec's target is a chunk, after its shape: a byte each for the width less one,
 * the height less one and the signed top; then for each channel a name, a zero and a byte of flags;
 * then a zero. */
enum
{
  CHUNK_TYPE = 3, /* an HsSampleType */
  CHUNK_LINEAR = 1 << 2,
  CHUNK_UNWANTED = 1 << 3,
  CHUNK_X_SAMPLING_SHIFT = 4, /* two bits each, less one */
  CHUNK_Y_SAMPLING_SHIFT = 6,
};

/* A checksum would stop nearly every change to a zlib stream. So in these targets a stream that
 * starts with this byte, as no real one does, holds its contents as they are. */
enum
{
  CHUNK_NOT_DEFLATED = 0
};
