#include "base/buffer.h"
#include "base/cpu.h"
#include "base/half.h"
#include "base/reader.h"
#include "base/workers.h"
#include "support/support.h"

#include <Imath/half.h>
#include <math.h>
#include <stdatomic.h>
#include <sys/resource.h>
#if HS_HAVE_AVX2
#include <immintrin.h>
#endif

/* Every pattern of the 20 bits that decide the rounding, with the rest at its extremes. */
static void
compare_halves (float (*widen) (uint16_t), uint16_t (*narrow) (float), gboolean same_nans)
{
  static const uint32_t tails[] = { 0, 1, 0xfff };

  for (uint32_t half = 0; half <= UINT16_MAX; half++)
    {
      const HsFloatBits ours = { .value = hs_half_to_float ((uint16_t) half) };
      const HsFloatBits theirs = { .value = widen ((uint16_t) half) };
      if (same_nans || !isnan (ours.value) || !isnan (theirs.value))
        g_assert_cmphex (ours.bits, ==, theirs.bits);
    }
  for (uint32_t head = 0; head < 1u << 20; head++)
    for (size_t i = 0; i < G_N_ELEMENTS (tails); i++)
      {
        const float value = (HsFloatBits){ head << 12 | tails[i] }.value;
        if (same_nans || !isnan (value))
          g_assert_cmphex (hs_half_from_float (value), ==, narrow (value));
      }
}

static void
test_half_imath (void)
{
  compare_halves (imath_half_to_float, imath_float_to_half, FALSE);
}

#if HS_HAVE_AVX2
HS_TARGET_AVX2 static float
f16c_widen (uint16_t half)
{
  return _cvtsh_ss (half);
}

HS_TARGET_AVX2 static uint16_t
f16c_narrow (float value)
{
  return _cvtss_sh (value, _MM_FROUND_TO_NEAREST_INT);
}
#endif

static void
test_half_f16c (void)
{
  if (hs_cpu_supported () < HS_CPU_AVX2)
    g_test_skip ("this processor has no F16C");
#if HS_HAVE_AVX2
  else
    compare_halves (f16c_widen, f16c_narrow, TRUE);
#endif
}

static void
test_reader (void)
{
  HsReader reader = hs_reader_new ("\1\2abc\0de", 8);

  g_assert_cmphex (hs_reader_u16 (&reader), ==, 0x201);
  g_assert_null (hs_reader_string (&reader, 2));
  g_assert_false (reader.overrun);
  g_assert_cmpstr (hs_reader_string (&reader, 3), ==, "abc");
  g_assert_null (hs_reader_string (&reader, 9));
  g_assert_true (reader.overrun);
  g_assert_cmpuint (hs_reader_u8 (&reader), ==, 0);
  g_assert_true (hs_reader_at ("a", 1, SIZE_MAX).overrun);
}

static void
test_buffers (void)
{
  HsBuffer *first = hs_buffer_new (100000, NULL);
  const uintptr_t address = (uintptr_t) first->data;
  g_autoptr (GError) error = NULL;

  g_assert_cmpuint (address % 4096, ==, 0);
  hs_buffer_free (first);
  g_autoptr (HsBuffer) larger = hs_buffer_new (200000, NULL);
  g_autoptr (HsBuffer) again = hs_buffer_new (99000, NULL);
  g_assert_cmpuint (larger->capacity, >=, 200000);
  g_assert_cmpuint ((uintptr_t) again->data, ==, address);
  g_assert_null (hs_buffer_new (SIZE_MAX, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_LIMIT);
}

static void
count_item (void *counts, size_t item, uint32_t worker)
{
  g_assert_cmpuint (worker, <, hs_workers_count ());
  g_atomic_int_inc ((int *) counts + item);
}

static void
run_nested (void *counts, size_t item, uint32_t worker)
{
  hs_workers_run (item, count_item, counts);
}

static void
test_workers (void)
{
  int counts[100] = { 0 };

  hs_workers_set_count (4);
  hs_workers_run (100, run_nested, counts);
  for (int i = 0; i < 100; i++)
    g_assert_cmpint (counts[i], ==, 99 - i);
}

#define N_GATHERED 4

typedef struct
{
  atomic_int arrived;
  int niceness[N_GATHERED];
} Gathering;

/* No item ends until all have begun, so each has a thread to itself. */
static void
gather (void *data, size_t item, uint32_t worker)
{
  Gathering *gathering = data;

  gathering->niceness[item] = getpriority (PRIO_PROCESS, (id_t) gettid ());
  gathering->arrived++;
  while (gathering->arrived < N_GATHERED)
    g_usleep (1000);
}

static void *
gather_in_background (void *gathering)
{
  hs_workers_lower_priority ();
  hs_workers_run (N_GATHERED, gather, gathering);
  return NULL;
}

static void
test_background_helpers (void)
{
  if (!g_test_subprocess ())
    {
      g_test_trap_subprocess (NULL, 0, 0);
      g_test_trap_assert_passed ();
      return;
    }

  const int usual = getpriority (PRIO_PROCESS, (id_t) gettid ());
  const uid_t user = geteuid ();
  int counts[2] = { 0 };
  Gathering gathering = { 0 };
  int lowered = 0;

  /* Root may raise a priority again, which hides the fault. */
  g_assert_no_errno (seteuid (user == 0 ? 65534 : user));
  hs_workers_set_count (N_GATHERED);
  hs_workers_run (2, count_item, counts);
  g_thread_join (g_thread_new ("background", gather_in_background, &gathering));
  g_assert_no_errno (seteuid (user));

  for (size_t i = 0; i < N_GATHERED; i++)
    lowered += gathering.niceness[i] != usual;
  g_assert_cmpint (lowered, <=, 1);
}

int
main (int argc, char **argv)
{
  support_init (&argc, &argv);
  g_test_add_func ("/base/half/agrees-with-imath", test_half_imath);
  g_test_add_func ("/base/half/agrees-with-f16c", test_half_f16c);
  g_test_add_func ("/base/reader/stays-in-bounds", test_reader);
  g_test_add_func ("/base/buffer/is-reused-or-refused", test_buffers);
  g_test_add_func ("/base/workers/do-each-item-once", test_workers);
  g_test_add_func ("/base/workers/help-a-background-thread-at-the-usual-priority",
                   test_background_helpers);
  return g_test_run ();
}
