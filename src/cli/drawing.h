#pragma once

#include "cli/output.h"
#include "cli/stills.h"
#include "jobs/report.h"

/* The work that needs OpenColorIO, cairo, Pango or gdk-pixbuf. Loading those would more than double
 * the time that every command takes to start, so only halfstop-cli-drawing has it. In halfstop-cli
 * each of these is a line in hand-over.c, which starts the command afresh in that program: call
 * them before anything is read, written or printed. Each takes the command's words, from its name
 * on. */

/* What makes a contact sheet; NULL, with a message, if that program cannot be started. */
HsReportMaker hs_cli_sheet_maker (char **words);

/* Sets @conversion, or says why not. */
HsExit hs_cli_stills_begin (char **words, const HsCliStillRequest *request,
                            HsConversion **conversion);
