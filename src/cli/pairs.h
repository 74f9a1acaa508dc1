#pragma once

#include "cli/inputs.h"

/* Two PATH arguments, frame by frame.
 *
 * A file goes with the other file, or with each frame of the other side. Two clips line up as
 * clip/lineup.h has it. Where a folder holds several clips, those of one name go together; if the
 * two sides share no name and hold equally many, they go together in order. */

/* The options' text, as typed; NULL where one was not given. */
typedef struct
{
  char *frames;  /* in the first clip's numbers */
  char *line_up; /* "timecode", "number" or "start" */
  char *slip;    /* 1 takes the second clip's next frame instead */
} HsCliPairing;

#define HS_CLI_PAIRING_OPTIONS(pairing)                                                            \
  HS_CLI_FRAMES_OPTION (&(pairing)->frames),                                                       \
      { "line-up",                                                                                 \
        0,                                                                                         \
        0,                                                                                         \
        G_OPTION_ARG_FILENAME,                                                                     \
        &(pairing)->line_up,                                                                       \
        N_ ("Pair two clips’ frames by timecode, number or start"),                                \
        N_ ("RULE") },                                                                             \
  {                                                                                                \
    "slip", 0, 0, G_OPTION_ARG_FILENAME, &(pairing)->slip,                                         \
        N_ ("Take the second clip’s frames this many later"), "N"                                  \
  }

void hs_cli_pairing_clear (HsCliPairing *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HsCliPairing, hs_cli_pairing_clear)

typedef struct
{
  /* A side without a frame here has a NULL path; at least one has a path. An argument that stands
   * for no frames has its error, for hs_cli_input_open() to give: look at both before opening
   * either. */
  HsCliInput sides[2];
} HsCliPair;

/* An array of HsCliPair in frame order, never empty. With a NULL @second, each pair has only its
 * first side: a stereo file. Fails only if @pairing is misused. It reads a header or so of each
 * clip, and says on standard error when the frames that it pairs have different numbers. */
GArray *hs_cli_pairs (const char *first, const char *second, const HsCliPairing *pairing,
                      GError **error);

/* The path of the first side, or else of the second. */
const char *hs_cli_pair_path (const HsCliPair *self);

/* Whether a side has no frame, which the caller is to report if it was given two arguments. */
gboolean hs_cli_pair_is_lone (const HsCliPair *self);

typedef HsExit (*HsCliPairFunc) (const HsCliPair *pair, void *data);

/* As hs_cli_inputs_run(). */
HsExit hs_cli_pairs_run (const GArray *pairs, HsCliPairFunc func, void *data);
