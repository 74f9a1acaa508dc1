/* GLib defines some macros differently for a debugging build. */

#include "mxf/klv.h"
#include "support/support.h"

#ifdef __OPTIMIZE__
#error "This test needs -O0."
#endif

static void
test_big_endian (void)
{
  HsReader reader = hs_reader_new ("\x01\x02\x03\x04\x05", 5);

  g_assert_cmphex (hs_reader_big (&reader, 2), ==, 0x0102);
  g_assert_cmphex (hs_reader_big (&reader, 3), ==, 0x030405);
  g_assert_false (reader.overrun);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/mxf/unoptimised/reads-each-number-once", test_big_endian);
  return g_test_run ();
}
