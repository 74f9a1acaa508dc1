#pragma once

#include "cli/output.h"

/* Each takes the words from its own name on. */
HsExit hs_cli_info (char **words);
HsExit hs_cli_edit (char **words);
HsExit hs_cli_revert (char **words);
HsExit hs_cli_dump (char **words);
HsExit hs_cli_check (char **words);
HsExit hs_cli_stereo (char **words);
HsExit hs_cli_diff (char **words);
HsExit hs_cli_convert (char **words);
HsExit hs_cli_report (char **words);
