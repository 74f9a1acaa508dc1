#include "cli/drawing.h"
#include "jobs/sheet.h"

HsReportMaker
hs_cli_sheet_maker (char **words)
{
  return hs_sheet_stream;
}
