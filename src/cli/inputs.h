#pragma once

#include "cli/output.h"
#include "clip/document.h"

/* A file or a frame of an MXF (clip/reel.h) to work on, or an argument that stands for none. */
typedef struct
{
  char *path;
  GError *error;
} HsCliInput;

#define HS_CLI_FRAMES_OPTION(text)                                                                 \
  {                                                                                                \
    "frames", 0, 0, G_OPTION_ARG_FILENAME, text, N_ ("Only the frames with these numbers"), "A-B"  \
  }

/* An array of HsCliInput, never empty, for the frames of @paths in the range @frames (NULL for
 * all). Fails only if @frames is not a range. */
GArray *hs_cli_inputs (char **paths, const char *frames, GError **error);

HsDocument *hs_cli_input_open (const HsCliInput *self, GError **error);

/* Whether the frame lies in a damaged MXF file, which is said once for each file. For the main
 * thread. */
gboolean hs_cli_tell_container_damage (const HsDocument *document);

typedef HsExit (*HsCliInputFunc) (const HsCliInput *input, void *data);

/* Goes on after a bad file, but not once standard output has failed. Returns the worst result. */
HsExit hs_cli_inputs_run (const GArray *inputs, HsCliInputFunc func, void *data);

/* Work on a file in two halves, of which the first may be done for several files at once. */
typedef struct
{
  /* Runs on any thread and prints nothing. Sets @size to about the bytes that its result holds. */
  void *(*prepare) (const HsCliInput *input, uint32_t worker, size_t *size, void *data);

  /* Runs on the caller's thread, in the order of the inputs, and frees @prepared. */
  HsExit (*finish) (const HsCliInput *input, void *prepared, void *data);
} HsCliStages;

/* hs_cli_inputs_run() on the workers, with a bounded number and size of results waiting. */
HsExit hs_cli_inputs_run_ahead (const GArray *inputs, const HsCliStages *stages, void *data);
