#include "clip/document.h"
#include "support/exr-builder.h"
#include "support/support.h"

#include <unistd.h>

#define WINDOW ((HsBox){ -2, -3, 2, 2 })

enum
{
  WIDTH = 5,
  HEIGHT = 6,
  LINE = 8 + WIDTH * 3 * 2
};

/* Opens, words and decodes a file, as the programs do. */
static HsFrame *
load (const char *path, GError **error)
{
  g_autoptr (HsDocument) document = hs_document_open (path, error);

  if (document == NULL)
    return NULL;
  g_ptr_array_unref (hs_document_properties (document, 0));
  return hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, error);
}

static HsFrame *
load_bytes (const uint8_t *data, size_t size, GError **error)
{
  g_autofree char *path = support_write ("frame.exr", data, size);
  return load (path, error);
}

static void
assert_refused (const GByteArray *file, HsError code, const char *cause)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (load_bytes (file->data, file->len, &error));
  g_assert_error (error, HS_ERROR, (int) code);
  assert_contains (error->message, "frame.exr: ");
  assert_contains (error->message, cause);
}

/* Bit n of @present is set if row n is to be there. */
static void
assert_rows (const HsFrame *frame, uint32_t present)
{
  const HsBox box = frame->data_window;

  for (uint32_t i = 0; i < frame->n_planes; i++)
    for (int32_t y = 0; y < HEIGHT; y++)
      for (int32_t x = 0; x < WIDTH; x++)
        {
          const gboolean there = (present >> y & 1) != 0;
          g_assert_cmpint (hs_frame_is_missing (frame, box.x_min + x, box.y_min + y), ==, !there);
          g_assert_cmpfloat (
              hs_plane_value (&frame->planes[i], x, y), ==,
              there ? builder_default_pixel (frame->channels[i].name, box.x_min + x, box.y_min + y)
                    : 0);
        }
}

static void
assert_cut_at_every_length (const BuilderSpec *spec)
{
  g_autoptr (GByteArray) file = builder_build (spec);
  const size_t first_line = file->len - HEIGHT * LINE, header = first_line - HEIGHT * 8;

  for (size_t size = 0; size < file->len; size++)
    {
      g_autofree char *path = support_write ("frame.exr", file->data, size);
      g_autoptr (HsDocument) document = hs_document_open (path, NULL);
      g_autoptr (GError) error = NULL;
      g_autoptr (HsFrame) frame = load (path, &error);

      g_assert_cmpint (document != NULL, ==, size >= header);
      if (document != NULL)
        assert_contains (hs_document_evident_damage (document), "cut short");
      if (size < first_line)
        {
          g_assert_error (error, HS_ERROR, (size < 4 ? HS_ERROR_UNKNOWN_FORMAT : HS_ERROR_DAMAGED));
          continue;
        }

      const uint32_t whole = (size - first_line) / LINE;
      g_assert_no_error (error);
      assert_contains (frame->damage, "of 6 lines");
      assert_rows (frame, ((1u << whole) - 1) << (spec->decreasing_y ? HEIGHT - whole : 0));
    }
}

static void
test_cut (void)
{
  assert_cut_at_every_length (&(BuilderSpec){ WINDOW });
  assert_cut_at_every_length (&(BuilderSpec){ WINDOW, .decreasing_y = TRUE });
  assert_cut_at_every_length (
      &(BuilderSpec){ { INT32_MAX - WIDTH + 1, INT32_MAX - HEIGHT + 1, INT32_MAX, INT32_MAX } });
  assert_cut_at_every_length (
      &(BuilderSpec){ { INT32_MIN, INT32_MIN, INT32_MIN + WIDTH - 1, INT32_MIN + HEIGHT - 1 } });
}

static void
test_finds_lines_without_table (void)
{
  g_autoptr (GByteArray) file = builder_build (&(BuilderSpec){ WINDOW, .decreasing_y = TRUE });

  memset (file->data + file->len - HEIGHT * (LINE + 8), 0, HEIGHT * sizeof (uint64_t));
  g_autoptr (HsFrame) frame = load_bytes (file->data, file->len, NULL);
  assert_contains (frame->damage, "offset table");
  assert_rows (frame, 077);
}

/* A copy that sets the length first leaves zeros where it stopped. */
static void
test_marks_zeroed_lines (void)
{
  g_autoptr (GByteArray) file = builder_build (&(BuilderSpec){ WINDOW });

  memset (file->data + file->len - 3 * LINE, 0, (size_t) 2 * LINE);
  g_autoptr (HsFrame) frame = load_bytes (file->data, file->len, NULL);
  assert_contains (frame->damage, "2 of 6 lines");
  assert_rows (frame, 047);
}

/* A later attribute takes the place of an earlier one of its name. */
static void
assert_attribute_refused (const char *name, const char *type, const void *value, size_t size,
                          HsError code, const char *cause)
{
  g_autoptr (GByteArray) more = g_byte_array_new ();

  builder_add_attribute (more, name, type, value, size);
  g_autoptr (GByteArray) file = builder_build (&(BuilderSpec){ WINDOW, .attributes = more });
  assert_refused (file, code, cause);
}

