#pragma once

#include "cli/output.h"

typedef struct
{
  const char *synopsis; /* these two are translated */
  const char *summary;
  const GOptionEntry
      *options; /* give text the FILENAME kinds, which keep its bytes in any locale */
  void *data;   /* for their callbacks */
  gboolean paths_optional;
} HsCliSyntax;

/* Parses a command's @words and returns its paths, at least one unless they are optional. Returns
 * NULL with @status set if it has printed the help or a complaint instead. */
GStrv hs_cli_parse (const HsCliSyntax *syntax, char **words, HsExit *status);

/* Complains, and points to the help of @command, which may be NULL. */
HsExit hs_cli_misuse (const char *command, const char *message);

/* Reads the value of --part or --level. NULL is 0. */
gboolean hs_cli_parse_index (const char *option, const char *text, uint32_t *index, GError **error);
