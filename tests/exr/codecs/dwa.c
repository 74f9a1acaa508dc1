#include "base/cpu.h"
#include "base/half.h"
#include "clip/document.h"
#include "exr/codecs/dwa-transform.h"
#include "exr/compare.h"
#include "exr/header.h"
#include "support/support.h"

#include <libdeflate.h>
#include <math.h>

/* The numbers that a chunk starts with. */
typedef enum
{
  VERSION,
  DEFLATED_COUNT,
  DEFLATED_SIZE,
  AC_SIZE,
  DC_SIZE,
  RUNS_SIZE,
  RUNS_INFLATED_SIZE,
  RUNS_COUNT,
  AC_COUNT,
  DC_COUNT,
  AC_CODING,
  N_NUMBERS
} Number;

enum
{
  RULES_OFFSET = N_NUMBERS * sizeof (uint64_t),
  FIRST_RULE_FLAGS = RULES_OFFSET + 4, /* after the size and a name of one letter */
  ZEROS = 0xff00,
};

/* OpenEXR rounds as we do on a processor with AVX, and differently on others. */
static uint32_t
tolerance (void)
{
  return hs_cpu_supported () >= HS_CPU_AVX2 ? 0 : 64;
}

static ReferenceSpec
one_chunk (const char *channels)
{
  return (ReferenceSpec){ HS_COMPRESSION_DWAB, { 0, 0, 149, 41 }, channels };
}

/* Has OpenEXR write a file of one chunk, and finds the chunk's data by the offset table, whose only
 * entry points just past itself. */
static GByteArray *
write_one_chunk (const ReferenceSpec *spec, guint *start)
{
  g_autofree char *path = support_path ("original.exr");

  reference_write (path, spec);
  GByteArray *file = g_bytes_unref_to_array (support_read (path));
  for (guint position = 0;; position++)
    {
      HsReader reader = hs_reader_at (file->data, file->len, position);
      const uint64_t offset = hs_reader_u64 (&reader);

      g_assert_false (reader.overrun);
      if (offset == reader.position && hs_reader_i32 (&reader) == spec->window.y_min
          && hs_reader_u32 (&reader) == file->len - offset - 8)
        {
          *start = (guint) reader.position;
          return file;
        }
    }
}

static GByteArray *
chunk_of (ReferenceSpec spec)
{
  guint start;
  GByteArray *file = write_one_chunk (&spec, &start);

  return g_byte_array_remove_range (file, 0, start);
}

static char *
file_with_chunk (ReferenceSpec spec, const GByteArray *chunk)
{
  guint start;
  g_autoptr (GByteArray) file = write_one_chunk (&spec, &start);

  g_byte_array_set_size (file, start - 4);
  hs_append_unsigned (file, chunk->len, 4);
  g_byte_array_append (file, chunk->data, chunk->len);
  return support_write ("rewritten.exr", file->data, file->len);
}

static void
compare_chunk (ReferenceSpec spec, const GByteArray *chunk)
{
  g_autofree char *path = file_with_chunk (spec, chunk);

  compare_file (path, tolerance ());
}

static gboolean
is_damaged (ReferenceSpec spec, const GByteArray *chunk, const char *channel)
{
  g_autofree char *path = file_with_chunk (spec, chunk);
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  const char *const channels[] = { channel, NULL };
  g_autoptr (HsFrame) frame = hs_document_decode (
      document, &(HsDecodeRequest){ .channels = channel != NULL ? channels : NULL }, NULL, NULL);

  return frame->damage != NULL;
}

static uint64_t *
numbers (const GByteArray *chunk)
{
  return (uint64_t *) chunk->data;
}

static guint
rules_size (const GByteArray *chunk)
{
  HsReader reader = hs_reader_at (chunk->data, chunk->len, RULES_OFFSET);

  return hs_reader_u16 (&reader);
}

static uint64_t
append_deflated (GByteArray *chunk, const void *data, size_t size)
{
  struct libdeflate_compressor *compressor = libdeflate_alloc_compressor (1);
  const size_t bound = libdeflate_zlib_compress_bound (compressor, size);
  g_autofree uint8_t *packed = g_malloc (bound);
  const size_t packed_size = libdeflate_zlib_compress (compressor, data, size, packed, bound);

  libdeflate_free_compressor (compressor);
  g_byte_array_append (chunk, packed, (guint) packed_size);
  return packed_size;
}

