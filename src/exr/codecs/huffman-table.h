#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum
{
  HS_HUFFMAN_SYMBOLS = 65537, /* every value, and the sign for a run */
  HS_HUFFMAN_LONGEST = 58,
  HS_HUFFMAN_PREFIX_BITS = 13,
  HS_HUFFMAN_LONGEST_QUICK = 19,
  HS_HUFFMAN_SLOW = 0x80,
};

/* Codes of one length are consecutive numbers, so a short prefix nearly always tells the length of
 * even a long code, and the length tells where its symbol is. That keeps the table small and quick
 * to fill. "Left-aligned" bits start at the top of 64. */
typedef struct
{
  /* The shortest code under each prefix. HS_HUFFMAN_SLOW is added if the lengths there differ, or
   * exceed HS_HUFFMAN_LONGEST_QUICK, or if the sign for a run is among the codes. */
  uint8_t lengths[1 << HS_HUFFMAN_PREFIX_BITS];
  uint64_t lowest[HS_HUFFMAN_LONGEST + 1];   /* by length: the first code, left-aligned */
  uint64_t to_index[HS_HUFFMAN_LONGEST + 1]; /* by length: added to a code, gives its index */
  uint64_t run_index;
  uint16_t symbols[HS_HUFFMAN_SYMBOLS]; /* by index */
  uint32_t listed[HS_HUFFMAN_SYMBOLS];  /* while reading: symbol << 8 | length */
} HsHuffmanTable;

/* Reads the lengths of the symbols from @first to @last. Returns how many bytes they took, or 0 if
 * they are cut short or leave any string of bits without exactly one meaning. */
size_t hs_huffman_table_read (HsHuffmanTable *self, const uint8_t *data, size_t size,
                              uint32_t first, uint32_t last);

/* At least 57 bits from bit @position on, left-aligned. Reads 8 bytes. */
static inline uint64_t
hs_huffman_peek (const uint8_t *data, uint64_t position)
{
  uint64_t bits;

  memcpy (&bits, data + position / 8, sizeof bits);
  return GUINT64_FROM_BE (bits) << position % 8;
}
