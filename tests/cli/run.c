#include "cli/run.h"

SupportRun *
cli_run (int status, const char *arguments)
{
  g_autofree char *folder = support_path (".");
  g_autofree char *script =
      g_strconcat ("export XDG_STATE_HOME=\"$2\" && cd \"$1\" && \"$0\" ", arguments, NULL);
  SupportRun *run = support_run ("sh", "-c", script, CLI, folder, g_get_user_state_dir (), NULL);

  if (run->status != status)
    g_error ("“%s” gave %d, not %d: %s", arguments, run->status, status, run->err);
  g_assert_true (g_utf8_validate (run->err, -1, NULL));
  return run;
}

void
cli_expect (int status, const char *arguments, const char *message)
{
  g_autoptr (SupportRun) run = cli_run (status, arguments);

  if (message[0] == '\0')
    g_assert_cmpstr (run->err, ==, "");
  assert_contains (run->err, message);
}

void
cli_write_frame (const char *name, size_t cut)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, "owner", "string", "\033[2J\"é", 7);
  builder_add_attribute (more, "aperture", "float", &(float){ 2.8f }, 4);
  builder_add_attribute (more, "acme.blob", "acme.type", "\0\xff", 2);
  builder_add_attribute (more, "acme:int", "string", "old", 3);
  g_autoptr (GByteArray) file =
      builder_build (&(BuilderSpec){ { -1, -1, 2, 1 }, .attributes = more, .decreasing_y = TRUE });
  g_free (support_write (name, file->data, file->len - cut));
}

gboolean
cli_copy_sample (const char *sample, const char *name)
{
  g_autofree char *path = support_sample (sample);
  g_autoptr (GBytes) bytes = path != NULL ? support_read (path) : NULL;

  if (bytes != NULL)
    g_free (support_write (name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes)));
  return bytes != NULL;
}