/* A version 1 chunk of lossy channels, from coefficients as little-endian bytes. */
static GByteArray *
build_chunk (const GByteArray *ac, const GByteArray *dc)
{
  uint64_t head[N_NUMBERS] = {
    [VERSION] = 1, [AC_COUNT] = ac->len / 2, [DC_COUNT] = dc->len / 2, [AC_CODING] = 1
  };
  GByteArray *chunk = g_byte_array_set_size (g_byte_array_new (), sizeof head);
  g_autofree uint8_t *deltas = g_malloc (dc->len);
  uint8_t previous = 128;

  for (guint i = 0; i < dc->len; i++)
    {
      const uint8_t byte = dc->data[2 * i < dc->len ? 2 * i : 2 * i - dc->len + 1];
      deltas[i] = (uint8_t) (byte - previous + 128);
      previous = byte;
    }
  head[AC_SIZE] = append_deflated (chunk, ac->data, ac->len);
  head[DC_SIZE] = append_deflated (chunk, deltas, dc->len);
  memcpy (chunk->data, head, sizeof head);
  return chunk;
}

/* These hold NaNs in a lossy channel, whose bits are arbitrary in OpenEXR: any tolerance lets one
 * NaN stand for another. */
static void
test_awkward_files (const void *compression)
{
  compare_awkward_files (GPOINTER_TO_INT (compression), MAX (tolerance (), 1));
}

static void
test_partial_squares (const void *compression)
{
  static const int32_t sizes[][2] = { { 1, 300 }, { 301, 1 },  { 8, 8 },
                                      { 67, 71 }, { 128, 33 }, { 129, 263 } };

  for (size_t i = 0; i < G_N_ELEMENTS (sizes) * N_REFERENCE_CONTENTS * 2; i++)
    {
      const int32_t *size = sizes[i / 2 / N_REFERENCE_CONTENTS];
      const gboolean tiled = i % 2 == 1;

      compare_written (&(ReferenceSpec){ GPOINTER_TO_INT (compression),
                                         { -7, -19, size[0] - 8, size[1] - 20 },
                                         "A B:p G:p R:p Y Z:f id:u n.A:f n.B:f n.G:f n.R:f",
                                         i / 2 % N_REFERENCE_CONTENTS,
                                         .tile_width = tiled ? 75 : 0,
                                         .tile_height = 45,
                                         .level_mode = 1 },
                       tolerance ());
    }
}

static void
test_not_a_number (void)
{
  const ReferenceSpec spec = { HS_COMPRESSION_DWAA, { 0, 0, 199, 63 }, "Y:p", REFERENCE_WIDE };
  g_autofree char *path = support_path ("nan.exr");
  size_t nans = 0;

  reference_write (path, &spec);
  g_autoptr (GBytes) bytes = reference_read (path, 0, 0, "Y");
  g_autoptr (HsDocument) document = hs_document_open (path, NULL);
  g_autoptr (HsFrame) frame = hs_document_decode (document, &(HsDecodeRequest){ 0 }, NULL, NULL);
  const uint16_t *expected = g_bytes_get_data (bytes, NULL);

  for (int32_t y = 0; y < frame->planes->height; y++)
    for (int32_t x = 0; x < frame->planes->width; x++, expected++)
      {
        const double ours = hs_plane_value (frame->planes, x, y),
                     theirs = hs_half_to_float (*expected);

        nans += isnan (theirs) ? 1 : 0;
        g_assert_true (isnan (theirs) ? isnan (ours) : ours == theirs || tolerance () > 0);
      }
  g_assert_cmpuint (nans, >, 0);
}

static void
test_damaged_files (const void *compression)
{
  compare_damaged_files (GPOINTER_TO_INT (compression));
}

static void
test_channel_sets (void)
{
  static const char *const sets[] = {
    "A:f x.A:u y.A Z:f",
    "G R Y:p x.Y:fp x.B:p",
    "B:f G R:fp",
    "B:2 G:2 R:2 x.B x.G:2 x.R",
    "A:2 BY:2p RY:2p Y Z:2f",
    "B:u G R b g r",
    ".B G R",
    /* The layers sort differently from their channels. */
    "Albedo.B Albedo.G Albedo.R B G R a-b.B a-b.G a-b.R a.1.B a.1.G a.1.R a.B a.G a.R a.Y",
  };

  for (size_t i = 0; i < G_N_ELEMENTS (sets); i++)
    compare_written (&(ReferenceSpec){ HS_COMPRESSION_DWAA, { -4, -2, 265, 67 }, sets[i] },
                     tolerance ());
}

