#include "cli/output.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

static gboolean output_failed;
static gboolean progress_shown;

static void
clear_progress (void)
{
  if (progress_shown)
    fputs ("\r\033[K", stderr);
  progress_shown = FALSE;
}

void
hs_cli_progress (uint32_t done, uint32_t total)
{
  clear_progress ();
  progress_shown = total > 1 && done < total && isatty (STDERR_FILENO)
                   && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
  if (progress_shown)
    fprintf (stderr, _ ("File %u of %u"), done + 1, total);
}

static void
fail_output (void)
{
  const char *cause = g_strerror (errno);

  output_failed = TRUE;
  hs_cli_say (NULL, _ ("cannot write to standard output: %s"), cause);
}

void
hs_cli_write (const void *data, size_t size)
{
  clear_progress ();
  if (!output_failed && fwrite (data, 1, size, stdout) != size)
    fail_output ();
}

void
hs_cli_print (const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  hs_cli_write (text, strlen (text));
}

void
hs_cli_append_padded (GString *text, const char *cell, int32_t width)
{
  g_string_append_printf (text, "%s%*s", cell, MAX (width - (int32_t) g_utf8_strlen (cell, -1), 0),
                          "");
}

gboolean
hs_cli_flush (void)
{
  if (!output_failed && fflush (stdout) != 0)
    fail_output ();
  return !output_failed;
}

void
hs_cli_say (const char *path, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *printable = hs_text_printable (message);
  g_autofree char *name = hs_text_from_path (path != NULL ? path : "");
  clear_progress ();
  fprintf (stderr, HS_CLI_NAME ": %s%s%s\n", name, path != NULL ? ": " : "", printable);
}

HsExit
hs_cli_refuse (const GError *error)
{
  hs_cli_say (NULL, "%s", error->message);
  return HS_EXIT_REFUSED;
}

HsExit
hs_cli_report_decoding (const GError *error)
{
  const HsExit refused = hs_cli_refuse (error);
  return g_error_matches (error, HS_ERROR, HS_ERROR_DAMAGED) ? HS_EXIT_FOUND : refused;
}
