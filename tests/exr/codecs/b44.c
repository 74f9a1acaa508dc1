/* Squares that no writer makes from the test pictures, put in place of those of a file of one tile
 * and read by OpenEXR too. */

#include "clip/document.h"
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

/* @replaced is the size that OpenEXR gives such a tile. */
static char *
write_squares (const char *channel, int32_t width, int32_t height, guint replaced,
               const GByteArray *squares)
{
  g_autofree char *path = support_path ("flat.exr");
  const uint32_t size = GUINT32_TO_LE (squares->len);

  reference_write (path, &(ReferenceSpec){ HS_COMPRESSION_B44,
                                           { 0, 0, width - 1, height - 1 },
                                           channel,
                                           REFERENCE_FLAT,
                                           .tile_width = SIDE,
                                           .tile_height = SIDE });
  g_autoptr (GByteArray) file = g_bytes_unref_to_array (support_read (path));
  g_byte_array_set_size (file, file->len - replaced - (guint) sizeof size);
  g_byte_array_append (file, (const uint8_t *) &size, sizeof size);
  g_byte_array_append (file, squares->data, squares->len);
  return support_write ("changed.exr", file->data, file->len);
}

static void
compare_squares (const char *channel, const GByteArray *squares)
{
  g_autofree char *path = write_squares (channel, SIDE, SIDE, N_SQUARES * FULL_SIZE, squares);

  compare_file (path, 0);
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

/* OpenEXRCore writes these at the edges of a picture. OpenEXR 3.1 cannot read them, so it gets the
 * same square as a whole tile. */
static void
test_chunk_larger_than_raw (void)
{
  g_autoptr (GByteArray) square = g_byte_array_append (
      g_byte_array_new (), (const uint8_t *) "\xbc\x12\x10 any details", FULL_SIZE);
  g_autofree char *whole = write_squares ("Y", 4, 4, FULL_SIZE, square);
  g_autoptr (GBytes) expected = reference_read (whole, 0, 0, "Y");

  for (int32_t width = 1; width <= 4; width++)
    {
      const guint raw_size = (guint) width * 2;
      g_autofree char *path = write_squares ("Y", width, 1, raw_size, square);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      g_autoptr (HsFrame) frame =
          hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);

      g_assert_null (frame->damage);
      g_assert_cmpmem (frame->planes->data, raw_size, g_bytes_get_data (expected, NULL), raw_size);
    }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/b44/takes-the-logarithm-of-every-half", test_logarithms);
  g_test_add_func ("/exr/b44/matches-openexr-on-random-squares", test_random_squares);
  g_test_add_func ("/exr/b44/reads-a-chunk-larger-than-raw", test_chunk_larger_than_raw);
  return g_test_run ();
}