/* Since 3.3, OpenEXR stores a layer where its first channel is; before, by the layer's name. */
static void
test_doubtful_layers (void)
{
  static const struct
  {
    const char *channels;
    const char *wanted;
    gboolean in_doubt;
  } cases[] = {
    { "AO.B AO.G AO.R B G R", "R", TRUE },
    { "AO.B AO.G AO.R B G R", "AO.G", TRUE },
    { "AO.B AO.G AO.R B G R Z", "Z", FALSE },
    { "AO.B AO.G AO.R B G R z.B z.G z.R", "z.R", FALSE },
    { "A AO.B AO.G AO.R B G R", "R", FALSE },
    { "AO.Y B G R", "R", FALSE },
    { "B G R key-rim.B key-rim.G key-rim.R key.B key.G key.R", "key.R", TRUE },
    { "B G R key-rim.B key-rim.G key-rim.R key.B key.G key.R", "R", FALSE },
    { "key.B key.G key.R key_rim.B key_rim.G key_rim.R", "key.R", FALSE },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const ReferenceSpec spec = one_chunk (cases[i].channels);
      g_autoptr (GByteArray) chunk = chunk_of (spec);

      g_assert_cmpint (is_damaged (spec, chunk, cases[i].wanted), ==, cases[i].in_doubt);
    }
}

static void
test_levels (void)
{
  static const float levels[] = { 0.001f, 5, 300, 100000 };

  for (size_t i = 0; i < G_N_ELEMENTS (levels); i++)
    compare_written (
        &(ReferenceSpec){
            HS_COMPRESSION_DWAA, { 0, 0, 299, 69 }, "B G R Y:p", .dwa_level = levels[i] },
        tolerance ());
}

static void
test_photograph (const void *compression)
{
  g_autofree char *sample = support_sample ("aces/carrots.exr");
  g_autofree char *path = support_path ("photograph.exr");

  if (sample == NULL)
    return;
  g_autoptr (SupportRun) run = support_run (
      "oiiotool", sample, "--eraseattrib", "acesImageContainerFlag", "--compression",
      GPOINTER_TO_INT (compression) == HS_COMPRESSION_DWAA ? "dwaa" : "dwab", "-o", path, NULL);
  g_assert_cmpint (run->status, ==, 0);
  compare_file (path, tolerance ());
}

static void
test_huge_flat_picture (void)
{
  static const char *const channels[] = { "Y:f", "A:f" };

  for (size_t i = 0; i < G_N_ELEMENTS (channels); i++)
    compare_written (&(ReferenceSpec){ HS_COMPRESSION_DWAA,
                                       { 0, 0, 4095, 2047 },
                                       channels[i],
                                       REFERENCE_FLAT,
                                       .tile_width = 4096,
                                       .tile_height = 2048 },
                     tolerance ());
}

