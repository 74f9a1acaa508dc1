#include "cli/drawing.h"
#include "drawing/sheet.h"

HsReportMaker
hs_cli_sheet_maker (char **words)
{
  return hs_sheet_stream;
}

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>

/* fontconfig keeps its configuration to the end. */
__attribute__ ((weak)) const char *
__lsan_default_suppressions (void)
{
  return "leak:libfontconfig.so\n";
}

__attribute__ ((weak)) const char *
__lsan_default_options (void)
{
  return "print_suppressions=0";
}
#endif
