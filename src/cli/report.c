#include "jobs/report.h"
#include "cli/arguments.h"
#include "cli/commands.h"
#include "cli/drawing.h"
#include "cli/inputs.h"
#include "cli/spans.h"
#include "clip/name.h"

#include <unistd.h>

#define HELP_WIDTH 78

static void
on_trouble (const GError *error, gboolean readable, void *data)
{
  HsExit *status = data;

  hs_cli_say (NULL, "%s", error->message);
  *status = MAX (*status, readable ? HS_EXIT_FOUND : HS_EXIT_REFUSED);
}

/* A failure has been reported by the time that it shows, so it is passed on as a cancel. */
static gboolean
print (const char *text, size_t size, void *data, GError **error)
{
  const HsProgress *progress = data;

  hs_cli_write (text, size);
  if (!hs_cli_flush ())
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_CANCELLED, "");
      return FALSE;
    }
  if (!isatty (STDOUT_FILENO))
    hs_cli_progress ((uint32_t) progress->done, (uint32_t) progress->total);
  return TRUE;
}

static gboolean
find_format (const char *id, HsReportFormat *found)
{
  for (HsReportFormat format = 0; format < HS_N_REPORT_FORMATS; format++)
    if (g_ascii_strcasecmp (id, hs_report_format_id (format)) == 0)
      {
        *found = format;
        return TRUE;
      }
  return FALSE;
}

static const char *
extension_of (const char *output)
{
  const char *extension = hs_name_extension (hs_name_of_path (output != NULL ? output : ""));
  return extension + (extension[0] == '.');
}

static gboolean
check_sheet_options (const HsReportOptions *options, const char *per, const char *output,
                     GError **error)
{
  if (output == NULL)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("a PDF needs --output"));
  if (options->columns != NULL || options->byte_order_mark || options->assumed_rate.n != 0
      || (per != NULL && strcmp (per, "clip") != 0))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--columns, --per frame, --fps and --bom are for tables, not for a PDF"));
  return TRUE;
}

static gboolean
read_options (HsReportOptions *options, const char *format, const char *per, const char *output,
              GError **error)
{
  if (options->check_every_frame)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--check-every-frame is for a PDF"));
  if (format == NULL)
    find_format (extension_of (output), &options->format);
  else if (!find_format (format, &options->format))
    return hs_fail (error, HS_ERROR_INVALID_VALUE,
                    _ ("--format takes csv, ale, json or pdf, not “%s”"), format);
  if (per != NULL && strcmp (per, "frame") != 0 && strcmp (per, "clip") != 0)
    return hs_fail (error, HS_ERROR_INVALID_VALUE, _ ("--per takes frame or clip, not “%s”"), per);
  options->rows = (per != NULL ? strcmp (per, "clip") == 0 : options->format == HS_REPORT_ALE)
                      ? HS_REPORT_PER_CLIP
                      : HS_REPORT_PER_FRAME;
  return TRUE;
}

static char *
summary_new (void)
{
  GString *text =
      g_string_new (_ ("Writes metadata as a table, or a contact sheet of clips as a PDF.\n"
                       "A column is any attribute’s name, default, all, or:"));
  size_t count, width = HELP_WIDTH;
  const HsColumn *columns = hs_columns_all (&count);

  for (size_t i = 0; i < count; i++)
    {
      const gboolean breaks = width + strlen (columns[i].name) >= HELP_WIDTH;
      g_string_append_printf (text, "%s %s", breaks ? "\n " : "", columns[i].name);
      width = (breaks ? 1 : width) + 1 + strlen (columns[i].name);
    }
  return g_string_free (text, FALSE);
}

HsExit
hs_cli_report (char **words)
{
  g_autofree char *format = NULL;
  g_autofree char *per = NULL;
  g_autofree char *columns = NULL;
  g_autofree char *output = NULL;
  g_autofree char *frames = NULL;
  g_autofree char *rate = NULL;
  g_autofree char *summary = summary_new ();
  gboolean force = FALSE;
  HsExit status;
  HsReportOptions options = { .trouble = on_trouble, .data = &status };
  const GOptionEntry entries[] = {
    { "format", 0, 0, G_OPTION_ARG_FILENAME, &format,
      N_ ("csv, ale, json or pdf; else by the output’s extension, else csv"), N_ ("FORMAT") },
    { "per", 0, 0, G_OPTION_ARG_FILENAME, &per,
      N_ ("A row for each frame or each clip; clip is the default for ale"), "frame|clip" },
    { "columns", 0, 0, G_OPTION_ARG_FILENAME, &columns,
      N_ ("The columns, with commas between them"), N_ ("LIST") },
    HS_CLI_FRAMES_OPTION (&frames),
    { "fps", 0, 0, G_OPTION_ARG_FILENAME, &rate, N_ ("In ALE, the rate of frames that give none"),
      N_ ("RATE") },
    { "bom", 0, 0, G_OPTION_ARG_NONE, &options.byte_order_mark,
      N_ ("Start CSV with the mark by which Excel knows UTF-8") },
    { "check-every-frame", 0, 0, G_OPTION_ARG_NONE, &options.check_every_frame,
      N_ ("For a PDF, check every frame, and not just each clip’s first") },
    { "output", 0, 0, G_OPTION_ARG_FILENAME, &output,
      N_ ("Write to this file, whole or not at all"), N_ ("PATH") },
    { "force", 0, 0, G_OPTION_ARG_NONE, &force, N_ ("Replace that file if it exists") },
    { NULL },
  };
  g_autoptr (GError) error = NULL;

  g_auto (GStrv) paths =
      hs_cli_parse (&(HsCliSyntax){ _ ("PATH…"), summary, entries }, words, &status);
  if (paths == NULL)
    return status;
  options.columns = columns;

  const gboolean is_sheet =
      g_ascii_strcasecmp (format != NULL ? format : extension_of (output), "pdf") == 0;
  if (!hs_cli_parse_rate (rate, &options.assumed_rate, &error)
      || !(is_sheet ? check_sheet_options (&options, per, output, &error)
                    : read_options (&options, format, per, output, &error)))
    return hs_cli_misuse (words[0], error->message);
  options.maker = is_sheet ? hs_cli_sheet_maker (words) : NULL;
  if (is_sheet && options.maker == NULL)
    return HS_EXIT_REFUSED;

  g_autoptr (GArray) spans = is_sheet ? hs_cli_spans_with_subfolders (paths, frames, &status)
                                      : hs_cli_spans (paths, frames, &status);
  g_autoptr (GPtrArray) notes = hs_notes_new ();
  HsProgress progress = { 0 };
  if (spans->len == 0 && (output != NULL || options.format != HS_REPORT_JSON))
    return status;
  if (output != NULL
          ? hs_report_save (spans, &options, output, force, notes, &progress, &error)
          : hs_report_stream (spans, &options, print, &progress, notes, &progress, &error))
    {
      for (guint i = 0; i < notes->len; i++)
        hs_cli_say (NULL, "%s", (const char *) notes->pdata[i]);
      return status;
    }
  if (!g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    hs_cli_say (NULL,
                g_error_matches (error, HS_ERROR, HS_ERROR_EXISTS) ? _ ("%s; --force replaces it")
                                                                   : "%s",
                error->message);
  return HS_EXIT_REFUSED;
}
