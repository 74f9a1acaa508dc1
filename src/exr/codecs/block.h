#pragma once

#include "image/part.h"

/* The pixels of one chunk, and where they go. */

typedef struct
{
  const HsChannel *channel;
  int32_t width; /* in samples; a subsampled channel may have no rows in a chunk */
  int32_t height;
  uint8_t *data; /* its first sample in the frame's plane; NULL if it is not wanted */
  ptrdiff_t stride;
} HsBlockChannel;

/* A codec writes just `width` samples of each row: other threads are writing those beside them. */
typedef struct
{
  HsBox area;
  uint32_t n_channels;
  HsBlockChannel *channels; /* all that the chunk holds, in stored order */
  size_t raw_size;          /* of all their samples, in bytes */
} HsBlock;

static inline size_t
hs_block_row_size (const HsBlockChannel *self)
{
  return (size_t) self->width * hs_sample_size (self->channel->type);
}

static inline void *
hs_block_row (const HsBlockChannel *self, int64_t row)
{
  return self->data + row * self->stride;
}

/* Walks the rows as a raw chunk stores them: line by line, and channel by channel within a line.
 * `for (HsBlockRow row = { 0 }; hs_block_next_row (block, &row);)` */
typedef struct
{
  const HsBlockChannel *channel;
  void *data;    /* in the plane; NULL if the channel is not wanted */
  size_t offset; /* in the raw chunk, in bytes */
  size_t size;
  int64_t line;
  uint32_t next_channel;
} HsBlockRow;

static inline gboolean
hs_block_next_row (const HsBlock *self, HsBlockRow *row)
{
  for (; row->line < hs_box_height (self->area); row->line++, row->next_channel = 0)
    while (row->next_channel < self->n_channels)
      {
        const HsBlockChannel *channel = &self->channels[row->next_channel++];
        const int32_t sampling = channel->channel->y_sampling;
        if (sampling > 1 && (self->area.y_min + row->line) % sampling != 0)
          continue;
        row->channel = channel;
        row->data = channel->data != NULL
                        ? hs_block_row (channel, sampling > 1 ? row->line / sampling : row->line)
                        : NULL;
        row->offset += row->size;
        row->size = hs_block_row_size (channel);
        return TRUE;
      }
  return FALSE;
}
