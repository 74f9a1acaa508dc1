#pragma once

#include "base/error.h"

/* Everything is written as UTF-8, whatever the locale. */

#define HS_CLI_NAME "halfstop-cli"

/* Public, and in rising order: a run ends with the worst that it met. */
typedef enum
{
  HS_EXIT_FINE,
  HS_EXIT_FOUND,   /* violations, differences or damage */
  HS_EXIT_REFUSED, /* or unreadable, or misused */
} HsExit;

/* To standard output. After an error, which is reported once, nothing more is written. */
void hs_cli_write (const void *data, size_t size);
void hs_cli_print (const char *format, ...) G_GNUC_PRINTF (1, 2);

/* Appends @cell and spaces up to @width characters, where printf() would count bytes. */
void hs_cli_append_padded (GString *text, const char *cell, int32_t width);

/* FALSE if anything has failed to reach standard output. */
gboolean hs_cli_flush (void);

/* One printable line on standard error, led by @path unless that is NULL. */
void hs_cli_say (const char *path, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Says what @error says. */
HsExit hs_cli_refuse (const GError *error);

/* The same, for a file whose header was readable but whose pixels were not. */
HsExit hs_cli_report_decoding (const GError *error);

/* Shows a count on a terminal, until the next output. */
void hs_cli_progress (uint32_t done, uint32_t total);
