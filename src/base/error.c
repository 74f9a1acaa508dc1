#include "base/error.h"

#include "base/text.h"

#include <errno.h>

GQuark
hs_error_quark (void)
{
  return g_quark_from_static_string ("hs-error-quark");
}

void
hs_error_set (GError **error, HsError code, const char *format, ...)
{
  va_list arguments;
  va_start (arguments, format);
  g_autofree char *message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* Messages quote names from files, so they are made printable here, once. */
  g_autofree char *printable = hs_text_printable (message);
  g_set_error_literal (error, HS_ERROR, (int) code, printable);
}

gboolean
hs_fail_errno (GError **error, const char *action)
{
  const int cause = errno;
  return hs_fail (error, HS_ERROR_IO, "%s: %s", action, g_strerror (cause));
}

void
hs_error_name_file (GError **error, const char *path)
{
  g_autofree char *name = hs_text_from_path (path);
  g_prefix_error (error, "%s: ", name);
}
