#include "exr/codecs/bytes.h"

#include "base/cpu.h"
#include "support/support.h"

/* Inputs are made by the forward transforms, and buffers have no byte to spare. */

static void
test_restores_deltas (void)
{
  for (size_t size = 1; size < 400; size++)
    {
      g_autofree uint8_t *original = g_malloc (size);
      g_autofree uint8_t *deltas = g_malloc0 (size);

      for (size_t i = 0; i < size; i++)
        deltas[i / 2 + i % 2 * ((size + 1) / 2)] = original[i] = (uint8_t) g_test_rand_int ();
      for (size_t i = size - 1; i > 0; i--)
        deltas[i] = (uint8_t) (deltas[i] - deltas[i - 1] + 128);
      for (HsCpuLevel cpu = HS_CPU_C; cpu <= hs_cpu_supported (); cpu++)
        {
          g_autofree uint8_t *output = g_malloc0 (size);
          hs_cpu_force (cpu);
          hs_bytes_restore (deltas, size, output);
          g_assert_cmpmem (output, size, original, size);
        }
    }
}

static void
append_run (GByteArray *stream, GByteArray *original)
{
  const uint8_t code = (uint8_t) g_test_rand_int ();
  const gboolean literal = code >= 128;
  uint8_t byte = 0;

  g_byte_array_append (stream, &code, 1);
  for (int32_t i = 0; i < (literal ? 256 - code : code + 1); i++)
    {
      if (literal || i == 0)
        {
          byte = (uint8_t) g_test_rand_int ();
          g_byte_array_append (stream, &byte, 1);
        }
      g_byte_array_append (original, &byte, 1);
    }
}

/* NULL if the stream is refused. */
static uint8_t *
expand (const uint8_t *stream, size_t size, size_t capacity, size_t *actual)
{
  g_autofree uint8_t *input = g_memdup2 (stream, size);
  g_autofree uint8_t *output = g_malloc (capacity);

  return hs_bytes_expand_runs (input, size, output, capacity, actual) ? g_steal_pointer (&output)
                                                                      : NULL;
}

static void
test_expands_runs (void)
{
  g_autoptr (GByteArray) stream = g_byte_array_new ();
  g_autoptr (GByteArray) original = g_byte_array_new ();

  g_byte_array_append (stream, (const uint8_t *) "\002a\376bc", 5);
  g_byte_array_append (original, (const uint8_t *) "aaabc", 5);
  for (int32_t runs = 0; runs < 1000; runs++, append_run (stream, original))
    for (HsCpuLevel cpu = HS_CPU_C; cpu <= hs_cpu_supported (); cpu++)
      {
        const size_t size = original->len;
        size_t actual = 0;

        hs_cpu_force (cpu);
        g_autofree uint8_t *exact = expand (stream->data, stream->len, size, NULL);
        g_autofree uint8_t *roomy = expand (stream->data, stream->len, size + 300, &actual);
        g_assert_cmpmem (exact, size, original->data, size);
        g_assert_cmpmem (roomy, actual, original->data, size);

        g_assert_null (expand (stream->data, stream->len, size + 1, NULL));
        g_assert_null (expand (stream->data, stream->len, size - 1, &actual));
        g_assert_null (expand (stream->data, stream->len, size / 2, &actual));
        g_assert_null (expand (stream->data, stream->len - 1, size + 300, &actual));
      }
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/exr/bytes/restores-deltas", test_restores_deltas);
  g_test_add_func ("/exr/bytes/expands-whole-runs-that-fit", test_expands_runs);
  return g_test_run ();
}