/* Each chunk is written under today's names, and read under old ones. */
static void
test_old_versions (void)
{
  static const char *const names[][2] = {
    { "A B G R Z:f", "A B G R Z:f" },
    { "A:u B:f G R id:u", "a:u b:f g r y:u" },
    { "B G R x.B x.G x.R", "Blue GREEN red x.blu x.grn x.Red" },
    { "A:f BY:2p RY:2p Y", "a:f by:2p ry:2p y" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (names); i++)
    for (uint64_t version = 0; version <= 1; version++)
      {
        g_autoptr (GByteArray) chunk = chunk_of (one_chunk (names[i][0]));

        g_assert_cmpuint (numbers (chunk)[VERSION], ==, 2);
        numbers (chunk)[VERSION] = version;
        g_byte_array_remove_range (chunk, RULES_OFFSET, rules_size (chunk));
        compare_chunk (one_chunk (names[i][1]), chunk);
      }
}

static void
test_rules_in_chunk (void)
{
  static const uint8_t rules[] = {
    'u', 0, 0x08, 1, /* runs, but the next rule overrides it */
    'u', 0, 0x15, 1, /* red in any case */
    'V', 0, 0x24, 1, /* green */
    'W', 0, 0x34, 1, /* blue */
    'W', 0, 0x00, 2, /* for another type */
    'm', 0, 0x08, 1, /* runs */
    'r', 0, 0x04, 1, /* for another case */
  };
  g_autoptr (GByteArray) original = chunk_of (one_chunk ("A B G R Z"));
  g_autoptr (GByteArray) chunk =
      g_byte_array_append (g_byte_array_new (), original->data, RULES_OFFSET);
  const guint sections = RULES_OFFSET + rules_size (original);

  hs_append_unsigned (chunk, sizeof rules + 2, 2);
  g_byte_array_append (chunk, rules, sizeof rules);
  g_byte_array_append (chunk, original->data + sections, original->len - sections);
  compare_chunk (one_chunk ("R U V W m"), chunk);
}

static void
test_padding (void)
{
  g_autoptr (GByteArray) chunk = chunk_of (one_chunk ("A B G R Z"));

  hs_append_string (chunk, "padding");
  compare_chunk (one_chunk ("A B G R Z"), chunk);
}

/* Flat squares of every DC value reach all of the curve that is finite. */
static void
test_whole_curve (void)
{
  g_autoptr (GByteArray) ac = g_byte_array_new (), dc = g_byte_array_new ();

  for (uint32_t half = 0; half <= UINT16_MAX; half++)
    {
      hs_append_unsigned (dc, half, 2);
      hs_append_unsigned (ac, ZEROS, 2);
    }
  g_autoptr (GByteArray) chunk = build_chunk (ac, dc);
  compare_chunk (
      (ReferenceSpec){ HS_COMPRESSION_DWAB, { 0, 0, 2047 * 8 + 7, 255 }, "Y", REFERENCE_FLAT },
      chunk);
}

static uint16_t
random_half (GRand *random)
{
  return hs_half_from_float ((float) g_rand_double_range (random, -3, 3));
}

/* Squares end in every way: on a value, on the end mark, and on a run that fits or is too long. */
static void
test_any_coefficients (void)
{
  const ReferenceSpec spec = {
    HS_COMPRESSION_DWAB, { 0, 0, 1023, 255 }, "B:f G:f R:f Y:f", REFERENCE_FLAT
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autoptr (GByteArray) ac = g_byte_array_new (), dc = g_byte_array_new ();

  for (int32_t square = 0; square < 128 * 32 * 4; square++)
    {
      const double density = g_rand_double_range (random, 0, 1.1);

      hs_append_unsigned (dc, random_half (random), 2);
      for (int32_t position = 1; position < HS_DWA_SQUARE;)
        if (g_rand_double (random) < density)
          {
            hs_append_unsigned (ac, random_half (random), 2);
            position++;
          }
        else
          {
            const int32_t run = g_rand_int_range (random, 0, square % 7 == 0 ? 256 : 12);
            hs_append_unsigned (ac, ZEROS + run, 2);
            position += run > 0 ? run : HS_DWA_SQUARE;
          }
    }
  g_autoptr (GByteArray) chunk = build_chunk (ac, dc);
  compare_chunk (spec, chunk);

  g_autoptr (GByteArray) cut = build_chunk (g_byte_array_set_size (ac, ac->len - 2), dc);
  g_assert_true (is_damaged (spec, cut, "Y"));
  g_autoptr (GByteArray) halved = build_chunk (g_byte_array_set_size (ac, ac->len / 4 * 2), dc);
  g_assert_true (is_damaged (spec, halved, "R"));
  g_assert_true (is_damaged (spec, halved, "Y"));
}

static void
test_wrong_numbers (void)
{
  static const uint64_t errors[] = { 2, 1 << 20, (uint64_t) 1 << 40, (uint64_t) 1 << 63,
                                     -(uint64_t) 9 };
  const ReferenceSpec spec = one_chunk ("A B G R Z");
  g_autoptr (GByteArray) chunk = chunk_of (spec);

  g_assert_false (is_damaged (spec, chunk, NULL));
  for (Number number = 0; number < N_NUMBERS; number++)
    for (size_t i = 0; i < G_N_ELEMENTS (errors); i++)
      {
        numbers (chunk)[number] += errors[i];
        if (!is_damaged (spec, chunk, NULL))
          g_error ("number %d with error %zu went unnoticed", number, i);
        numbers (chunk)[number] -= errors[i];
      }
}

static void
test_wrong_rules (void)
{
  static const struct
  {
    guint offset;
    uint8_t byte;
  } faults[] = {
    { RULES_OFFSET, 1 },         /* smaller than the size itself */
    { RULES_OFFSET, 5 },         /* ends inside a rule */
    { RULES_OFFSET + 1, 255 },   /* longer than the chunk */
    { FIRST_RULE_FLAGS, 0x44 },  /* no such primary */
    { FIRST_RULE_FLAGS, 0x1c },  /* no such method */
    { FIRST_RULE_FLAGS, 0x18 },  /* a primary that is not lossy */
    { FIRST_RULE_FLAGS + 1, 3 }, /* no such type */
    { FIRST_RULE_FLAGS + 1, 2 }, /* leaves a lossy channel without its rule */
  };
  const ReferenceSpec spec = one_chunk ("B G R");

  for (size_t i = 0; i < G_N_ELEMENTS (faults); i++)
    {
      g_autoptr (GByteArray) chunk = chunk_of (spec);

      chunk->data[faults[i].offset] = faults[i].byte;
      g_assert_true (is_damaged (spec, chunk, "G"));
    }
}

static void
test_unwanted_sections (void)
{
  const ReferenceSpec spec = one_chunk ("A B G R Z");
  g_autoptr (GByteArray) chunk = chunk_of (spec);

  chunk->data[chunk->len - 1] ^= 1; /* the checksum of the runs */
  g_assert_true (is_damaged (spec, chunk, "A"));
  g_assert_false (is_damaged (spec, chunk, "R"));
  chunk->data[chunk->len - 1 - numbers (chunk)[RUNS_SIZE]] ^= 1; /* and of the DC */
  g_assert_true (is_damaged (spec, chunk, "R"));
  g_assert_false (is_damaged (spec, chunk, "Z"));
}

int
main (int argc, char **argv)
{
  const void *dwaa = GINT_TO_POINTER (HS_COMPRESSION_DWAA),
             *dwab = GINT_TO_POINTER (HS_COMPRESSION_DWAB);

  support_init (&argc, &argv);
  g_test_add_data_func ("/exr/dwaa/reads-awkward-files", dwaa, test_awkward_files);
  g_test_add_data_func ("/exr/dwab/reads-awkward-files", dwab, test_awkward_files);
  g_test_add_data_func ("/exr/dwaa/reads-partial-squares", dwaa, test_partial_squares);
  g_test_add_data_func ("/exr/dwab/reads-partial-squares", dwab, test_partial_squares);
  g_test_add_data_func ("/exr/dwaa/reads-a-photograph", dwaa, test_photograph);
  g_test_add_data_func ("/exr/dwab/reads-a-photograph", dwab, test_photograph);
  g_test_add_data_func ("/exr/dwaa/survives-damage", dwaa, test_damaged_files);
  g_test_add_data_func ("/exr/dwab/survives-damage", dwab, test_damaged_files);
  g_test_add_func ("/exr/dwa/groups-channels-by-layer", test_channel_sets);
  g_test_add_func ("/exr/dwa/warns-of-layers-that-may-be-swapped", test_doubtful_layers);
  g_test_add_func ("/exr/dwa/reads-any-level-of-loss", test_levels);
  g_test_add_func ("/exr/dwa/reads-a-huge-flat-picture", test_huge_flat_picture);
  g_test_add_func ("/exr/dwa/reads-old-versions", test_old_versions);
  g_test_add_func ("/exr/dwa/follows-the-rules-in-a-chunk", test_rules_in_chunk);
  g_test_add_func ("/exr/dwa/ignores-padding", test_padding);
  g_test_add_func ("/exr/dwa/follows-the-whole-curve", test_whole_curve);
  g_test_add_func ("/exr/dwa/reads-any-coefficients", test_any_coefficients);
  g_test_add_func ("/exr/dwa/notices-wrong-numbers", test_wrong_numbers);
  g_test_add_func ("/exr/dwa/notices-wrong-rules", test_wrong_rules);
  g_test_add_func ("/exr/dwa/leaves-unwanted-sections-packed", test_unwanted_sections);
  g_test_add_func ("/exr/dwa/keeps-not-a-number", test_not_a_number);
  return g_test_run ();
}
