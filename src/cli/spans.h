#pragma once

#include "cli/output.h"
#include "jobs/span.h"
#include "meta/timecode.h"

/* An array of HsSpan for the frames of @paths in the range @frames (NULL for all). Files that are
 * named one after another make clips, as they would in a folder. It says what stands for no frames,
 * and then raises @status. */
GArray *hs_cli_spans (char **paths, const char *frames, HsExit *status);

/* The same, but a folder is searched as the window searches it. */
GArray *hs_cli_spans_with_subfolders (char **paths, const char *frames, HsExit *status);

/* Reads the value of --fps. NULL leaves @rate. */
gboolean hs_cli_parse_rate (const char *text, HsRational *rate, GError **error);
