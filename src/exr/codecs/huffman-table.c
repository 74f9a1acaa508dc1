/* The table gives six bits for each symbol in turn: 0 if it is unused, 1 to 58 for the length of
 * its code, 59 to 62 to pass over 2 to 5 unused symbols, and 63 to pass over 6 plus the next eight
 * bits. Codes are handed out upwards from zero, the longest first, and by symbol within a length.
 */

#include "exr/codecs/huffman-table.h"

enum
{
  FIELD_BITS = 6,
  LONG_GAP = 63,
  GAP_BITS = 8,
  FIELDS_PER_PEEK = 4,
  PREFIX_SHIFT = 64 - HS_HUFFMAN_PREFIX_BITS,
};

/* Lengths and gaps alternate at random among rare symbols, so this does not branch on them. */
static size_t
list_symbols (uint32_t *listed, const uint8_t *data, size_t size, uint32_t symbol, uint32_t last,
              size_t *n_listed)
{
  uint64_t position = 0;
  size_t n = 0;

  while (symbol <= last && position / 8 < size)
    {
      uint64_t bits = hs_huffman_peek (data, position);
      for (int i = 0; i < FIELDS_PER_PEEK && symbol <= last; i++)
        {
          const uint32_t field = (uint32_t) (bits >> (64 - FIELD_BITS));
          const uint32_t long_mask = field == LONG_GAP ? 255 : 0;
          const uint32_t extra = (uint32_t) (bits >> (64 - FIELD_BITS - GAP_BITS)) & long_mask;
          const uint32_t taken = FIELD_BITS + (GAP_BITS & long_mask);

          listed[n] = symbol << 8 | field;
          n += field - 1 < HS_HUFFMAN_LONGEST;
          symbol += MAX (field, HS_HUFFMAN_LONGEST) - (HS_HUFFMAN_LONGEST - 1) + extra;
          bits <<= taken;
          position += taken;
        }
    }
  *n_listed = n;
  return symbol == last + 1 && position <= (uint64_t) size * 8 ? (size_t) ((position + 7) / 8) : 0;
}

/* Shorter codes come later, and so take over a prefix that they share with longer ones. */
static void
fill_prefixes (HsHuffmanTable *self, uint32_t length, uint64_t n_codes)
{
  const uint64_t lowest = self->lowest[length];
  const size_t first = lowest >> PREFIX_SHIFT;
  const size_t last = (lowest + (n_codes << (64 - length)) - 1) >> PREFIX_SHIFT;

  memset (self->lengths + first,
          (int) (length > HS_HUFFMAN_LONGEST_QUICK ? length | HS_HUFFMAN_SLOW : length),
          last - first + 1);
  if (lowest << HS_HUFFMAN_PREFIX_BITS != 0)
    self->lengths[first] |= HS_HUFFMAN_SLOW;
}

static gboolean
assign_codes (HsHuffmanTable *self, const uint32_t *counts, uint32_t *first_indices)
{
  uint64_t code = 0;
  uint32_t index = 0;

  for (uint32_t length = HS_HUFFMAN_LONGEST; length > 0; length--)
    {
      const uint64_t end = code + counts[length];
      if (end % 2 != 0 || end > (uint64_t) 1 << length)
        return FALSE;
      self->lowest[length] = code << (64 - length);
      self->to_index[length] = index - code;
      first_indices[length] = index;
      if (counts[length] > 0)
        fill_prefixes (self, length, counts[length]);
      index += counts[length];
      code = end / 2;
    }
  return code == 1;
}

static void
mark_run (HsHuffmanTable *self, uint32_t length, uint32_t index)
{
  const size_t first = (index - self->to_index[length]) << (64 - length) >> PREFIX_SHIFT;
  const size_t n_prefixes = (size_t) 1
                            << (HS_HUFFMAN_PREFIX_BITS - MIN (length, HS_HUFFMAN_PREFIX_BITS));

  memset (self->lengths + first, self->lengths[first] | HS_HUFFMAN_SLOW, n_prefixes);
  self->run_index = index;
}

size_t
hs_huffman_table_read (HsHuffmanTable *self, const uint8_t *data, size_t size, uint32_t first,
                       uint32_t last)
{
  uint32_t counts[HS_HUFFMAN_LONGEST + 1] = { 0 };
  uint32_t next_indices[HS_HUFFMAN_LONGEST + 1];
  size_t n;

  if (first > last || last >= HS_HUFFMAN_SYMBOLS)
    return 0;

  const size_t taken = list_symbols (self->listed, data, size, first, last, &n);
  for (size_t i = 0; i < n; i++)
    counts[self->listed[i] & 255]++;
  if (taken == 0 || !assign_codes (self, counts, next_indices))
    return 0;
  for (size_t i = 0; i < n; i++)
    self->symbols[next_indices[self->listed[i] & 255]++] = (uint16_t) (self->listed[i] >> 8);

  const uint32_t highest = self->listed[n - 1];
  self->run_index = G_MAXUINT64;
  if (highest >> 8 == last)
    mark_run (self, highest & 255, next_indices[highest & 255] - 1);
  return taken;
}
