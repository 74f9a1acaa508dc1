#pragma once

#include "support/exr-builder.h"
#include "support/support.h"

/* Runs halfstop-cli in the scratch folder, with arguments quoted as for a shell, and checks its
 * exit status and that its messages are UTF-8. */
SupportRun *cli_run (int status, const char *arguments);

/* The same, for a run whose standard error must hold @message; "" if it must be empty. */
void cli_expect (int status, const char *arguments, const char *message);

/* Writes a frame of 4 × 3 pixels, less @cut bytes at its end. */
void cli_write_frame (const char *name, size_t cut);

/* Copies a sample to the scratch folder as @name. FALSE if the test is skipped. */
gboolean cli_copy_sample (const char *sample, const char *name);
