#include "cli/run.h"
#include "properties/random.h"

/* Frames of one layout whose sizes differ, by their attributes and their filler. */
static GPtrArray *
write_clip (uint32_t round)
{
  GPtrArray *frames = g_ptr_array_new_with_free_func ((GDestroyNotify) g_byte_array_unref);
  const uint32_t first = random_below (9000), end = first + 1 + random_below (8);
  const gboolean alike = random_below (3) == 0;
  BuilderSpec spec = random_container ();

  for (uint32_t number = first; number < end; number++)
    {
      g_autoptr (GByteArray) attributes = g_byte_array_new ();
      g_autofree char *name = g_strdup_printf ("in%u.%04u.exr", round, number);

      builder_add_attribute (attributes, "imageCounter", "int", &number, sizeof number);
      if (!alike)
        random_add_attributes (attributes);
      spec.attributes = attributes;
      spec.filler = !alike && g_test_rand_bit () ? random_below (3000) : 0;

      GByteArray *frame = builder_build (&spec);
      g_free (support_write (name, frame->data, frame->len));
      g_ptr_array_add (frames, frame);
    }
  return frames;
}

/* Zeros make all the frames of a file equally long (ST 2065-5, 4.2). */
static void
assert_same_but_for_filler (GBytes *unwrapped, const GByteArray *frame, size_t longest)
{
  g_autofree uint8_t *expected = memcpy (g_malloc0 (longest), frame->data, frame->len);

  g_assert_cmpmem (g_bytes_get_data (unwrapped, NULL), g_bytes_get_size (unwrapped), expected,
                   longest);
}

static void
test_wrap (void)
{
  static const char *const rates[] = { "23.976", "24", "25", "29.97", "48", "60" };

  for (uint32_t round = 0; round < random_rounds (12); round++)
    {
      g_autoptr (GPtrArray) frames = write_clip (round);
      const char *rate = rates[random_below (G_N_ELEMENTS (rates))];
      g_autofree char *wrap =
          g_strdup_printf ("convert --force --fps %s --wrapping %s 'in%u.####.exr' reel.mxf", rate,
                           g_test_rand_bit () ? "frame" : "clip", round);
      g_autofree char *unwrap = g_strdup_printf ("convert reel.mxf 'out%u.####.exr'", round);

      size_t longest = 0;

      for (guint i = 0; i < frames->len; i++)
        longest = MAX (longest, ((const GByteArray *) frames->pdata[i])->len);
      support_run_free (cli_run (0, wrap));
      support_run_free (cli_run (0, unwrap));
      for (guint i = 0; i <= frames->len; i++)
        {
          g_autofree char *name = g_strdup_printf ("out%u.%04u.exr", round, i);
          g_autofree char *path = support_path (name);

          g_assert_cmpint (g_file_test (path, G_FILE_TEST_EXISTS), ==, i < frames->len);
          if (i == frames->len)
            break;

          const GByteArray *frame = frames->pdata[i];
          g_autoptr (GBytes) unwrapped = support_read (path);
          assert_same_but_for_filler (unwrapped, frame, longest);
        }
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/properties/wrap-then-unwrap/gives-back-each-frame", test_wrap);
  return g_test_run ();
}
