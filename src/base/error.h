#pragma once

#include <gio/gio.h>
#include <glib/gi18n-lib.h>
#include <stdint.h>

#define HS_ERROR (hs_error_quark ())

typedef enum
{
  HS_ERROR_IO,
  HS_ERROR_UNKNOWN_FORMAT,
  HS_ERROR_DAMAGED,
  HS_ERROR_UNSUPPORTED,
  HS_ERROR_LIMIT,
  HS_ERROR_INVALID_VALUE,
  HS_ERROR_LOCKED,
  HS_ERROR_CHANGED_ON_DISK,
  HS_ERROR_GONE,
  HS_ERROR_EXISTS,
  HS_ERROR_WRONG_DIGEST,
} HsError;

GQuark hs_error_quark (void);

void hs_error_set (GError **error, HsError code, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* Sets @error and yields FALSE, for `return hs_fail (...)`. A macro, so that analysers see the
 * FALSE. */
#define hs_fail(error, code, ...) (hs_error_set (error, code, __VA_ARGS__), FALSE)

/* Sets @error to "@action: " and the text of errno. */
gboolean hs_fail_errno (GError **error, const char *action);

/* Puts a printable form of @path in front of the message. */
void hs_error_name_file (GError **error, const char *path);
