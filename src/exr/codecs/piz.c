/* PIZ sees all samples as 16-bit words, two for a float or a uint. A chunk has:
 * - the numbers of the first and last stored byte (16 bits each) of a bitmap, then those bytes. The
 *   bitmap has a bit, lowest first, for each word that occurs. Words are replaced by their ranks.
 * - the size (32 bits) of a Huffman stream, then that stream. It holds the channels one after
 * another, each as a grid of ranks under a wavelet. */

#include "exr/codecs/piz.h"

#include "exr/codecs/huffman.h"
#include "exr/codecs/piz-palette.h"
#include "exr/codecs/wavelet.h"

enum
{
  SLOT_PALETTE,
  SLOT_RANKS,
  SLOT_WAVELET,
};

enum
{
  MOST_PLAIN_RANKS = 1 << 14 /* with more, the wavelet takes its modular form */
};

static gboolean
decode_channel (const HsBlockChannel *channel, const HsWavelet *grid, const HsPizPalette *palette,
                HsScratch *scratch)
{
  uint16_t *work = hs_scratch_get (scratch, SLOT_WAVELET, hs_wavelet_work_size (grid));

  if (work == NULL)
    return FALSE;
  hs_wavelet_undo (grid, work);
  for (int32_t y = 0; y < channel->height; y++)
    if (!hs_piz_palette_apply (palette, hs_wavelet_row (grid, (size_t) y),
                               hs_block_row (channel, y), grid->width * grid->depth))
      return FALSE;
  return TRUE;
}

gboolean
hs_piz_decode (const uint8_t *data, size_t size, const HsBlock *block, HsScratch *scratch)
{
  HsReader reader = hs_reader_new (data, size);
  HsPizPalette *palette = hs_scratch_get (scratch, SLOT_PALETTE, sizeof *palette);
  uint16_t *ranks = hs_scratch_get (scratch, SLOT_RANKS, block->raw_size);

  if (palette == NULL || ranks == NULL || !hs_piz_palette_read (palette, &reader))
    return FALSE;

  /* Unwanted channels at the end are decoded too: that the codes and the samples run out together
   * is the only sign that none has slipped out of place. */
  const uint32_t stream_size = hs_reader_u32 (&reader);
  const uint8_t *stream = hs_reader_bytes (&reader, stream_size);
  if (stream == NULL
      || !hs_huffman_decode (stream, stream_size, ranks, block->raw_size / sizeof *ranks, scratch))
    return FALSE;

  for (uint32_t i = 0; i < block->n_channels; i++)
    {
      const HsBlockChannel *channel = &block->channels[i];
      const HsWavelet grid = { ranks, (size_t) channel->width, (size_t) channel->height,
                               hs_sample_size (channel->channel->type) / sizeof *ranks,
                               palette->n_words > MOST_PLAIN_RANKS };

      if (channel->data != NULL && !decode_channel (channel, &grid, palette, scratch))
        return FALSE;
      ranks = hs_wavelet_row (&grid, grid.height);
    }
  return TRUE;
}
