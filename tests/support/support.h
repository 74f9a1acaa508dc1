#pragma once

#include <gio/gio.h>
#include <stdint.h>

/* Starts GLib's tests, with a home, a cache and a scratch folder of their own for each. */
void support_init (int *argc, char ***argv);

/* The path of a public sample such as "aces/carrots.exr". Without it, skips the test and returns
 * NULL. */
char *support_sample (const char *name);

/* A path in the current test's scratch folder. */
char *support_path (const char *name);

/* Writes a scratch file and returns its path. */
char *support_write (const char *name, const void *data, size_t size);

GBytes *support_read (const char *path);

typedef struct
{
  int status;    /* the exit status, or 128 plus the signal */
  GBytes *bytes; /* standard output */
  char *out;     /* the same, as text */
  char *err;
} SupportRun;

/* Runs a program from the PATH to its end. */
SupportRun *support_run (const char *program, ...) G_GNUC_NULL_TERMINATED;
SupportRun *support_run_argv (const char *const *argv);
void support_run_free (SupportRun *self);

/* Switches this process to German numbers, with a decimal comma. Returns the LOCPATH under which a
 * child finds de_DE.UTF-8. */
const char *support_use_decimal_comma (void);

#define assert_contains(text, part)                                                                \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const char *whole_ = (text);                                                                   \
    if (whole_ == NULL || strstr (whole_, part) == NULL)                                           \
      g_error ("%s: “%s” is not in “%s”", G_STRLOC, part, whole_ != NULL ? whole_ : "(null)");     \
  }                                                                                                \
  G_STMT_END

G_DEFINE_AUTOPTR_CLEANUP_FUNC (SupportRun, support_run_free)
