#include "exr/codecs/huffman.h"

#include "base/cpu.h"
#include "support/support.h"

enum
{
  SYMBOLS = 65537,
  LONGEST = 58,
  HEADER_SIZE = 20,
  BIT_COUNT_OFFSET = 12,
};

/* Writes streams with lengths that no picture of a sensible size would give. */
typedef struct
{
  uint8_t lengths[SYMBOLS];
  uint64_t codes[SYMBOLS];
  uint32_t used[SYMBOLS]; /* in rising order; the last is the sign for a run */
  uint32_t n_used;
  GByteArray *bytes;
  uint64_t position;
  uint64_t codes_start;
  GArray *values;
} Stream;

static void
stream_free (Stream *self)
{
  g_byte_array_unref (self->bytes);
  g_array_unref (self->values);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Stream, stream_free)

static void
put_bits (Stream *self, uint64_t bits, uint32_t count)
{
  for (; count > 0; count--, self->position++)
    {
      if (self->position % 8 == 0)
        g_byte_array_append (self->bytes, &(uint8_t){ 0 }, 1);
      self->bytes->data[self->position / 8] |=
          (uint8_t) ((bits >> (count - 1) & 1) << (7 - self->position % 8));
    }
}

static void
set_header (Stream *self, size_t offset, uint64_t value)
{
  for (size_t i = 0; i < 4; i++)
    self->bytes->data[offset + i] = (uint8_t) (value >> (8 * i));
}

static void
put_table (Stream *self)
{
  for (uint32_t i = 0; i < self->n_used; i++)
    {
      uint32_t gap = i > 0 ? self->used[i] - self->used[i - 1] - 1 : 0;
      for (; gap >= 6; gap -= MIN (gap, 261))
        put_bits (self, 63 << 8 | (MIN (gap, 261) - 6), 14);
      if (gap > 0)
        put_bits (self, gap == 1 ? 0 : 57 + gap, 6);
      put_bits (self, self->lengths[i], 6);
    }
  self->position = self->codes_start = (uint64_t) self->bytes->len * 8;
}

/* The symbols are spread at random over the whole range. */
static Stream *
stream_new (const uint8_t *lengths, uint32_t n_used)
{
  Stream *self = g_new0 (Stream, 1);
  uint64_t next = 0; /* as a code of the longest length */

  self->bytes = g_byte_array_new ();
  self->values = g_array_new (FALSE, FALSE, sizeof (uint16_t));
  memcpy (self->lengths, lengths, n_used);
  for (uint32_t symbol = 0; self->n_used < n_used; symbol++)
    if ((uint32_t) g_test_rand_int_range (0, (int32_t) (SYMBOLS - symbol)) < n_used - self->n_used)
      self->used[self->n_used++] = symbol;
  for (uint32_t length = LONGEST; length > 0; length--)
    for (uint32_t i = 0; i < n_used; i++)
      if (lengths[i] == length)
        {
          self->codes[i] = next >> (LONGEST - length);
          next += (uint64_t) 1 << (LONGEST - length);
        }
  for (size_t i = 0; i < HEADER_SIZE; i++)
    put_bits (self, 0, 8);
  set_header (self, 0, self->used[0]);
  set_header (self, 4, self->used[n_used - 1]);
  put_table (self);
  return self;
}

static void
put_code (Stream *self, uint32_t which)
{
  put_bits (self, self->codes[which], self->lengths[which]);
}

static void
put_value (Stream *self, uint32_t which)
{
  put_code (self, which);
  g_array_append_vals (self->values, &(uint16_t){ (uint16_t) self->used[which] }, 1);
}

static void
put_run (Stream *self, uint32_t count)
{
  const uint16_t value = g_array_index (self->values, uint16_t, self->values->len - 1);

  put_code (self, self->n_used - 1);
  put_bits (self, count, 8);
  for (uint32_t i = 0; i < count; i++)
    g_array_append_val (self->values, value);
}

static void
put_random (Stream *self, uint32_t n_values, int32_t run_percent)
{
  for (uint32_t i = 0; i < n_values; i++)
    {
      put_value (self, (uint32_t) g_test_rand_int_range (0, (int32_t) self->n_used - 1));
      if (g_test_rand_int_range (0, 100) < run_percent)
        put_run (self, (uint32_t) g_test_rand_int_range (0, 256));
    }
  set_header (self, BIT_COUNT_OFFSET, self->position - self->codes_start);
}

/* Both kernels must agree. The buffers have just the promised slack, for the sanitizer to watch.
 * NULL if the stream is refused. */
static uint16_t *
decode (const uint8_t *bytes, size_t size, size_t count)
{
  g_autofree uint8_t *data = memcpy (g_malloc0 (size + HS_SCRATCH_SLACK), bytes, size);
  g_autofree uint16_t *plain = g_malloc (count * 2 + HS_SCRATCH_SLACK);
  g_autofree uint16_t *vector = g_malloc (count * 2 + HS_SCRATCH_SLACK);
  HsScratch scratch = { 0 };

  hs_cpu_force (HS_CPU_C);
  const gboolean accepted = hs_huffman_decode (data, size, plain, count, &scratch);
  hs_cpu_force (hs_cpu_supported ());
  g_assert_cmpint (hs_huffman_decode (data, size, vector, count, &scratch), ==, accepted);
  hs_scratch_clear (&scratch);
  if (!accepted)
    return NULL;
  g_assert_cmpmem (plain, count * 2, vector, count * 2);
  return g_steal_pointer (&plain);
}

static void
assert_decodes (const Stream *self)
{
  g_autofree uint16_t *values = decode (self->bytes->data, self->bytes->len, self->values->len);

  g_assert_nonnull (values);
  g_assert_cmpmem (values, self->values->len * 2, self->values->data, self->values->len * 2);
}

