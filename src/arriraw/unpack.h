#pragma once

#include <stddef.h>
#include <stdint.h>

enum
{
  HS_ARRI_GROUP_CODES = 8,  /* this many 12-bit codes fill… */
  HS_ARRI_GROUP_BYTES = 12, /* …this many bytes */
  HS_ARRI_N_CODES = 4096,
  HS_ARRI_BLACK = 256, /* the linear value of no light (RDD 30, 6.2.2) */
};

typedef enum
{
  HS_ARRI_PACKING_RDD,       /* 6.2.3 */
  HS_ARRI_PACKING_LSB_FIRST, /* a little-endian stream of bits */
} HsArriPacking;

void hs_arri_unpack (HsArriPacking packing, const uint8_t *bytes, size_t n_groups, uint16_t *codes);

/* Undoes 6.2.2, giving the middle of the values that share @code. */
uint16_t hs_arri_linearise (uint32_t code);
