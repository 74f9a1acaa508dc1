#include "cli/arguments.h"
#include "cli/drawing.h"

HsExit
hs_cli_convert_stills (char **words)
{
  return hs_cli_misuse (words[0], _ ("an output ends in .exr or .mxf"));
}