static void
test_limits (void)
{
  g_autofree char *mebibyte = g_malloc0 (1 << 20);
  g_autofree char *long_name = g_strnfill (256, 'n');
  g_autoptr (GString) channels = g_string_new ("c0000");

  assert_attribute_refused ("dataWindow", "box2i", &(HsBox){ 0, 0, 16384, 1 }, 16, HS_ERROR_LIMIT,
                            "16384");
  assert_attribute_refused ("dataWindow", "box2i",
                            &(HsBox){ INT32_MIN, INT32_MIN, INT32_MAX, INT32_MAX }, 16,
                            HS_ERROR_LIMIT, "16384");
  assert_attribute_refused ("dataWindow", "box2i", &(HsBox){ 0, 0, 16383, 16383 }, 16,
                            HS_ERROR_DAMAGED, "promises");
  assert_attribute_refused ("free", "string", mebibyte, 1 << 20, HS_ERROR_LIMIT, "1048576");
  assert_attribute_refused (long_name, "int", mebibyte, 4, HS_ERROR_DAMAGED, "255");

  for (int32_t i = 1; i < 1024; i++)
    g_string_append_printf (channels, " c%04d", i);
  g_autoptr (GByteArray) most = builder_build (&(BuilderSpec){ WINDOW, .channels = channels->str });
  g_autoptr (HsFrame) frame = load_bytes (most->data, most->len, NULL);
  g_assert_cmpuint (frame->n_planes, ==, 1024);
  g_string_append (channels, " d");
  g_autoptr (GByteArray) too_many =
      builder_build (&(BuilderSpec){ WINDOW, .channels = channels->str });
  assert_refused (too_many, HS_ERROR_LIMIT, "1024");
}

static void
test_names_the_fault (void)
{
  g_autoptr (GByteArray) twins = builder_build (&(BuilderSpec){ WINDOW, .channels = "B B R" });
  g_autoptr (GByteArray) newer = builder_build (&(BuilderSpec){ WINDOW });

  assert_attribute_refused ("dataWindow", "box2i", &(HsBox){ 3, 0, 2, 1 }, 16, HS_ERROR_DAMAGED,
                            "inside out");
  assert_attribute_refused ("dataWindow", "box2i", "short", 5, HS_ERROR_DAMAGED, "dataWindow");
  assert_attribute_refused ("channels", "chlist", "", 1, HS_ERROR_DAMAGED, "empty");
  assert_attribute_refused ("compression", "compression", "\x63", 1, HS_ERROR_UNSUPPORTED, "99");
  assert_refused (twins, HS_ERROR_DAMAGED, "two channels named B");
  newer->data[4] = 3;
  assert_refused (newer, HS_ERROR_UNSUPPORTED, "version");
}

static void
corrupt (GRand *random, uint8_t *data, size_t size)
{
  static const int32_t edges[] = { 0,     1,     2,     -1,     255,       16383,
                                   16384, 0x202, 0x802, 0x1002, INT32_MAX, INT32_MIN };

  for (int32_t faults = g_rand_int_range (random, 1, 4); faults > 0; faults--)
    {
      uint8_t *at = data + g_rand_int_range (random, 4, (int32_t) size - 4);
      if (g_rand_boolean (random))
        *at ^= 1 << g_rand_int_range (random, 0, 8);
      else
        memcpy (at, &edges[g_rand_int_range (random, 0, G_N_ELEMENTS (edges))], sizeof *edges);
    }
}

static void
test_corruption (void)
{
  static const uint32_t versions[] = { 2, 2, 2, 0x202, 0x802, 0x1002 };
  g_autoptr (GRand) random = g_rand_new_with_seed (2065);
  g_autoptr (GByteArray) more = g_byte_array_new ();
  uint32_t refused = 0, damaged = 0;

  builder_add_attribute (more, "multiView", "stringvector", "\5\0\0\0right\4\0\0\0left", 17);
  builder_add_attribute (more, "tiles", "tiledesc", "\2\0\0\0\2\0\0\0\2", 9);
  builder_add_attribute (more, "type", "string", "scanlineimage", 13);
  builder_add_attribute (more, "preview", "preview", "\1\0\0\0\1\0\0\0rgba", 12);
  g_autoptr (GByteArray) file = builder_build (
      &(BuilderSpec){ WINDOW, .channels = "B G R left.B left.G left.R", .attributes = more });

  for (uint32_t round = 0; round < (g_test_thorough () ? 300000 : 6000); round++)
    {
      g_autofree uint8_t *copy = g_memdup2 (file->data, file->len);
      g_autoptr (GError) error = NULL;

      memcpy (copy + 4, &versions[round % G_N_ELEMENTS (versions)], sizeof *versions);
      corrupt (random, copy, file->len);
      g_autoptr (HsFrame) frame = load_bytes (copy, file->len, &error);
      g_assert_true ((frame == NULL) == (error != NULL));
      if (error != NULL)
        g_assert_true (g_utf8_validate (error->message, -1, NULL));
      for (uint32_t i = 0; frame != NULL && i < frame->n_planes; i++)
        hs_plane_value (&frame->planes[i], frame->planes[i].width - 1, frame->planes[i].height - 1);
      refused += frame == NULL;
      damaged += frame != NULL && frame->damage != NULL;
    }
  g_assert_cmpuint (refused, >, 0);
  g_assert_cmpuint (damaged, >, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/damage/cut-file-keeps-its-whole-lines", test_cut);
  g_test_add_func ("/exr/damage/finds-lines-without-a-table", test_finds_lines_without_table);
  g_test_add_func ("/exr/damage/marks-zeroed-lines", test_marks_zeroed_lines);
  g_test_add_func ("/exr/damage/names-the-limit", test_limits);
  g_test_add_func ("/exr/damage/names-the-fault", test_names_the_fault);
  g_test_add_func ("/exr/damage/survives-corruption", test_corruption);
  return g_test_run ();
}
