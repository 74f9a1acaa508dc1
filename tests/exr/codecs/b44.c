/* Squares that no writer makes from the test pictures, put in place of those of a file of one tile
 * and read by OpenEXR too. */

#include "exr/compare.h"
#include "exr/header.h"
#include "support/support.h"

enum
{
  SIDE = 1024,
  N_SQUARES = SIDE * SIDE / 16,
  FLAT_SIZE = 3,
  FULL_SIZE = 14
};

static void
compare_squares (const char *channel, const GByteArray *squares)
{
  g_autofree char *path = support_path ("flat.exr");
  const uint32_t size = GUINT32_TO_LE (squares->len);

  reference_write (path, &(ReferenceSpec){ HS_COMPRESSION_B44,
                                           { 0, 0, SIDE - 1, SIDE - 1 },
                                           channel,
                                           REFERENCE_FLAT,
                                           .tile_width = SIDE,
                                           .tile_height = SIDE });
  g_autoptr (GByteArray) file = g_bytes_unref_to_array (support_read (path));
  g_byte_array_set_size (file, file->len - N_SQUARES * FULL_SIZE - (guint) sizeof size);
  g_byte_array_append (file, (const uint8_t *) &size, sizeof size);
  g_byte_array_append (file, squares->data, squares->len);

  g_autofree char *changed = support_write ("changed.exr", file->data, file->len);
  compare_file (changed, 0);
}

static void
test_logarithms (void)
{
  g_autoptr (GByteArray) squares = g_byte_array_new ();

  for (uint32_t rank = 0; rank <= UINT16_MAX; rank++)
    g_byte_array_append (squares, (const uint8_t[]){ (uint8_t) (rank >> 8), (uint8_t) rank, 0xfc },
                         FLAT_SIZE);
  compare_squares ("Y:p", squares);
}

static void
test_random_squares (void)
{
  g_autoptr (GByteArray) squares = g_byte_array_new ();

  for (uint32_t i = 0; i < N_SQUARES; i++)
    {
      uint8_t square[FULL_SIZE];
      for (size_t byte = 0; byte < sizeof square; byte++)
        square[byte] = (uint8_t) g_test_rand_int ();
      if (g_test_rand_int_range (0, 4) > 0)
        square[2] %= 14 << 2;
      g_byte_array_append (squares, square, square[2] >> 2 >= 13 ? FLAT_SIZE : FULL_SIZE);
    }
  compare_squares ("Y", squares);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/b44/takes-the-logarithm-of-every-half", test_logarithms);
  g_test_add_func ("/exr/b44/matches-openexr-on-random-squares", test_random_squares);
  return g_test_run ();
}
