#include "support/support.h"

#include "base/startup.h"

#include <glib/gstdio.h>
#include <locale.h>

/* LeakSanitizer's hooks. GLib leaks the directory lists that it replaces for each test, and only
 * the slow unwinder sees through GLib to where. */
const char *
__lsan_default_suppressions (void)
{
  return "leak:libfontconfig.so\n" /* keeps its configuration to the end */
         "leak:g_set_user_dirs\n";
}

const char *
__asan_default_options (void)
{
  return "fast_unwind_on_malloc=0:malloc_context_size=8:print_suppressions=0";
}

void
support_init (int *argc, char ***argv)
{
  g_test_init (argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
  hs_startup ();
}

char *
support_sample (const char *name)
{
  const char *folder = g_getenv ("HALFSTOP_SAMPLES");
  g_autofree char *root =
      g_canonicalize_filename (folder != NULL ? folder : "../shared/samples", SOURCE_ROOT);
  g_autofree char *path = g_build_filename (root, name, NULL);

  if (g_file_test (path, G_FILE_TEST_EXISTS))
    return g_steal_pointer (&path);
  g_test_skip_printf ("there is no sample %s: set HALFSTOP_SAMPLES", name);
  return NULL;
}

char *
support_path (const char *name)
{
  g_autofree char *folder = g_build_filename (g_get_home_dir (), "scratch", NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  return g_build_filename (folder, name, NULL);
}

char *
support_write (const char *name, const void *data, size_t size)
{
  char *path = support_path (name);
  g_autoptr (GError) error = NULL;

  /* GLib 2.74 would keep the tail of a longer file. */
  (void) g_remove (path);
  g_file_set_contents_full (path, data, (gssize) size, G_FILE_SET_CONTENTS_NONE, 0644, &error);
  g_assert_no_error (error);
  return path;
}

GBytes *
support_read (const char *path)
{
  g_autoptr (GError) error = NULL;
  char *contents = NULL;
  size_t size = 0;

  g_file_get_contents (path, &contents, &size, &error);
  g_assert_no_error (error);
  return g_bytes_new_take (contents, size);
}

static char *
text_of (GBytes *bytes)
{
  return g_bytes_get_size (bytes) > 0
             ? g_strndup (g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes))
             : g_strdup ("");
}

SupportRun *
support_run_argv (const char *const *argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GBytes) err = NULL;
  g_autoptr (GSubprocess) child = g_subprocess_newv (
      argv, G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE, &error);
  SupportRun *self = g_new0 (SupportRun, 1);

  g_assert_no_error (error);
  g_subprocess_communicate (child, NULL, NULL, &self->bytes, &err, &error);
  g_assert_no_error (error);
  self->status = g_subprocess_get_if_exited (child) ? g_subprocess_get_exit_status (child)
                                                    : 128 + g_subprocess_get_term_sig (child);
  self->out = text_of (self->bytes);
  self->err = text_of (err);
  return self;
}

SupportRun *
support_run (const char *program, ...)
{
  g_autoptr (GPtrArray) argv = g_ptr_array_new ();
  va_list arguments;

  va_start (arguments, program);
  for (const char *word = program; word != NULL; word = va_arg (arguments, const char *))
    g_ptr_array_add (argv, (char *) word);
  va_end (arguments);
  g_ptr_array_add (argv, NULL);
  return support_run_argv ((const char *const *) argv->pdata);
}

void
support_run_free (SupportRun *self)
{
  g_bytes_unref (self->bytes);
  g_free (self->out);
  g_free (self->err);
  g_free (self);
}

const char *
support_use_decimal_comma (void)
{
  g_autofree char *folder = support_path ("locales");
  g_autofree char *locale = g_build_filename (folder, "de_DE.UTF-8", NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0755));
  g_autoptr (SupportRun) run =
      support_run ("localedef", "-i", "de_DE", "-f", "UTF-8", locale, NULL);
  g_assert_cmpint (run->status, ==, 0);
  g_setenv ("LOCPATH", folder, TRUE);
  g_assert_nonnull (setlocale (LC_NUMERIC, "de_DE.UTF-8"));
  g_assert_cmpstr (localeconv ()->decimal_point, ==, ",");
  return g_getenv ("LOCPATH");
}
