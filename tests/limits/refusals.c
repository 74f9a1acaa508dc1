#include "limits/oversize.h"

static void
test_limit (const void *data)
{
  static const char *const commands[] = { "info --stats \"$1\"", "dump --channel G \"$1\"",
                                          "diff \"$1\" \"$1\"", "convert \"$1\" out/",
                                          "convert \"$1\" 'still.####.png'" };
  const Limit *limit = data;
  g_autofree char *most = limit->write (limit, 0);
  g_autoptr (SupportRun) accepted = run_capped (g_str_has_prefix (limit->name, "frames")
                                                    ? "dump --channel G --frame 999999 \"$1\""
                                                    : "dump --channel G \"$1\"",
                                                most);

  g_assert_cmpstr (accepted->err, ==, "");
  g_assert_cmpint (accepted->status, ==, 0);
  g_assert_cmpuint (g_bytes_get_size (accepted->bytes), >, 0);

  g_autofree char *past = limit->write (limit, 1);
  for (size_t i = 0; i < G_N_ELEMENTS (commands); i++)
    assert_refused (limit, commands[i], past);
  if (!limit->only_pixels)
    assert_refused (limit, "report \"$1\"", past);

  /* Where the header alone shows that a file is no container, `check` says that instead. */
  g_autoptr (SupportRun) checked = run_capped ("check \"$1\"", past);
  if (checked->status == 1)
    assert_contains (checked->out, "does not conform");
  else
    assert_refused (limit, "check \"$1\"", past);
}

/* Thousands of attributes that a container may not have, or has no room for. */
static void
test_drops_many (void)
{
  g_autofree char *faulty =
      large_write ("faulty.exr", (LargeSpec){ .more_attributes = 5000, .prefix = "left." });
  g_autofree char *crowded = large_write ("crowded.exr", (LargeSpec){ .more_attributes = 40000 });
  g_autoptr (SupportRun) mended =
      run_capped ("convert \"$1\" a.exr && \"$0\" check a.exr && \"$0\" info a.exr", faulty);
  g_autoptr (SupportRun) thinned =
      run_capped ("convert \"$1\" b.exr && \"$0\" check b.exr && \"$0\" info b.exr", crowded);

  g_assert_cmpint (mended->status, ==, 0);
  assert_contains (mended->err, "left.0.value0 is dropped");
  g_assert_null (strstr (mended->out, "left."));
  g_assert_cmpint (thinned->status, ==, 0);
  assert_contains (thinned->err, "the header would be too large");
  assert_contains (thinned->out, "vendor0.value0");
}

/* Within every limit, but 3 GiB of pixels. */
static void
test_short_of_memory (void)
{
  g_autofree char *path =
      large_write ("frame.exr", (LargeSpec){ 16384, 16384, .more_channels = 3, .hollow = TRUE });

#ifdef __SANITIZE_ADDRESS__
  g_test_skip ("AddressSanitizer ends a process that passes its cap");
#else
  assert_refused (&(Limit){ .refusal = "not enough memory for 3.2" }, "convert \"$1\" still.png",
                  path);
#endif
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  for (const Limit *limit = limits; limit->name != NULL; limit++)
    if (!limit->slow || g_test_slow ())
      {
        g_autofree char *name = g_strconcat ("/limits/refuses-only-past/", limit->name, NULL);
        g_test_add_data_func (name, limit, test_limit);
      }
  g_test_add_func ("/limits/drops-thousands-of-attributes", test_drops_many);
  g_test_add_func ("/limits/says-when-memory-is-short", test_short_of_memory);
  return g_test_run ();
}
