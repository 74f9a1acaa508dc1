#pragma once

#include "cli/output.h"
#include "clip/document.h"

/* A file to work on, or an argument that stands for none. */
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

typedef HsExit (*HsCliInputFunc) (const HsCliInput *input, void *data);

/* Goes on after a bad file, but not once standard output has failed. Returns the worst result. */
HsExit hs_cli_inputs_run (const GArray *inputs, HsCliInputFunc func, void *data);
