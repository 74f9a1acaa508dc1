#include "bench/timing.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <sys/resource.h>

#define N_FRAMES 10000
#define ROUNDS 7

typedef struct
{
  const char *script;
  const char *program;
  double processor_seconds; /* of all its runs */
} Command;

static void
run_command (void *data)
{
  Command *command = data;
  const double before = timing_children_seconds ();

  /* Ext4 sends a file that was truncated to the disk as it is closed. */
  g_remove ("out");
  g_autoptr (SupportRun) run = support_run ("sh", "-c", command->script, command->program, NULL);

  g_assert_cmpint (run->status, ==, 0);
  command->processor_seconds += timing_children_seconds () - before;
}

/* Overwrites the first four bytes of an attribute's value. */
static void
patch (GByteArray *file, const char *name, const char *type, const void *value)
{
  g_autoptr (GByteArray) key = g_byte_array_new ();

  g_byte_array_append (key, (const uint8_t *) name, (guint) strlen (name) + 1);
  g_byte_array_append (key, (const uint8_t *) type, (guint) strlen (type) + 1);

  uint8_t *found = memmem (file->data, file->len, key->data, key->len);
  g_assert_nonnull (found);
  memcpy (found + key->len + sizeof (int32_t), value, sizeof (int32_t));
}

static uint32_t
bcd (uint32_t value)
{
  return value / 10 << 4 | value % 10;
}

/* What changes from frame to frame in a hand-held shot with a focus pull and a zoom. */
static void
write_frames (const char *sample)
{
  g_autoptr (GByteArray) file = g_bytes_unref_to_array (support_read (sample));

  for (uint32_t i = 0; i < N_FRAMES; i++)
    {
      g_autofree char *name = g_strdup_printf ("a.%05u.exr", i);

      patch (file, "imageCounter", "int", &i);
      patch (file, "timeCode", "timecode",
             &(uint32_t){ bcd (i % 24) | bcd (i / 24 % 60) << 8 | bcd (i / 1440) << 16 });
      patch (file, "focus", "float", &(float){ (float) (1000 + i) / 1000 });
      patch (file, "focalLength", "float", &(float){ (float) (240 + i % 700) / 10 });
      patch (file, "com.arri.camera.Roll", "float", &(float){ (float) (i % 50) / 10 });
      g_free (support_write (name, file->data, file->len));
    }
}

static void
bench_info (void)
{
  g_autofree char *sample = support_sample ("aces/alexa-metadata.exr");
  g_autofree char *scratch = support_path (".");
  Command commands[] = {
    { "exec \"$0\" *.exr >out", "exrheader" },
    { "exec \"$0\" info *.exr >out", CLI },
    { "HALFSTOP_THREADS=1 exec \"$0\" info *.exr >out", CLI },
    { "exec \"$0\" info --json *.exr >out", CLI },
  };
  static const char *const titles[] = { "exrheader", "info", "info on one thread", "info --json" };
  Contender race[G_N_ELEMENTS (commands)];

  if (sample == NULL)
    return;
  write_frames (sample);
  g_assert_no_errno (g_chdir (scratch));
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    race[i] = (Contender){ run_command, &commands[i] };
  timing_race (race, G_N_ELEMENTS (race), ROUNDS);
  for (size_t i = 0; i < G_N_ELEMENTS (race); i++)
    g_test_message (
        "%d frames, %s: %.0f ms; %.2f times as fast as exrheader, in %.2f of its processor time",
        N_FRAMES, titles[i], race[i].milliseconds, race[0].milliseconds / race[i].milliseconds,
        commands[i].processor_seconds / commands[0].processor_seconds);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/bench/info", bench_info);
  return g_test_run ();
}
