#include "exr/compare.h"
#include "support/support.h"

static void
test_awkward (void)
{
  compare_awkward_files (0, 0);
}

static void
test_damaged (void)
{
  compare_damaged_files (0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/none/matches-openexr", test_awkward);
  g_test_add_func ("/exr/none/survives-damage", test_damaged);
  return g_test_run ();
}