static void
assert_refused (const Stream *self, size_t size, size_t count)
{
  g_autofree uint16_t *values = decode (self->bytes->data, size, count);

  g_assert_null (values);
}

static void
check_lengths (const uint8_t *lengths, uint32_t n_used)
{
  static const struct
  {
    uint32_t n_values;
    int32_t run_percent;
  } cases[] = { { 1, 0 }, { 2, 100 }, { 300, 5 }, { 3000, 100 }, { 40000, 0 }, { 40000, 2 } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (Stream) stream = stream_new (lengths, n_used);
      put_random (stream, cases[i].n_values, cases[i].run_percent);
      assert_decodes (stream);
    }
}

/* Grows a tree by splitting leaves at random. */
static uint8_t *
random_lengths (uint32_t n_used)
{
  uint8_t *lengths = g_new0 (uint8_t, n_used);

  for (uint32_t n = 1; n < n_used;)
    {
      uint8_t *leaf = &lengths[g_test_rand_int_range (0, (int32_t) n)];
      if (*leaf < LONGEST)
        lengths[n++] = ++*leaf;
    }
  return lengths;
}

static void
test_random_codes (void)
{
  for (uint32_t bits = 0; bits <= 16; bits++)
    {
      g_autofree uint8_t *lengths = random_lengths ((1U << bits) + 1);
      check_lengths (lengths, (1U << bits) + 1);
    }
}

/* The sign for a run has the longest code, and then the shortest. */
static void
test_longest_codes (void)
{
  uint8_t rising[LONGEST + 1], falling[LONGEST + 1];

  for (uint32_t i = 0; i <= LONGEST; i++)
    rising[i] = falling[LONGEST - i] = (uint8_t) MIN (i + 1, LONGEST);
  check_lengths (rising, LONGEST + 1);
  check_lengths (falling, LONGEST + 1);
}

/* From a wrong start, a decoder of these never falls into step. */
static void
test_equal_lengths (void)
{
  uint8_t lengths[1 << 11];

  memset (lengths, 11, sizeof lengths);
  check_lengths (lengths, sizeof lengths);
}

static void
test_changing_density (void)
{
  uint8_t lengths[19];

  for (uint32_t i = 0; i < sizeof lengths; i++)
    lengths[i] = (uint8_t) MIN (i + 1, sizeof lengths - 1);

  g_autoptr (Stream) stream = stream_new (lengths, sizeof lengths);
  for (int stretch = 0; stretch < 20; stretch++)
    {
      for (int32_t i = g_test_rand_int_range (0, 30000); i > 0; i--)
        put_value (stream, 0);
      put_random (stream, (uint32_t) g_test_rand_int_range (0, 10000), 0);
    }
  assert_decodes (stream);
}

static void
test_wrong_sizes (void)
{
  g_autofree uint8_t *lengths = random_lengths (40);
  g_autoptr (Stream) stream = stream_new (lengths, 40);

  put_random (stream, 1000, 3);
  for (size_t size = 0; size < stream->bytes->len; size++)
    assert_refused (stream, size, stream->values->len);
  assert_refused (stream, stream->bytes->len, 0);
  assert_refused (stream, stream->bytes->len, stream->values->len / 2);
  assert_refused (stream, stream->bytes->len, stream->values->len - 1);
  assert_refused (stream, stream->bytes->len, stream->values->len + 1);
  put_bits (stream, G_MAXUINT32, 32);
  assert_decodes (stream);
}

static void
test_unsound_tables (void)
{
  static const uint8_t tables[][4] = {
    { 1, 1, 1, 1 }, { 1, 2, 2, 2 }, { 3, 3, 3, 3 }, { 1, 2, 3, 4 }
  };

  for (size_t i = 0; i < G_N_ELEMENTS (tables); i++)
    {
      g_autoptr (Stream) stream = stream_new (tables[i], 4);
      put_random (stream, 10, 0);
      assert_refused (stream, stream->bytes->len, stream->values->len);
    }
}

static void
test_leading_run (void)
{
  g_autoptr (Stream) stream = stream_new ((const uint8_t[]){ 1, 1 }, 2);

  put_code (stream, 1);
  put_bits (stream, 5, 8);
  put_random (stream, 1, 0);
  assert_refused (stream, stream->bytes->len, 6);
}

static void
test_damage (void)
{
  g_autofree uint8_t *lengths = random_lengths (300);
  g_autoptr (Stream) stream = stream_new (lengths, 300);
  uint32_t refused = 0;

  put_random (stream, 3000, 3);
  for (uint32_t at = 0; at < stream->bytes->len; at++)
    {
      const uint8_t flips = (uint8_t) g_test_rand_int_range (1, 256);
      stream->bytes->data[at] ^= flips;
      g_autofree uint16_t *values =
          decode (stream->bytes->data, stream->bytes->len, stream->values->len);
      refused += values == NULL;
      stream->bytes->data[at] ^= flips;
    }
  g_assert_cmpuint (refused, >, 0);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/huffman/decodes-random-codes", test_random_codes);
  g_test_add_func ("/exr/huffman/decodes-codes-of-58-bits", test_longest_codes);
  g_test_add_func ("/exr/huffman/decodes-codes-of-one-length", test_equal_lengths);
  g_test_add_func ("/exr/huffman/follows-changing-density", test_changing_density);
  g_test_add_func ("/exr/huffman/refuses-wrong-sizes-but-not-padding", test_wrong_sizes);
  g_test_add_func ("/exr/huffman/refuses-unsound-tables", test_unsound_tables);
  g_test_add_func ("/exr/huffman/refuses-a-run-of-nothing", test_leading_run);
  g_test_add_func ("/exr/huffman/survives-damage", test_damage);
  return g_test_run ();
}
