#pragma once

#include "base/reader.h"
#include "exr/codecs/block.h"

/* Works out from their names how a DWA chunk stores its channels, and in what order. */

typedef enum
{
  HS_DWA_DEFLATED,
  HS_DWA_LOSSY,
  HS_DWA_RUNS,
  HS_DWA_N_METHODS
} HsDwaMethod;

/* Channels that are stored together: a layer's lossy red, green and blue, or any other alone. */
typedef struct
{
  HsDwaMethod method;
  uint32_t n_channels;
  const HsBlockChannel *channels[3];
  const HsBlockChannel *first_of_layer; /* for a triple */
  gboolean in_doubt;                    /* some writers store another layer in its place */
} HsDwaGroup;

/* Fills @groups, which has room for one a channel, in stored order, and returns their number; 0 if
 * the rules are damaged. @rules is NULL for a chunk that is too old to have any. */
uint32_t hs_dwa_plan (const HsReader *rules, const HsBlock *block, HsDwaGroup *groups);

static inline gboolean
hs_dwa_group_is_wanted (const HsDwaGroup *self)
{
  for (uint32_t i = 0; i < self->n_channels; i++)
    if (self->channels[i]->data != NULL)
      return TRUE;
  return FALSE;
}
