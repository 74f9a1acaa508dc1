#pragma once

#include "jobs/check-clip.h"

/* The answers and findings for people. @path names a clip of one frame, or an MXF file. */
void hs_cli_check_print (const HsClipCheck *clip, const char *path);

/* A new JSON object for one file. @error may be NULL. */
char *hs_cli_check_frame_json (const char *path, const HsVerdict *verdict, const GError *error);

/* The same for an MXF file, with the frames of each finding. */
char *hs_cli_check_reel_json (const char *path, const HsClipCheck *clip);
